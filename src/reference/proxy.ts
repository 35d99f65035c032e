import { fail } from "./diagnostics/errors.js";
import { observer, readWhole, track, trackProperty } from "./observer.js";
import type { ReferenceObject } from "./reference-object.js";
import type { HostRoot } from "./root/host-root.js";
import { TakenRoot } from "./root/taken-root.js";
import { nodeOf } from "./state.js";
import { brand, INSPECT, VUE_SKIP } from "./support/brand.js";
import { isObject, type Name } from "./support/guards.js";
import { beginKeyWalk, endKeyWalk, isWalkingToDescriptor, isWalkingToValue } from "./support/key-walk.js";
import { isVueFlag, readVueFlag } from "./support/vue-flags.js";
import { Copier } from "./values/copy.js";
import { mutate } from "./write/mutate.js";

/** What the user gets for the synced `node`: its Proxy, or that of a copy under "statement" and "copy" semantics. */
export function handOut(node: ReferenceObject): object {
  const { root } = node;
  // The recipe of an `update` is one operation, whatever statements it is made of.
  const isLive = root.semantics === "reference" || root.isInUpdate();
  const shown = isLive ? node : new TakenRoot(node).node;
  shown.wasReplaced = false;
  return proxyOf(shown);
}

/** Whether `node` can be handed out again with no look at its parent, as each step of a clean path can. */
export function canReuse(node: ReferenceObject): boolean {
  return !node.isStale && node.isClean() && (observer === undefined || observer.isIdle());
}

/** What the user gets for `part`, which was just read at `key` of the value of `node`. */
export function present(node: ReferenceObject, key: unknown, part: unknown): unknown {
  if (!isObject(part)) return part;
  const child = node.child(key, part);
  if (child !== undefined) return handOut(child);
  return node.root.source.rules.presentObject(part, node.type?.part?.(key), node, key);
}

/** `node[key]`, as the host has it now. */
export function readPart(node: ReferenceObject, key: unknown): unknown {
  const value = node.current();
  const part = node.kind.getPart(value, key, node.root);
  track(node, "part", key);
  return present(node, key, part);
}

/** What the user gets for a property of a wrapper. */
export function readProperty(root: HostRoot): unknown {
  root.loadForWrapper();
  trackProperty(root);
  const { value } = root;
  if (!isObject(value)) return value;
  const node = root.topReference();
  return node === undefined ? root.source.rules.presentObject(value, root.type, root, undefined) : handOut(node);
}

/** A plain copy of the reference `this`, at the cost of one read. It serves `JSON.stringify` and Node's console. */
export function plainCopy(this: unknown): unknown {
  const node = nodeOf(this);
  return node === undefined ? this : new Copier(node.root.kindOf, "look").copy(this);
}

/** A Proxy must agree with its target about frozen properties, so the target is never the user's data. */
interface Target {
  node: ReferenceObject;
  [INSPECT](): unknown;
}

export function proxyOf(node: ReferenceObject): object {
  if (node.proxy !== undefined) return node.proxy;
  // `Array.isArray` looks through a Proxy at its target.
  const target = (Array.isArray(node.value) ? [] : {}) as Target;
  target.node = node;
  target[INSPECT] = plainCopy;
  const proxy = new Proxy(target, handler);
  node.proxy = brand(node.kind.standIn?.create(node, proxy) ?? proxy, node);
  return node.proxy;
}

function surfaceOf(node: ReferenceObject): object {
  node.discardIfExpired();
  const value = node.current();
  return node.kind.view?.surface?.(value) ?? value;
}

function describePart(node: ReferenceObject, name: Name): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(surfaceOf(node), name);
  track(node, "has", name);
  if (own === undefined) return undefined;
  const part: unknown = "value" in own ? own.value : node.kind.getPart(node.value, name, node.root);
  // The target of a list has a `length` of its own, and the Proxy must agree with that.
  const isLength = name === "length" && Array.isArray(node.value);
  return {
    value: present(node, node.kind.view?.keyOf?.(name) ?? name, part),
    writable: true,
    enumerable: own.enumerable,
    configurable: !isLength,
  };
}

function assign(node: ReferenceObject, name: Name, source: unknown): boolean {
  mutate(node, (target) => target.kind.set(target, name, source));
  return true;
}

function refuse({ node }: Target): never {
  fail(
    "READ_ONLY",
    node.place(),
    "is a reference, which cannot be frozen or given accessors or a prototype. Use a copy from detach().",
  );
}

const handler: ProxyHandler<Target> = {
  deleteProperty({ node }, name) {
    mutate(node, (target) => target.kind.delete(target, name));
    return true;
  },
  has({ node }, name) {
    const surface = surfaceOf(node);
    track(node, "has", name);
    return name in surface;
  },
  ownKeys({ node }) {
    const keys = Reflect.ownKeys(surfaceOf(node));
    track(node, "keys");
    beginKeyWalk(node, keys);
    return keys;
  },
  getOwnPropertyDescriptor({ node }, name) {
    if (isWalkingToDescriptor(node, name)) return node.root.onLastRead(() => describePart(node, name));
    return describePart(node, name);
  },
  getPrototypeOf({ node }) {
    // Only `for…in` asks this between the keys and their descriptors. It may be left at any key, with no sign.
    endKeyWalk();
    // Date libraries ask `instanceof` just before they take the time from inside a date, so that has to be right now.
    if (node.kind.standIn !== undefined) readWhole(node);
    return Object.getPrototypeOf(node.value);
  },
  setPrototypeOf: refuse,
  preventExtensions: refuse,
  defineProperty(target, name, descriptor) {
    // Vue's `markRaw` asks for what is so already.
    if (name === VUE_SKIP) return true;
    const isAssignment = "value" in descriptor && descriptor.configurable !== false && descriptor.enumerable !== false;
    return isAssignment ? assign(target.node, name, descriptor.value) : refuse(target);
  },
  set({ node }, name, source, receiver) {
    // An empty object has no setter to run, so this makes a plain field on the heir.
    if (isHeir(receiver, node.proxy!)) return Reflect.set({}, name, source, receiver);
    return assign(node, name, source);
  },
  get({ node }, name) {
    const { lastField } = node;
    if (lastField !== undefined && lastField.key === name && canReuse(lastField)) return handOut(lastField);
    if (isVueFlag(name)) return readVueFlag(name, node, readWhole);
    return isWalkingToValue(node, name) ? getOnLastRead(node, name) : node.kind.get(node, name);
  },
};

/** A closure in the `get` trap itself would make every call of the trap allocate. */
function getOnLastRead(node: ReferenceObject, name: Name): unknown {
  return node.root.onLastRead(() => node.kind.get(node, name));
}

/** Whether an assignment was made to an object that inherits from `proxy`. */
function isHeir(receiver: unknown, proxy: object): boolean {
  return receiver !== proxy && Object.prototype.isPrototypeOf.call(proxy, receiver as object);
}
