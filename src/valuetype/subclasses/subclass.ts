import type { Kind, KindOf } from "../../reference/kind.js";
import { readWhole } from "../../reference/observer.js";
import { present } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { INSPECT } from "../../reference/support/brand.js";
import { isFunction, isObject, isPrimitive, type Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { assignPart } from "../../reference/values/assignment.js";
import { Copier } from "../../reference/values/copy.js";
import { partsOf } from "../../reference/values/parts.js";
import { namedKeys } from "../../sequence/raw.js";
import { hasPrivateFields, sourceTextsOf } from "../appearance/private-fields.js";
import { copyProperties, haveSameProperties } from "../kinds/descriptors.js";
import { type KindWithMethods, methodOf } from "../kinds/method.js";
import {
  builtInPrototypeOf,
  className,
  descriptorOf,
  descriptorsOf,
  getProperty,
  isPlainObject,
  prototypeChain,
} from "../reflection.js";
import { bareCopy } from "./content.js";
import { callInPlace, callOnDeepCopy, restoreContentIfRefused } from "./own-methods.js";

// A subclass of Array, Map, Set or Date belongs to that family. It keeps its class and its fields, and its own methods
// run.

/** How a class that is written by hand keeps state outside its fields. */
const WEAK_MAP = /\.[gs]et\(this[,)]/;

const hidingClasses = /* @__PURE__ */ new WeakMap<object, boolean>();

function hidesState(prototype: object): boolean {
  return getOrCreate(hidingClasses, prototype, () => {
    const { ofClass, ofMethods } = sourceTextsOf(prototype);
    return hasPrivateFields(prototype) || [ofClass, ...ofMethods].some((text) => WEAK_MAP.test(text));
  });
}

/** Whether a copy with the same content and fields would behave as `value` does. */
export function canBeCopied(value: object): boolean {
  if (prototypeChain(value).slice(1, -1).some(hidesState)) return false;
  // Fake timers give each date the real constructor as a field.
  const names = fieldNames(value).filter((name) => name !== "constructor");
  const fields = names.map((name) => Object.getOwnPropertyDescriptor(value, name)!);
  return fields.every((field) => "value" in field && isData(field.value, value));
}

/** A function may be bound to `owner`. An instance, or whatever leads back to `owner`, may expect to hear from it. */
function isData(field: unknown, owner: object): boolean {
  if (isPrimitive(field)) return true;
  const found = new Set([field as object]);
  for (const object of found) {
    const parts = object === owner ? undefined : partsOfData(object);
    if (parts === undefined) return false;
    for (const part of parts) {
      if (!isPrimitive(part)) found.add(part as object);
    }
  }
  return true;
}

/** What `object` holds, unless it is a function or of a class of the user's. */
function partsOfData(object: object): Iterable<unknown> | undefined {
  if (isFunction(object)) return undefined;
  if (isPlainObject(object)) return descriptorsOf(object).map(([, { value }]) => value);
  const name = className(object);
  if (name === "Array") return Object.values(object);
  if (name === "Map" || name === "Set") return (object as Set<unknown>).values();
  return name === "Date" || name === "RegExp" ? [] : undefined;
}

function fieldNames(value: object): Name[] {
  return Array.isArray(value) ? namedKeys(value) : Reflect.ownKeys(value);
}

/** The key of each field. It is a symbol that no one else has, so that no entry of a Map can be taken for the field. */
const fieldKeys = /* @__PURE__ */ new Map<Name, symbol>();
const namesOfKeys = /* @__PURE__ */ new Map<unknown, Name>();

function fieldKey(name: Name): symbol {
  if (!fieldKeys.has(name)) {
    const key = Symbol(String(name));
    fieldKeys.set(name, key);
    namesOfKeys.set(key, name);
  }
  return fieldKeys.get(name)!;
}

/** Reads a field or an accessor. Either may give one of the parts, which then comes back as that part's reference. */
function readField(node: ReferenceObject, name: Name): unknown {
  const value = readWhole(node);
  const field = getProperty(value, name);
  if (!isObject(field)) return field;
  const entry = partsOf(node.kind, value).find(({ part }) => part === field);
  return present(node, entry === undefined ? fieldKey(name) : entry.key, field);
}

function isOwnMethod({ value }: ReferenceObject, name: Name): boolean {
  const method: unknown = descriptorOf(value, name)?.value;
  return isFunction(method) && method !== builtInPrototypeOf(value)[name];
}

/** `content` reads and writes the parts of an instance. This adds its fields. */
function withFields(content: KindWithMethods): KindWithMethods {
  const isContent = (value: object, name: Name): boolean =>
    content.view?.keyOf?.(name) !== undefined || (name === "size" && name in builtInPrototypeOf(value));
  return {
    ...content,
    ordinary: undefined,
    has: (value, key) => (namesOfKeys.has(key) ? namesOfKeys.get(key)! in value : content.has(value, key)),
    getPart: (value, key) =>
      namesOfKeys.has(key) ? getProperty(value, namesOfKeys.get(key)) : content.getPart(value, key),
    setPart: (copy, key, part, node) =>
      namesOfKeys.has(key) ? Reflect.set(copy, namesOfKeys.get(key)!, part) : content.setPart(copy, key, part, node),
    compare(a, b, comparer, type) {
      if (!content.compare(bareCopy(a), bareCopy(b), comparer, type)) return false;
      // Only two of one class can be compared by their fields. For a write, another class is a change.
      if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return comparer.strictness !== "exact";
      return haveSameProperties(a, b, [...fieldNames(a), ...fieldNames(b)], comparer);
    },
    get(node, name) {
      if (isContent(node.value, name)) return content.get(node, name);
      const isForTools = name === INSPECT || name === Symbol.toStringTag;
      return isForTools ? content.get(node, name) : (methodOf(node, name) ?? readField(node, name));
    },
    set(node, name, source) {
      const isField = !isContent(node.value, name) && name !== "constructor" && name in node.value;
      if (isField) assignPart(node, fieldKey(name), source);
      else content.set(node, name, source);
    },
  };
}

function copyFaithfully(value: object, kindOf: KindOf): object {
  const names = fieldNames(value);
  const copy = copyProperties(Object.setPrototypeOf(bareCopy(value), Object.getPrototypeOf(value)), value, names);
  // A method or a setter may edit a field in place.
  for (const name of names) copy[name] = new Copier(kindOf, "look").copy(copy[name]);
  return copy;
}

/** The two kinds of the subclasses of one built-in class. */
export interface SubclassKinds {
  /** For an instance that `canBeCopied`. */
  readonly copied: Kind;
  /** For any other. It is edited where it is, and the setter above it is told. */
  readonly inPlace: Kind;
}

/** `content` is the kind of the built-in class, made to reach parts without calling a method of the subclass. */
export function subclassKinds(content: KindWithMethods, kindOf: KindOf, overrides: Partial<Kind> = {}): SubclassKinds {
  const copied: KindWithMethods = {
    ...withFields(content),
    copy: (value) => copyFaithfully(value, kindOf),
    ownMethods: { has: isOwnMethod, call: callOnDeepCopy },
  };
  const inPlace: KindWithMethods = {
    ...withFields({ ...content, ...overrides }),
    copy(value, owner) {
      if (owner === undefined) return bareCopy(value);
      if (owner.isInUpdate()) restoreContentIfRefused(owner, value, bareCopy(value));
      return value;
    },
    // Its hidden state cannot be compared, so another instance is always a change.
    compare: (a, b, comparer, type) =>
      comparer.strictness !== "exact" && content.compare(bareCopy(a), bareCopy(b), comparer, type),
    inPlace: {
      snapshot: bareCopy,
      handOver: (value, from, { purpose }) =>
        purpose === "give" ? value : (new Copier(kindOf, purpose).copy(bareCopy(value), undefined, from) as object),
    },
    ownMethods: {
      has: (node, name) => isOwnMethod(node, name) || isDateSetter(content, name),
      call: callInPlace,
    },
  };
  return { copied, inPlace };
}

/** The built-in setters of a date run on a copy, which one that is edited in place does not have. */
function isDateSetter({ family }: Kind, name: Name): boolean {
  return family === "Date" && String(name).startsWith("set") && name in Date.prototype;
}
