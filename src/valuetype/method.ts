import { writing } from "../reference/batch.js";
import type { ChainRoot } from "../reference/chain-root.js";
import { withoutProxies } from "../reference/copy.js";
import { fail } from "../reference/errors.js";
import { mutate } from "../reference/mutate.js";
import { track } from "../reference/observation.js";
import { proxyOf } from "../reference/proxy.js";
import type { ReferenceObject } from "../reference/reference-object.js";
import { nodeOf } from "../reference/state.js";

// Methods are looked up by name and called with whatever the user passed.
// oxlint-disable-next-line typescript/no-explicit-any
export type Method = (this: any, ...args: any[]) => any;

/** A method as a kind implements it: on the reference, with the native method at hand. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Implementation<T extends object> = (node: ReferenceObject<T>, args: any[], native: Method) => unknown;

/** Makes the lookup of a kind's methods. Each native method gets one stand-in, which every reference shares. */
export function methodTable<T extends object>(
  implement: (name: string | symbol) => Implementation<T>,
): (name: string | symbol, native: Method) => Method {
  const standIns = new WeakMap<Method, Method>();
  return (name, native) => {
    if (name === "constructor") return native;
    let standIn = standIns.get(native);
    if (standIn === undefined) {
      const implementation = implement(name);
      standIn = function (...args) {
        const node = nodeOf(this) as ReferenceObject<T> | undefined;
        return node === undefined ? native.apply(this, args) : implementation(node, args, native);
      };
      standIns.set(native, standIn);
    }
    return standIn;
  };
}

function plainArguments(node: ReferenceObject, args: unknown[]): unknown[] {
  return args.map((arg) => withoutProxies(arg, node.root.rules.kindOf));
}

/** Calls a method that is known to change nothing and to give away no part of the value. */
export function callReader(node: ReferenceObject, args: unknown[], native: Method): unknown {
  const plain = plainArguments(node, args);
  const value = node.current();
  track(node, "deep");
  return native.apply(value, plain);
}

/** Starts to watch `copy`. The function that it returns says, after the call, whether to write the copy back. */
type ChangeDetector<T extends object> = (node: ReferenceObject<T>, copy: T) => (result: unknown) => boolean;

/** Calls a method on a real copy, and writes the copy back if the call changed it. */
export function callOnCopy<T extends object>(detect: ChangeDetector<T>): Implementation<T> {
  return (node, args, native) => {
    const plain = plainArguments(node, args);
    return writing(() => {
      const live = node.root.target(node) as ReferenceObject<T>;
      live.root.renew();
      const value = live.synced();
      const copy = live.kind.copy(value, live.root);
      const changed = detect(live, copy);
      let result: unknown;
      try {
        result = native.apply(copy, plain);
        if (changed(result)) mutate(node, (target) => replaceValue(target, copy));
        else track(node, "deep");
      } catch (error) {
        live.root.forget();
        throw error;
      }
      return result === copy ? proxyOf(node) : result;
    });
  };
}

function replaceValue<T extends object>(node: ReferenceObject<T>, value: T): void {
  node.assertWritable();
  node.touch();
  node.value = value;
  node.epoch = node.root.epoch;
  node.writeBack();
}

/** Runs `operation` on what was read from the host last. The getter is called only if something is known to have changed. */
export function pinned<R>(root: ChainRoot, operation: () => R): R {
  root.pins++;
  try {
    return operation();
  } finally {
    root.pins--;
  }
}

/** Runs a read-only operation, with all its callbacks, on one read of the host. */
export function onOneRead<R>(node: ReferenceObject, operation: () => R): R {
  node.current();
  return pinned(node.root, operation);
}

/** The value for a later step of an iteration. */
export function resumed<T extends object>(node: ReferenceObject<T>): T {
  return pinned(node.root, () => node.current());
}

/** The `set` and `delete` traps of a kind that is changed through its methods only. */
export function refuseProperty(node: ReferenceObject, key: string | symbol): never {
  fail("UNKNOWN_PROPERTY", node.place(key), `is not a part of this ${node.kind.family}. Use its methods to change it.`);
}

/** Whether `value` is a direct instance of the built-in class `name`, from any realm. */
export function isBuiltIn(value: object, name: string): boolean {
  const prototype = Object.getPrototypeOf(value);
  return (
    prototype?.constructor?.name === name &&
    Object.getPrototypeOf(Object.getPrototypeOf(prototype) ?? prototype) === null &&
    Object.prototype.toString.call(value) === `[object ${name}]`
  );
}
