import { type DropCause, droppedEditError } from "../../reference/diagnostics/errors.js";
import type { Kind } from "../../reference/kind.js";
import { merge } from "../../reference/merge/merge.js";
import { readWhole, track } from "../../reference/observer.js";
import { plainCopy, readPart } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { nodeOf } from "../../reference/state.js";
import { type Anything, isFunction, type Method, type Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { unchanged } from "../../reference/values/compare.js";
import { withoutProxies } from "../../reference/values/copy.js";
import { mutate } from "../../reference/write/mutate.js";
import { descriptorOf } from "../reflection.js";

/** A method as a kind implements it: on the reference, with the name it was read by and the native method. */
export type Implementation<T extends object> = (
  node: ReferenceObject<T>,
  args: Anything[],
  name: Name,
  native: Method,
) => unknown;

/** A kind whose values have methods. */
export interface KindWithMethods<T extends object = object> extends Kind<T> {
  /** By the name of the native method, as one may have several keys: a Set's `keys` is its `values`. */
  readonly implementations?: Readonly<Record<string, Implementation<T>>>;
  /** Runs any other method. */
  readonly invoke: Implementation<T>;
  /** For a kind whose values may add to the built-in methods, or override them. */
  readonly ownMethods?: OwnMethods<T>;
}

export interface OwnMethods<T extends object> {
  has(node: ReferenceObject<T>, name: Name): boolean;
  call(node: ReferenceObject<T>, args: unknown[], name: Name): unknown;
}

/** The functions that each reference has given for its methods, so that it gives the same ones again. */
const methods = /* @__PURE__ */ new WeakMap<ReferenceObject, Map<Name, { native: Method; method: Method }>>();

/** What a reference gives for `name`, if that is a method. Finding it costs no read of the host. */
export function methodOf(node: ReferenceObject, name: Name): Method | undefined {
  if (name === "constructor") return undefined;
  const native: unknown = descriptorOf(node.value, name)?.value ?? proxyMethodOf(node, name);
  if (native === undefined && name === "toJSON" && !(name in node.value)) return plainCopy;
  if (!isFunction(native)) return undefined;
  const known = getOrCreate(methods, node, () => new Map());
  if (known.get(name)?.native !== native) known.set(name, { native, method: createMethod(node, name, native) });
  return known.get(name)!.method;
}

/** A value that is itself a Proxy may have methods that no descriptor shows, and make them anew at each read. */
function proxyMethodOf(node: ReferenceObject, name: Name): Method | undefined {
  return (node.kind as KindWithMethods).ownMethods?.has(node, name) ? missingMethod : undefined;
}

function missingMethod(): never {
  throw new TypeError("This method belongs to another list.");
}

/** The method works on whatever it is called on, and on `node` if it is called on nothing. */
export function createMethod(node: ReferenceObject, name: Name, native: Method): Method {
  return function (...args) {
    const self = this === undefined || this === null ? node : nodeOf(this);
    if (self === undefined) return native.apply(this, args);
    const { ownMethods } = self.kind as KindWithMethods;
    return ownMethods?.has(self, name) ? ownMethods.call(self, args, name) : callBuiltIn(self, args, name, native);
  };
}

export function callBuiltIn(node: ReferenceObject, args: unknown[], name: Name, native: Method): unknown {
  const { implementations = {}, invoke } = node.kind as KindWithMethods;
  const implementation = Object.hasOwn(implementations, native.name) ? implementations[native.name]! : invoke;
  return implementation(node, args, name, native);
}

/** The `get` trap of a kind whose properties are its parts and its methods. */
export function getMember(node: ReferenceObject, name: Name): unknown {
  const key = node.kind.view?.keyOf?.(name);
  if (key !== undefined) return readPart(node, key);
  return methodOf(node, name) ?? readPart(node, name);
}

function plainArguments({ root }: ReferenceObject, args: unknown[]): unknown[] {
  return args.map((arg) => withoutProxies(root.kindOf, arg));
}

/** Calls a method that is known to change nothing and to give away no part of the value. */
export function callReader(node: ReferenceObject, args: unknown[], name: Name): unknown {
  const plain = plainArguments(node, args);
  return (readWhole(node) as Anything)[name](...plain);
}

/** Starts to watch `copy`. The function that it returns says, after the call, whether the call changed it. */
export type ChangeDetector = (copy: object) => (result: unknown) => boolean;

/** Calls a method on a real copy, and writes that back if it has changed. Without `detect`, the kind compares. */
export function callOnCopy(node: ReferenceObject, args: unknown[], name: Name, detect?: ChangeDetector): unknown {
  const plain = plainArguments(node, args);
  const call = (copy: Anything, root: ChainRoot): unknown => {
    // A callback may write through the chain, and must not edit the original in place.
    if (plain.some(isFunction)) root.sealDrafts();
    // A function kept in a field is bound to the instance that it was made for, so the copy's own is the one to call.
    return copy[name](...plain);
  };
  return runOnCopy(node, call, detect);
}

/** Like `callOnCopy`, for any code that works on the copy. */
export function runOnCopy(
  node: ReferenceObject,
  run: (copy: object, root: ChainRoot) => unknown,
  detect?: ChangeDetector,
): unknown {
  return mutate(node, (target) => {
    const { root } = target;
    const write = root.beginWrite();
    const original = target.synced();
    const { version } = root;
    const copy = root.copyForEdit(target.kind, original);
    const hasChanged = detect?.(copy) ?? (() => !unchanged(root.kindOf, original, copy, target.type));
    const result = run(copy, root);
    if (!hasChanged(result)) track(node, "deep");
    else if (root.write === write && root.version === version) storeCopy(target, copy);
    else storeCopy(target, mergeWithCallbacks(target, original, copy));
    return result === copy ? node.proxy : result;
  });
}

export function storeCopy(node: ReferenceObject, copy: object): void {
  node.assertWritable();
  node.root.recordWrite(node, undefined);
  node.useAsDraft(copy);
  if (Array.isArray(copy)) node.root.edits?.forgetSources(copy);
  node.writeBack();
}

/** A method has changed `copy`, and its callbacks have written through the chain meanwhile. Both are kept. */
export function mergeWithCallbacks(node: ReferenceObject, original: object, copy: object): object {
  const current = node.beginWrite();
  const { root, type } = node;
  // An instance that was edited in place has no earlier state to be compared with.
  if (copy === original) return copy;
  const onDropped = (path: readonly unknown[], cause: DropCause): never => {
    throw droppedEditError([{ place: [...node.place(), ...path], cause }]);
  };
  return merge(original, copy, current, { kindOf: root.kindOf, type, owner: root, onDropped }) as object;
}
