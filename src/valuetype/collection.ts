import { removeParts } from "../reference/assignment.js";
import { Copier } from "../reference/copy.js";
import type { Kind } from "../reference/kind.js";
import { mutate } from "../reference/mutate.js";
import { track } from "../reference/observation.js";
import { present, proxyOf } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { callOnCopy, type Implementation, type Method, methodTable, onOneRead, resumed } from "./method.js";

// What Map and Set have in common.

type Collection = Map<unknown, unknown> | Set<unknown>;

/** The key under which a collection's size is read as a part, so that it can be tracked as one. */
export const SIZE: unique symbol = Symbol("size");

/** Gives `[key, part]` for each entry that is still there when its turn comes. */
function* entries(node: ReferenceObject<Collection>): Generator<[unknown, unknown]> {
  const keys = node.kind.keys(node.current());
  track(node, "keys");
  // A member is its own key, and an edit replaces it. Its reference keeps up with that.
  const members =
    node.kind.realign && keys.map((key) => (Object(key) === key ? node.child(key, key as object) : undefined));
  for (const [index, first] of keys.entries()) {
    const value = resumed(node);
    const key = members?.[index]?.key ?? first;
    if (!node.kind.has(value, key)) continue;
    track(node, "part", key);
    const part = present(node, key, node.kind.read(value, key));
    yield [members ? part : key, part];
  }
}

function* column(node: ReferenceObject<Collection>, index: 0 | 1): Generator<unknown> {
  for (const entry of entries(node)) yield entry[index];
}

const shared: Record<string, Implementation<Collection>> = {
  clear: (node) => void mutate(node, (target) => removeParts(target, (value) => [...value.keys()])),
  entries,
  keys(node) {
    if (node.kind.realign) return column(node, 0);
    const keys = node.kind.keys(node.current());
    track(node, "keys");
    return keys.values();
  },
  values: (node) => column(node, 1),
  forEach: (node, [callback, self]) =>
    onOneRead(node, () => {
      for (const [key, part] of entries(node)) callback.call(self, part, key, proxyOf(node));
    }),
};

/** Methods that newer engines add, such as `union`, run on a copy. What they return shares nothing with the host. */
const unknownMethod: Implementation<Collection> = (node, args, native) => {
  const call = callOnCopy<Collection>((live, copy) => () => copy.size !== live.value.size);
  return new Copier(node.root.rules.kindOf, "look").copy(call(node, args, native));
};

/** Makes the `get` trap of a collection from the methods that are its own. */
export function collectionTrap<T extends Collection>(own: Record<string, Implementation<T>>): Kind<T>["get"] {
  const methods = new Map(Object.entries({ ...shared, ...own })) as Map<string, Implementation<T>>;
  const method = methodTable<T>((name) => methods.get(name as string) ?? (unknownMethod as Implementation<T>));
  return (node, key) => {
    if (key === "size") {
      const { size } = node.current();
      track(node, "part", SIZE);
      return size;
    }
    const member: unknown = key === "__proto__" ? undefined : Reflect.get(node.value, key);
    if (typeof member !== "function" || key in Object.prototype) return member;
    // The native name, because one function may have several: a Set's `keys` is its `values`.
    return method(member.name, member as Method);
  };
}
