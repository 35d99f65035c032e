import { Copier } from "./copy.js";
import { fail } from "./errors.js";
import { isObject } from "./kind.js";
import { mutate } from "./mutate.js";
import { observer, track } from "./observation.js";
import { REPLACED, type ReferenceObject } from "./reference-object.js";
import { INSPECT, nodeOf, STATE } from "./state.js";
import { take } from "./taken-root.js";

/** What the user gets for the synced `node`. */
export function handOut(node: ReferenceObject): object {
  const { root } = node;
  // The recipe of an `update` is one operation, whatever statements it is made of.
  if (root.semantics !== "reference" && root.updates === 0) return proxyOf(take(node));
  node.flags &= ~REPLACED;
  return node.proxy ?? proxyOf(node);
}

/** Whether `node` can be handed out again with no look at its parent, as each step of a clean path can. */
export function canReuse(node: ReferenceObject): boolean {
  return observer === undefined && node.flags === 0 && node.isClean();
}

/** What the user gets for `part`, which was just read at `key` of the value of `node`. */
export function present(node: ReferenceObject, key: unknown, part: unknown): unknown {
  if (!isObject(part)) return part;
  const child = node.child(key, part);
  return child === undefined ? node.root.rules.present(part, node.type?.part?.(key)) : handOut(child);
}

export function proxyOf(node: ReferenceObject): object {
  return (node.proxy ??= new Proxy(Array.isArray(node.value) ? new ArrayTarget(node) : new Target(node), handler));
}

/** A plain copy of the reference `this`, at the cost of one read. It serves `JSON.stringify` and Node's console. */
export function look(this: unknown): unknown {
  const node = nodeOf(this);
  return node === undefined ? this : new Copier(node.root.rules.kindOf, "look").copy(this);
}

// A Proxy must agree with its target about frozen properties, so the target is never the user's data.
class Target {
  constructor(readonly node: ReferenceObject) {}

  [INSPECT](): unknown {
    return look.call(this);
  }
}

// `Array.isArray` looks through a Proxy at its target.
class ArrayTarget extends Array<never> implements Target {
  constructor(readonly node: ReferenceObject) {
    super();
  }

  [INSPECT](): unknown {
    return look.call(this);
  }
}

function surfaceOf(node: ReferenceObject): object {
  const value = node.current();
  return node.kind.surface?.(value) ?? value;
}

function refuse({ node }: Target): never {
  fail(
    "READ_ONLY",
    node.place(),
    "takes only plain assignments and deletes. Freeze or reshape a detach() copy instead.",
  );
}

function set({ node }: Target, key: string | symbol, source: unknown): boolean {
  mutate(node, (target) => target.kind.set(target, key, source));
  return true;
}

const handler: ProxyHandler<Target> = {
  deleteProperty({ node }, key) {
    mutate(node, (target) => target.kind.delete(target, key));
    return true;
  },
  defineProperty(target, key, descriptor) {
    const plain = "value" in descriptor && descriptor.configurable !== false && descriptor.enumerable !== false;
    return plain ? set(target, key, descriptor.value) : refuse(target);
  },
  has({ node }, key) {
    const found = key in surfaceOf(node);
    track(node, "has", key);
    return found;
  },
  ownKeys({ node }) {
    const keys = Reflect.ownKeys(surfaceOf(node));
    track(node, "keys");
    return keys;
  },
  getOwnPropertyDescriptor(target, key) {
    const { node } = target;
    const own = Reflect.getOwnPropertyDescriptor(surfaceOf(node), key);
    track(node, "has", key);
    if (own === undefined) return undefined;
    const fixed = key === "length" && target instanceof ArrayTarget;
    const part = "value" in own ? own.value : node.kind.read(node.value, key, node.root);
    const value = present(node, node.kind.keyOf?.(key) ?? key, part);
    return { value, writable: true, enumerable: own.enumerable, configurable: !fixed };
  },
  getPrototypeOf: ({ node }) => Object.getPrototypeOf(node.value),
  setPrototypeOf: refuse,
  preventExtensions: refuse,
  // The engine searches a handler from its last key.
  set,
  // Testing the type first keeps the comparison to one of pointers.
  get: ({ node }, key) => (typeof key === "symbol" && key === STATE ? node : node.kind.get(node, key)),
};
