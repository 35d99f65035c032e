import type { ReferenceObject } from "../../reference/reference-object.js";
import { RemovedRoot } from "../../reference/root/removed-root.js";
import { identityOf, nodeOf } from "../../reference/state.js";
import { looksSame } from "../../reference/values/compare.js";

// The key that a reference stands for in a Map. Its value is no use by itself: a getter may copy it, and an edit does.

/** The objects that have been made keys for one reference. */
interface Keys {
  readonly all: WeakSet<object>;
  readonly latest: object;
  readonly hasEarlier: boolean;
}

const keysOf = /* @__PURE__ */ new WeakMap<ReferenceObject, Keys>();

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
    const keys = keysOf.get(node);
    if (keys === undefined) return current;
    if (map.kind.has(value, keys.latest) && standsForIt(keys.latest)) return keys.latest;
    const isEarlierKey = (key: unknown): boolean => keys.all.has(key as object) && standsForIt(key as object);
    return (keys.hasEarlier ? map.kind.keys(value).findLast(isEarlierKey) : undefined) ?? current;
  };
}

/** `key` has been put in a Map for `source`. */
export function noteKey(source: unknown, key: unknown): void {
  const node = nodeOf(source);
  if (node === undefined || referencesOf.get(key as object) === node) return;
  // An edit in place would change the key.
  node.root.sealDrafts();
  referencesOf.set(key as object, node);
  const earlier = keysOf.get(node);
  const all = (earlier?.all ?? new WeakSet()).add(key as object);
  keysOf.set(node, { all, latest: key as object, hasEarlier: earlier !== undefined });
}
