import type { Kind } from "../../reference/kind.js";
import { readPart } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { nodeOf } from "../../reference/state.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isFunction } from "../../reference/support/guards.js";
import { assignPart } from "../../reference/values/assignment.js";
import { withoutProxies } from "../../reference/values/copy.js";
import { mutate } from "../../reference/write/mutate.js";
import { compareByKey } from "../kinds/record.js";
import { noteAddition } from "./additions.js";
import { type CollectionKind, collectionMethods, collectionTraps, iterate, nativeParts } from "./collection.js";
import { keyFinder, noteKey } from "./map-keys.js";

type AnyMap = Map<unknown, unknown>;

function getEntry(node: ReferenceObject<AnyMap>, source: unknown): unknown {
  if (!isOurProxy(source)) return readPart(node, source);
  const locate = keyFinder(node, source);
  const key = locate(node.current());
  return node.root.onLastRead(() => readPart(node, key));
}

function setEntry(node: ReferenceObject<AnyMap>, given: unknown, source: unknown): void {
  const locate = keyFinder(node, given);
  const found = locate(nodeOf(given) === undefined ? node.value : node.current());
  const key = withoutProxies(node.root.kindOf, found);
  const isNew = !node.kind.has(node.synced(), key);
  assignPart(node, key, source);
  noteKey(given, key);
  if (isNew) noteAddition(node, key);
}

/** Gives the part at `key`, after setting it to what `create` makes if there is none. */
function getOrInsert(node: ReferenceObject<AnyMap>, key: unknown, create: () => unknown): unknown {
  const locate = keyFinder(node, key);
  const value = node.current();
  if (!node.kind.has(value, locate(value))) {
    const part = create();
    mutate(node, (target) => setEntry(target, key, part));
  }
  return getEntry(node, key);
}

function mapEntries(copy: AnyMap, map: (part: unknown, key: unknown) => unknown): void {
  // The copy may be of a subclass, whose methods are not to hear of this.
  const { entries, clear, set } = Map.prototype;
  const parts = [...entries.call(copy)];
  clear.call(copy);
  for (const [key, part] of parts) set.call(copy, isOurProxy(key) ? map(key, key) : key, map(part, key));
}

/** Maps. Each key is a place. Keys keep their identity: they are never copied or wrapped. */
export const mapKind: CollectionKind<AnyMap> = {
  ...collectionTraps,
  family: "Map",
  container: { mapParts: mapEntries, removePart: (copy, key) => copy.delete(key) },
  compare: (a, b, comparer, type) => compareByKey(mapKind, a, b, comparer, type),
  getPart: (value, key) => value.get(key),
  setPart(copy, key, part) {
    copy.set(key, part);
    return true;
  },
  finder: keyFinder,
  implementations: {
    ...collectionMethods,
    keys: (node) => iterate(node, (key) => key),
    get: (node, [key]) => getEntry(node, key),
    set(node, [key, source]) {
      mutate(node, (target) => setEntry(target, key, source));
      return node.proxy;
    },
    getOrInsert: (node, [key, part]) => getOrInsert(node, key, () => part),
    getOrInsertComputed(node, [key, compute], _name, native) {
      // The native method throws the engine's own error.
      if (!isFunction(compute)) return native.call(new Map(), key, compute);
      return getOrInsert(node, key, () => compute(key));
    },
  },
};

export const nativeMapParts: Partial<Kind<AnyMap>> = {
  ...nativeParts(Map.prototype),
  container: { mapParts: mapEntries, removePart: (copy, key) => Map.prototype.delete.call(copy, key) },
  getPart: (value, key) => Map.prototype.get.call(value, key),
  setPart(copy, key, part) {
    Map.prototype.set.call(copy, key, part);
    return true;
  },
};
