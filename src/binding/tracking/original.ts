import { proxyOf } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { TakenRoot } from "../../reference/root/taken-root.js";
import { nodeOf } from "../../reference/state.js";
import { isObject } from "../../reference/support/guards.js";

/** The synced reference that stands where the "statement" or "copy" reference `node` was taken from, if any does. */
export function originalOf(node: ReferenceObject): ReferenceObject | undefined {
  if (node.parent === undefined) {
    const { origin } = node.root as TakenRoot;
    origin.synced();
    return origin;
  }
  const parent = originalOf(node.parent);
  const part = parent?.kind.getPart(parent.value, node.key, parent.root);
  return isObject(part) ? parent!.child(node.key, part) : undefined;
}

/** Binding or following a copy would outlast the copy, so it stands for the place that it was taken from. */
export function liveTarget<T extends object>(target: T): T {
  let node = nodeOf(target);
  while (node?.root instanceof TakenRoot) node = originalOf(node);
  return node === undefined ? target : (proxyOf(node) as T);
}
