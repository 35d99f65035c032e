import { failNeedsWrapper, failTakes } from "../reference/diagnostics/errors.js";
import { withUsage } from "../reference/diagnostics/usage.js";
import { hostClock } from "../reference/root/host-clock.js";
import { HostRoot } from "../reference/root/host-root.js";
import { TakenRoot } from "../reference/root/taken-root.js";
import { nodeOf } from "../reference/state.js";
import { isOurProxy } from "../reference/support/brand.js";
import { isFunction, isObject, type Name } from "../reference/support/guards.js";
import { writing } from "../reference/write/writing.js";
import { CONNECT_FIRST, WATCH } from "./notify/own-notifiers.js";
import { Wrapper, wrapperOf } from "./wrapper.js";

const INVALIDATE = /* @__PURE__ */ withUsage("invalidate()", 'invalidate(wrapper, "font")');

/** The host property that a reference was read from. A removed element has none. */
function hostRootOf(target: unknown, caller: string): HostRoot | undefined {
  const node = nodeOf(target) ?? failNeedsWrapper(caller, "a wrapper or a reference", target);
  let { root } = node;
  while (root instanceof TakenRoot) root = root.origin.root;
  return root instanceof HostRoot ? root : undefined;
}

function rootsToInvalidate(target: object, name: Name | undefined): (HostRoot | undefined)[] {
  const wrapper = wrapperOf(target);
  if (wrapper === undefined) return [hostRootOf(target, INVALIDATE)];
  if (name === undefined) return wrapper.allRoots();
  const pair = wrapper.pairs.get(name);
  if (pair !== undefined) return pair.places.all();
  const root = wrapper.roots.get(name);
  if (root === undefined && !wrapper.has(name)) wrapper.failUnknown(name);
  return [root];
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
  const roots = rootsToInvalidate(target, typeof name === "number" ? String(name) : name);
  hostClock.changes++;
  writing(() => {
    for (const root of roots) {
      root?.invalidate();
      // With no way to notify, this is all that a binding hears, and the change may lie where no reference looks.
      if (root?.flag.connected === false) root.flag.watcher?.force();
    }
  });
}

/**
 * Ends every subscription of a wrapper, or of the property behind a reference, now. Later writes throw
 * `STALE_REFERENCE`. It is optional: what is no longer used is collected.
 *
 * @example
 * dispose(label);
 */
export function dispose(target: object): void {
  const wrapper = wrapperOf(target);
  if (wrapper !== undefined) return wrapper.dispose();
  const isNotifier = isObject(target) && !isOurProxy(target) && (WATCH in target || CONNECT_FIRST in target);
  if (isNotifier || isFunction(target)) {
    failTakes(
      ["dispose()"],
      "a wrapper or a reference",
      target,
      " To end a subscription, call the function that it returned.",
    );
  }
  const root = hostRootOf(target, "dispose()");
  if (root === undefined || root.disposed) return;
  // The wrapper lives on, and starts a new chain for the property.
  const { owner, place } = root.source;
  if (owner instanceof Wrapper) owner.roots.delete(place[1] as Name);
  root.dispose();
}
