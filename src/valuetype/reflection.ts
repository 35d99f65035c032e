import { isFunction, isThenable, type Method } from "../reference/support/guards.js";

export type Fields = Record<PropertyKey, unknown>;

/** Whether `prototype` is none, or the one that all objects share, in this realm or in another, such as a frame. */
export function isBase(prototype: object | null): boolean {
  return prototype === Object.prototype || prototype === null || Object.hasOwn(prototype, "isPrototypeOf");
}

export function isPlainObject(value: object): boolean {
  return isBase(Object.getPrototypeOf(value));
}

/** Either test alone would take in a subclass, an imitation, or another class of the same name. */
export function isBuiltIn(value: object, name: "Date" | "Map" | "Set"): boolean {
  return className(value) === name && tagOf(value) === name;
}

/** Objects whose state is out of a Proxy's reach, and which are neither values nor hosts. Promises are among them. */
export function isOpaque(object: object): boolean {
  return (
    /^(Error|RegExp|Weak\w+|DataView|\w*(ArrayBuffer|Generator| Iterator))$/.test(tagOf(object)) || isThenable(object)
  );
}

/** The prototype of `object`, unless that is one which all objects or all functions share. */
function ownPrototypeOf(object: object): object | undefined {
  const prototype = Object.getPrototypeOf(object);
  return isBase(prototype) || prototype === Function.prototype ? undefined : prototype;
}

/** `object` and its prototypes, short of those that all objects and all functions share. */
export function prototypeChain(object: object): object[] {
  const prototype = ownPrototypeOf(object);
  return prototype === undefined ? [object] : [object, ...prototypeChain(prototype)];
}

/** What `table` has for `object`, or else for the nearest of its prototypes. */
export function inheritedEntry<T>(table: WeakMap<object, T>, object: object): T | undefined {
  const holder = prototypeChain(object).find((link) => table.has(link));
  return holder === undefined ? undefined : table.get(holder);
}

/** The descriptor of an own or inherited property. */
export function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(object, key);
  if (own !== undefined) return own;
  const prototype = ownPrototypeOf(object);
  return prototype === undefined ? undefined : descriptorOf(prototype, key);
}

export function descriptorsOf(object: object): [string, PropertyDescriptor][] {
  return Object.entries(Object.getOwnPropertyDescriptors(object));
}

/** Whether a property is an accessor or enumerable data, as opposed to a method or a hidden field. */
function showsState({ get, enumerable, value }: PropertyDescriptor): boolean {
  return get !== undefined || (enumerable === true && !isFunction(value));
}

export function isWritable(object: object, name: string): boolean {
  const descriptor = descriptorOf(object, name);
  return descriptor?.set !== undefined || descriptor?.writable === true;
}

/** The names of the accessors and data properties of `object`, own and inherited, without its methods. */
export function propertyNames(object: object): string[] {
  const properties = prototypeChain(object)
    .flatMap(descriptorsOf)
    .filter(([, descriptor]) => showsState(descriptor));
  return [...new Set(properties.map(([name]) => name))];
}

export function methodNames(object: object): string[] {
  const members = prototypeChain(object).flatMap(descriptorsOf);
  return [...new Set(members.filter(([, { value }]) => isFunction(value)).map(([name]) => name))];
}

/** Reads a property of any object. The inherited `__proto__` would hand out a prototype; an own one is plain data. */
export function getProperty(value: object, key: unknown): unknown {
  if (key === "__proto__" && !Object.hasOwn(value, key)) return undefined;
  return (value as Fields)[key as PropertyKey];
}

export function className(object: object): string {
  const constructor = isFunction(object) ? object : Object.getPrototypeOf(object)?.constructor;
  // A descriptor, because the library's look at a class runs no static getter.
  const name: unknown = isFunction(constructor) && Object.getOwnPropertyDescriptor(constructor, "name")?.value;
  return typeof name === "string" && name !== "" ? name : "Object";
}

/** The class that the engine, or `Symbol.toStringTag`, says `object` has. */
export function tagOf(object: object): string {
  return Object.prototype.toString.call(object).slice("[object ".length, -1);
}

/** The symbols under which MobX and Solid keep their state on an object. */
const OBSERVER_MARKS = new Set<unknown>(["mobx administration", "solid-proxy"]);

/**
 * Whether Vue, MobX or Solid observes `object`. The accessors, hidden fields and methods that they add are theirs and
 * not the user's, and on a copy they would edit the original.
 */
export function isObserved(object: object): boolean {
  const { __v_raw: vue, __ob__: vue2 } = object as Fields;
  if (vue !== undefined || vue2 !== undefined) return true;
  const isMobxArray = Array.isArray(object) && isFunction(getProperty(object, "spliceWithArray"));
  if (isMobxArray) return true;
  return Object.getOwnPropertySymbols(object).some((symbol) => OBSERVER_MARKS.has(symbol.description));
}

/** The prototype of the built-in class that `value` belongs to, in its own realm. */
export function builtInPrototypeOf(value: object): Fields {
  return prototypeChain(value).at(-1) as Fields;
}

/** For each class, a built-in method that changes nothing, and throws unless it is called on a real instance. */
const BRAND_CHECKS: Record<"Date" | "Map" | "Set", Method> = {
  Date: Date.prototype.getTime,
  Map: Map.prototype.has,
  Set: Set.prototype.has,
};

/** Whether the built-in methods of a class work on `value`. They do not on a Proxy, or on an imitation. */
export function isReally(value: object, name: "Date" | "Map" | "Set"): boolean {
  try {
    BRAND_CHECKS[name].call(value);
    return true;
  } catch {
    return false;
  }
}

/** The class among Date, Map and Set whose prototype `value` inherits from. An imitation does too. */
export function inheritedBuiltInOf(value: object): "Date" | "Map" | "Set" | undefined {
  const name = className(builtInPrototypeOf(value).constructor ?? Object);
  return name === "Date" || name === "Map" || name === "Set" ? name : undefined;
}

/** The class among Date, Map and Set that `value` is an instance of, if there is one. */
export function builtInClassOf(value: object): "Date" | "Map" | "Set" | undefined {
  const name = inheritedBuiltInOf(value);
  return name !== undefined && isReally(value, name) ? name : undefined;
}
