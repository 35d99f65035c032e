import { tick, writing } from "../reference/batch.js";
import type { ChainRoot } from "../reference/chain-root.js";
import { fail, formatValue } from "../reference/errors.js";
import { HostRoot } from "../reference/host-root.js";
import { nodeOf } from "../reference/state.js";
import { TakenRoot } from "../reference/taken-root.js";
import { wrapperOf } from "./wrapper.js";

/** The host property that a reference was read from. A removed element has none. */
function hostRootOf(target: unknown, caller: string): HostRoot | undefined {
  let root: ChainRoot =
    nodeOf(target)?.root ??
    fail("TYPE_MISMATCH", [caller], `takes a wrapper or a reference, not ${formatValue(target)}.`);
  while (root instanceof TakenRoot) root = root.origin.root;
  return root instanceof HostRoot ? root : undefined;
}

/**
 * Says that the host changed without notifying: the property is read again, and its observers are told.
 * Without a name, that goes for every property of a wrapper.
 *
 * @example
 * world.step();
 * invalidate(body, "position");
 */
export function invalidate<T extends object>(target: T, name?: keyof T): void {
  const wrapper = wrapperOf(target);
  const key = typeof name === "number" ? String(name) : (name as string | symbol | undefined);
  if (wrapper && key !== undefined && !wrapper.has(key) && !wrapper.roots.has(key)) wrapper.failUnknown(key);
  const roots = !wrapper
    ? [hostRootOf(target, "invalidate()")]
    : key === undefined
      ? wrapper.roots.values()
      : [wrapper.roots.get(key)];
  tick();
  writing(() => {
    for (const root of roots) {
      root?.invalidate();
      // With no way to notify, this is all that a binding hears, and the change may lie where no reference looks.
      if (root?.flag.connected === false) root.flag.watcher?.force();
    }
  });
}

/**
 * Ends every subscription of a wrapper, or of the property behind a reference, now. Later writes throw `STALE_REFERENCE`.
 * It is optional: what is no longer used is collected.
 *
 * @example
 * dispose(label);
 */
export function dispose(target: object): void {
  (wrapperOf(target) ?? hostRootOf(target, "dispose()"))?.dispose();
}
