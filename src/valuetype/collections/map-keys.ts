import type { ReferenceObject } from "../../reference/reference-object.js";
import { RemovedRoot } from "../../reference/root/removed-root.js";
import { identityOf, nodeOf } from "../../reference/state.js";
import { looksSame } from "../../reference/values/compare.js";

// The key that a reference stands for in a Map. Its value is no use by itself: a getter may copy it, and an edit does.

/** A reference that is set and deleted without end must not collect keys without end. */
const MAX_KEYS = 64;

/** The objects that have been made keys for each reference, oldest first. */
const keysOf = /* @__PURE__ */ new WeakMap<ReferenceObject, object[]>();

/** An idle reference is collected. While its key is in use it must last, to find that key again. */
const referencesOf = /* @__PURE__ */ new WeakMap<object, ReferenceObject>();

/** Makes a function that finds the key that `source` stands for in a Map. `source` is read now. */
export function keyFinder(map: ReferenceObject, source: unknown): (value: object) => unknown {
  const current = identityOf(source);
  const node = nodeOf(source);
  if (node === undefined) return () => current;
  // An element stays itself whatever is done to it. A place may have been given another object.
  const isElement = node.parent !== undefined && node.parent.kind.keyedBy !== "key";
  const standsForIt = (key: object): boolean =>
    isElement || node.root instanceof RemovedRoot || looksSame(node.root.kindOf, key, current, node.type);
  return (value) => {
    if (map.kind.has(value, current)) return current;
    return keysOf.get(node)?.findLast((key) => map.kind.has(value, key) && standsForIt(key)) ?? current;
  };
}

/** `key` has been put in a Map for `source`. */
export function noteKey(source: unknown, key: unknown): void {
  const node = nodeOf(source);
  if (node === undefined || referencesOf.get(key as object) === node) return;
  // An edit in place would change the key.
  node.root.sealDrafts();
  referencesOf.set(key as object, node);
  keysOf.set(node, [...(keysOf.get(node) ?? []), key as object].slice(-MAX_KEYS));
}
