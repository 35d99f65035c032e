import { isFunction } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { addressOf, webIdlFieldOf } from "../native/handles.js";
import { descriptorsOf, isBase, propertyNames, prototypeChain } from "../reflection.js";

// What can be told about an instance's state from its shape, without running any of its code.

/** A field with such a name is the address of the state, and no part of it. */
const ADDRESS = /^(\$\$|__wbg_ptr|_*(ptr|pointer|handle|address))$/i;

/** Methods that only an owner of native memory has. */
const DESTRUCTORS = ["free", "isAliasOf", "__destroy__"];

/** Methods that only an object with listeners has. */
const SUBSCRIBERS = ["addEventListener", "addListener", "on"];

/** What an object has among its properties. */
interface Members {
  readonly hasGetter: boolean;
  readonly hasSetter: boolean;
  readonly hasFunction: boolean;
  /** A signal, or a method that adds a listener. */
  readonly hasEvents: boolean;
}

function membersOf(objects: object[]): Members {
  const properties = objects.flatMap(descriptorsOf);
  return {
    hasGetter: properties.some(([, { get }]) => get !== undefined),
    hasSetter: properties.some(([, { set }]) => set !== undefined),
    hasFunction: properties.some(([, { value }]) => isFunction(value)),
    hasEvents: properties.some(
      ([name, { value }]) => isSignal(value) || (isFunction(value) && SUBSCRIBERS.includes(name)),
    ),
  };
}

/** What the instances of one class inherit. */
interface ClassShape extends Members {
  /** It is built in, or uses `#private` fields. */
  readonly isPrivate: boolean;
  readonly propertyNames: readonly string[];
}

const shapes = /* @__PURE__ */ new WeakMap<object, ClassShape>();

/** Reading descriptors is slow, so a class is looked at once. */
export function shapeOfClass(prototype: object | null): ClassShape {
  const key = prototype ?? Object.prototype;
  return getOrCreate(shapes, key, inspectClass);
}

function inspectClass(prototype: object): ClassShape {
  const prototypes = isBase(prototype) ? [] : prototypeChain(prototype);
  return {
    ...membersOf(prototypes),
    isPrivate: prototypes.some(({ constructor }) => /\.#[\w$]|\[native code]/.test(String(constructor))),
    propertyNames: isBase(prototype) ? [] : propertyNames(prototype),
  };
}

function inheritedBy(instance: object): ClassShape {
  return shapeOfClass(Object.getPrototypeOf(instance));
}

function showsOnlyAddress(instance: object): boolean {
  const isAddress = (name: string): boolean =>
    ADDRESS.test(name) && typeof Object.getOwnPropertyDescriptor(instance, name)!.value !== "string";
  return Object.getOwnPropertyNames(instance).every(isAddress);
}

export function isNativeHandle(instance: object): boolean {
  return DESTRUCTORS.some((name) => name in instance) || webIdlFieldOf(instance) !== undefined;
}

/** Whether `instance` is a handle with fields to assign, as a vector or a transform is. */
export function isNativeStruct(instance: object): boolean {
  return isNativeHandle(instance) && inheritedBy(instance).hasSetter;
}

/** Whether `instance` has private or native state. One that shows no field at all must be taken to have. */
function hasPrivateState(instance: object): boolean {
  return inheritedBy(instance).isPrivate || isNativeHandle(instance) || showsOnlyAddress(instance);
}

/** Whether an instance may have state outside its own data properties. */
export function mayHideState(instance: object): boolean {
  if (inheritedBy(instance).hasGetter || hasPrivateState(instance)) return true;
  const own = membersOf([instance]);
  // A function in a field may be a closure.
  return own.hasGetter || own.hasFunction;
}

/** Whether `instance` tells listeners of its own changes. */
export function hasEvents(instance: object): boolean {
  return inheritedBy(instance).hasEvents || membersOf([instance]).hasEvents;
}

const plainInstances = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether an instance has no means of its own to act on a change: no setter, signal, private or native state. */
export function hasOnlyPlainFields(instance: object): boolean {
  return getOrCreate(plainInstances, instance, inspectFields);
}

function inspectFields(instance: object): boolean {
  if (hasPrivateState(instance)) return false;
  return [inheritedBy(instance), membersOf([instance])].every((members) => !members.hasSetter && !members.hasEvents);
}

/** Whether `value` has `connect` and `disconnect`, as a Qt signal does. */
export function isSignal(value: unknown): boolean {
  const signal = value as { connect?: unknown; disconnect?: unknown } | undefined;
  return isFunction(signal?.connect) && isFunction(signal.disconnect);
}

/** Whether the property `name` holds the address of a handle. */
export function isAddressField(instance: object, name: string): boolean {
  if (name === webIdlFieldOf(instance)) return true;
  return ADDRESS.test(name) && (addressOf(instance) !== undefined || showsOnlyAddress(instance));
}
