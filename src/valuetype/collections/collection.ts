import type { Kind } from "../../reference/kind.js";
import { track } from "../../reference/observer.js";
import { readPart } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { type Anything, isObject } from "../../reference/support/guards.js";
import { removeParts } from "../../reference/values/assignment.js";
import { Copier } from "../../reference/values/copy.js";
import { mutate } from "../../reference/write/mutate.js";
import { END, Loop } from "../kinds/loop.js";
import { callOnCopy, type Implementation, type KindWithMethods, methodOf } from "../kinds/method.js";
import { copyBuiltIn, objectTraps } from "../kinds/object.js";
import { getProperty } from "../reflection.js";
import { Itinerary } from "./additions.js";

// What Map and Set have in common.

export type Collection = Map<unknown, unknown> | Set<unknown>;

/** The kind of a Map or a Set. */
export interface CollectionKind<T extends Collection> extends KindWithMethods<T> {
  /** Makes a function that finds the key for `source`. `source` is read now, as that may deliver a write. */
  finder(node: ReferenceObject<T>, source: unknown): (value: T) => unknown;
}

function keys(value: Collection): unknown[] {
  return [...value.keys()];
}

function finderOf(node: ReferenceObject<Collection>, source: unknown): (value: Collection) => unknown {
  return (node.kind as CollectionKind<Collection>).finder(node, source);
}

/** Gives something for each entry that is there when its turn comes. */
export function iterate(node: ReferenceObject<Collection>, give: (key: unknown) => unknown): Loop {
  let itinerary: Itinerary | undefined;
  return new Loop(node, `${node.kind.family} Iterator`, () => {
    // Reading may move the key of an entry, so it comes first.
    const value = node.current();
    track(node, "keys");
    itinerary ??= new Itinerary(node);
    for (let entry = itinerary.next(); entry !== undefined; entry = itinerary.next()) {
      if (node.kind.has(value, entry.key)) return give(entry.key);
    }
    return END;
  });
}

function readEntry(node: ReferenceObject<Collection>, key: unknown): [unknown, unknown] {
  const part = readPart(node, key);
  return [node.kind.keyedBy === "member" ? part : key, part];
}

export const collectionMethods: Record<string, Implementation<Collection>> = {
  has(node, [source]) {
    const locate = finderOf(node, source);
    const value = node.current();
    const key = locate(value);
    // Which member of a Set an object stands for depends on the content of all of them.
    const isFoundByContent = node.kind.keyedBy === "member" && isObject(source);
    track(node, isFoundByContent ? "deep" : "has", key);
    return value.has(key);
  },
  delete: (node, [source]) =>
    mutate(node, (target) => {
      const locate = finderOf(target, source);
      return removeParts(target, (value) => [locate(value)]);
    }),
  clear(node) {
    mutate(node, (target) => removeParts(target, (value) => [...target.kind.keys(value)]));
  },
  entries: (node) => iterate(node, (key) => readEntry(node, key)),
  values: (node) => iterate(node, (key) => readPart(node, key)),
  forEach(node, [callback, self]) {
    // Throws the engine's own error for a callback that is not a function.
    new Set().forEach(callback);
    node.current();
    node.root.onLastRead(() => {
      for (const entry of iterate(node, (key) => readEntry(node, key))) {
        const [key, part] = entry as unknown[];
        callback.call(self, part, key, node.proxy);
      }
    });
  },
};

export const collectionTraps: Omit<KindWithMethods<Anything>, "family" | "compare"> = {
  ...objectTraps,
  copy: copyBuiltIn,
  keys,
  has: (value, key) => value.has(key),
  get(node, name) {
    if (name !== "size") return methodOf(node, name) ?? getProperty(node.value, name);
    const { size } = node.current();
    track(node, "size");
    return size;
  },
  // Any method that a later engine adds runs on a copy. What they return shares nothing with the host.
  invoke: (node, args, name) => new Copier(node.root.kindOf, "look").copy(callOnCopy(node, args, name)),
};

/** Reads the parts of an instance of a subclass, without calling the methods that it overrides. */
export function nativeParts(builtIn: Collection): Pick<Kind<Collection>, "keys" | "has"> {
  return {
    keys: (value) => [...builtIn.keys.call(value)],
    has: (value, key) => builtIn.has.call(value, key),
  };
}
