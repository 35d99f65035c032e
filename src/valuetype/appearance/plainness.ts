import { isFunction, isPrimitive, type Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { recordKind } from "../kinds/record.js";
import { addressOf, webIdlFieldOf } from "../native/handles.js";
import { descriptorOf, type Fields, getProperty, isBase, isPlainObject, prototypeChain } from "../reflection.js";
import { hasPrivateFields, sourceTextsOf } from "./private-fields.js";

// What can be told about an instance's state from its shape, without running any of its code.

/** A field with such a name is the address of the state, and no part of it. */
const ADDRESS = /^(\$\$|__wbg_ptr|_*(ptr|pointer|handle|address))$/i;

/** Methods that only an owner of native memory has. */
const DESTRUCTORS = ["free", "isAliasOf", "__destroy__"];

/** Methods that only an object with listeners has. */
const SUBSCRIBERS = ["addEventListener", "addListener", "on"];

/** What an object has among its properties. */
class Members {
  /** The names of the properties that have a getter. */
  accessors: string[] = [];
  /** The names of the enumerable data properties, without methods. */
  readonly fields: string[] = [];
  hasSetter = false;
  hasFunction = false;
  /** A signal, or a method that adds a listener. */
  hasEvents = false;

  /** Takes in the own properties of each of `objects`. */
  constructor(objects: readonly object[]) {
    for (const object of objects) {
      for (const name of Object.getOwnPropertyNames(object)) {
        this.add(name, Object.getOwnPropertyDescriptor(object, name) ?? {});
      }
    }
  }

  private add(name: string, { get, set, value, enumerable }: PropertyDescriptor): void {
    if (get !== undefined) this.accessors.push(name);
    else if (isFunction(value)) this.hasFunction = true;
    else if (enumerable) this.fields.push(name);
    this.hasSetter ||= set !== undefined;
    this.hasEvents ||= showsSignal(value) || (isFunction(value) && SUBSCRIBERS.includes(name));
  }
}

/** What the instances of one class inherit. */
class ClassShape extends Members {
  readonly hasPrivateFields: boolean;
  /** It is built in, or has `#private` members. */
  readonly isPrivate: boolean;
  /** Its methods look their object up in a table, which is the older way to keep state private. */
  readonly usesWeakMap: boolean;

  constructor(prototypes: readonly object[]) {
    super(prototypes);
    // A class may override an accessor of its parent.
    this.accessors = [...new Set(this.accessors)];
    const texts = prototypes.map(sourceTextsOf);
    this.hasPrivateFields = prototypes.some(hasPrivateFields);
    this.isPrivate = this.hasPrivateFields || texts.some(({ ofClass }) => ofClass.includes("[native code]"));
    this.usesWeakMap = texts.some(({ ofMethods }) => ofMethods.some((text) => text.includes(".get(this)")));
  }
}

const shapes = /* @__PURE__ */ new WeakMap<object, ClassShape>();

/** Reading descriptors is slow, so a class is looked at once. */
export function shapeOfClass(prototype: object | null): ClassShape {
  return getOrCreate(shapes, prototype ?? Object.prototype, inspectClass);
}

function inspectClass(prototype: object): ClassShape {
  return new ClassShape(isBase(prototype) ? [] : prototypeChain(prototype));
}

function inheritedBy(instance: object): ClassShape {
  return shapeOfClass(Object.getPrototypeOf(instance));
}

export interface Shown {
  readonly accessors: readonly Name[];
  readonly fields: readonly Name[];
  readonly hasEvents: boolean;
}

/** What `object` shows, own or inherited. The address of a handle is no part of that. */
export function shownBy(object: object): Shown {
  if (isPlainObject(object)) return shownByPlainObject(object);
  const own = new Members([object]);
  const inherited = inheritedBy(object);
  return {
    accessors: combineNames(object, own.accessors, inherited.accessors),
    fields: combineNames(object, own.fields, inherited.fields),
    hasEvents: own.hasEvents || inherited.hasEvents,
  };
}

function combineNames(instance: object, own: string[], inherited: string[]): string[] {
  const names = inherited.length === 0 ? own : own.concat(inherited.filter((name) => !Object.hasOwn(instance, name)));
  return names.length === 0 ? names : names.filter((name) => !isAddressField(instance, name));
}

/** All that a plain object lists is data, even a function. */
function shownByPlainObject(object: object): Shown {
  const accessors: Name[] = [];
  const fields: Name[] = [];
  for (const key of recordKind.keys(object as Fields) as Name[]) {
    const isAccessor = Object.getOwnPropertyDescriptor(object, key)?.get !== undefined;
    (isAccessor ? accessors : fields).push(key);
  }
  return { accessors, fields, hasEvents: false };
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

/** Whether `instance` is sure to have state that its fields do not show. */
export function hidesState(instance: object): boolean {
  return hasPrivateState(instance) || inheritedBy(instance).usesWeakMap;
}

/** Whether an instance may have state outside its own data properties. */
export function mayHideState(instance: object): boolean {
  if (inheritedBy(instance).accessors.length > 0 || hidesState(instance)) return true;
  const own = new Members([instance]);
  // A function in a field may be a closure.
  return own.accessors.length > 0 || own.hasFunction;
}

const plainInstances = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether an instance has no means of its own to act on a change: no setter, signal, private or native state. */
export function hasOnlyPlainFields(instance: object): boolean {
  return getOrCreate(plainInstances, instance, inspectFields);
}

function inspectFields(instance: object): boolean {
  if (hasPrivateState(instance)) return false;
  return [inheritedBy(instance), new Members([instance])].every((members) => !members.hasSetter && !members.hasEvents);
}

/** Whether `value` has `connect` and `disconnect`, as a Qt signal does. */
export function isSignal(value: unknown): boolean {
  if (isPrimitive(value)) return false;
  const signal = value as { connect?: unknown; disconnect?: unknown };
  return isFunction(signal.connect) && isFunction(signal.disconnect);
}

/** Like `isSignal`, but runs no getter. `value` may be any field, or the class itself. */
function showsSignal(value: unknown): boolean {
  if (isPrimitive(value)) return false;
  const hasMethod = (name: string): boolean =>
    descriptorOf(value as object, name)?.get !== undefined || isFunction(getProperty(value as object, name));
  return hasMethod("connect") && hasMethod("disconnect");
}

/** Whether the property `name` holds the address of a handle. */
export function isAddressField(instance: object, name: string): boolean {
  if (name === webIdlFieldOf(instance)) return true;
  return ADDRESS.test(name) && (addressOf(instance) !== undefined || showsOnlyAddress(instance));
}
