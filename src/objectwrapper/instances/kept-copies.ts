import type { HostRoot } from "../../reference/root/host-root.js";
import { isObject } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { isSameInstance } from "../../valuetype/native/handles.js";

// A setter may keep copies of the shared instances that it is given, and copy those again at the next write.

/** What an instance and all the copies that descend from it have in common. */
interface Line {
  latest: object;
}

const linesByRoot = /* @__PURE__ */ new WeakMap<HostRoot, WeakMap<object, Line>>();

/** Whether the setter of `root` has been seen to keep a copy of an instance. */
export function keepsCopies(root: HostRoot): boolean {
  return linesByRoot.has(root);
}

export function latestCopyOf(instance: object, root: HostRoot): object | undefined {
  return linesByRoot.get(root)?.get(instance)?.latest;
}

/** The setter of `root` was given `sent`, and has `kept` in its place. Returns whether that is a copy. */
export function noteIfCopied(root: HostRoot, sent: unknown, kept: unknown): boolean {
  if (!isObject(sent) || !isObject(kept) || isSameInstance(kept, sent)) return false;
  if (Object.getPrototypeOf(kept) !== Object.getPrototypeOf(sent)) return false;
  const lines = getOrCreate(linesByRoot, root, () => new WeakMap<object, Line>());
  const line = getOrCreate(lines, sent, () => ({ latest: kept }));
  line.latest = kept;
  lines.set(kept, line);
  return true;
}
