import { isFunction, isObject } from "../../reference/support/guards.js";
import { addTo } from "../../reference/support/tables.js";
import { descriptorsOf } from "../reflection.js";

// Handles to native memory, as embind, wasm-bindgen and the WebIDL binder make them.

interface Handle {
  /** embind */
  readonly $$?: { readonly ptr?: number };
  /** wasm-bindgen, whose older versions call it `ptr` */
  readonly __wbg_ptr?: number;
  readonly ptr?: number;
  readonly free?: unknown;
  readonly isAliasOf?: unknown;
}

/** The address of a handle, which is 0 once it has been freed. Other objects have none. */
export function addressOf(object: object): number | undefined {
  const handle = object as Handle;
  if (Object.hasOwn(handle, "$$") && isObject(handle.$$)) return handle.$$.ptr ?? 0;
  if (isFunction(handle.isAliasOf)) return minifiedEmbindAddressOf(handle);
  return isFunction(handle.free) ? (handle.__wbg_ptr ?? handle.ptr) : undefined;
}

/** A build may rename `$$` and `ptr`. They are still the first hidden field of the handle, and the first number in it. */
function minifiedEmbindAddressOf(handle: object): number | undefined {
  const record = descriptorsOf(handle).find(([, { enumerable, value }]) => !enumerable && isObject(value));
  if (record === undefined) return undefined;
  return Object.values<unknown>(record[1].value).find((field) => typeof field === "number") ?? 0;
}

export function isFreed(object: object): boolean {
  return addressOf(object) === 0;
}

/**
 * Whether the class of `prototype` may come from the WebIDL binder. Builds minify its names, so it is known by its
 * shape: the prototype names its class a second time.
 */
function namesItsClassTwice(prototype: object): boolean {
  const isClass = ({ value }: PropertyDescriptor): boolean => value === prototype.constructor;
  return Object.values(Object.getOwnPropertyDescriptors(prototype)).filter(isClass).length > 1;
}

/** By prototype, the field in which the WebIDL binder keeps an address, or `undefined` for any other class. */
const webIdlFields = /* @__PURE__ */ new WeakMap<object, string | undefined>();

/** The field with the address, if `object` is a handle of the WebIDL binder. Its class lists them by address. */
export function webIdlFieldOf(object: object): string | undefined {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === null || webIdlFields.has(prototype)) return webIdlFields.get(prototype);
  const [field, address] = descriptorsOf(object)[0] ?? [];
  // Descriptors, because a static getter may expect an instance as its `this`, or have an effect.
  const listsObject = ([, { value: table }]: [string, PropertyDescriptor]): boolean =>
    isObject(table) && Object.getOwnPropertyDescriptor(table, address?.value)?.value === object;
  const isHandle =
    typeof address?.value === "number" &&
    namesItsClassTwice(prototype) &&
    descriptorsOf(prototype.constructor).some(listsObject);
  webIdlFields.set(prototype, isHandle ? field : undefined);
  return webIdlFields.get(prototype);
}

/** Whether `a` and `b` are one object, or two handles of one class to one address. */
export function isSameInstance(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  return Boolean(addressOf(a)) && addressOf(a) === addressOf(b);
}

/** A set of instances, in which the handles to one address count as one. */
export class InstanceSet {
  private readonly instances: ReadonlySet<object>;
  private byAddress: Map<number, object[]> | undefined = undefined;

  constructor(instances: Iterable<object>) {
    this.instances = new Set(instances);
  }

  has(instance: object): boolean {
    if (this.instances.has(instance)) return true;
    const address = addressOf(instance);
    if (!address) return false;
    this.byAddress ??= groupByAddress(this.instances);
    return this.byAddress.get(address)?.some((handle) => isSameInstance(handle, instance)) ?? false;
  }
}

function groupByAddress(instances: Iterable<object>): Map<number, object[]> {
  const groups = new Map<number, object[]>();
  for (const instance of instances) addTo(groups, addressOf(instance) ?? 0, instance);
  return groups;
}
