import { removeParts } from "../reference/assignment.js";
import { deepCopy, LOOK } from "../reference/copy.js";
import { mutate } from "../reference/mutate.js";
import { track } from "../reference/observation.js";
import { proxyOf, readPart } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { callOnCopy, type Implementation, type KindWithMethods, methodOf, onOneRead, pinned } from "./method.js";
import { objectTraps } from "./object.js";
import { getPart } from "./record.js";

// What Map and Set have in common.

type Collection = Map<unknown, unknown> | Set<unknown>;

/** The key under which a collection's size is read as a part, so that it can be tracked as one. */
export const SIZE: unique symbol = Symbol();

const keys = (value: Collection): unknown[] => [...value.keys()];

export const readKeys = (node: ReferenceObject<Collection>): unknown[] => {
  const found = keys(node.current());
  track(node, "keys");
  return found;
};

/** Gives each entry that is still there when its turn comes, or only its part. */
function* iterate(node: ReferenceObject<Collection>, _: unknown, native?: { name: string }): Generator<unknown> {
  // A member of a Set is its own key, and an edit replaces it. Its reference keeps up with that.
  const isSet = node.kind.realign;
  for (const holder of readKeys(node).map((key) => (isSet && node.child(key, key)) || { key })) {
    if (!pinned(node.root, () => node.current()).has(holder.key)) continue;
    const part = pinned(node.root, () => readPart(node, holder.key));
    yield native?.name === "values" ? part : [isSet ? part : holder.key, part];
  }
}

export const collectionMethods: Record<string, Implementation<Collection>> = {
  clear: (node) => void mutate(node, (target) => removeParts(target, keys)),
  entries: iterate,
  values: iterate,
  forEach: (node, [callback, self]) =>
    onOneRead(node, () => {
      for (const [key, part] of iterate(node, 0) as Iterable<unknown[]>) callback.call(self, part, key, proxyOf(node));
    }),
};

export const collectionTraps: Pick<
  KindWithMethods<Collection>,
  "keys" | "has" | "removePart" | "get" | "set" | "delete" | "invoke"
> = {
  ...objectTraps,
  keys,
  has: (value, key) => value.has(key),
  removePart: (copy, key) => copy.delete(key),
  get: (node, name) => (name === "size" ? readPart(node, SIZE) : (methodOf(node, name) ?? getPart(node.value, name))),
  // Methods that newer engines add, such as `union`, run on a copy. What they return shares nothing with the host.
  invoke: (node, args, native) => deepCopy(callOnCopy(node, args, native), LOOK),
};
