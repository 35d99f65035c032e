import type { Kind, KindOf } from "../../reference/kind.js";
import { readWhole } from "../../reference/observer.js";
import { present } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { INSPECT } from "../../reference/support/brand.js";
import { isFunction, isObject, type Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { assignPart } from "../../reference/values/assignment.js";
import { Copier } from "../../reference/values/copy.js";
import { partsOf } from "../../reference/values/parts.js";
import { namedKeys } from "../../sequence/raw.js";
import { copyProperties, haveSameProperties } from "../kinds/descriptors.js";
import { type KindWithMethods, methodOf } from "../kinds/method.js";
import {
  builtInPrototypeOf,
  className,
  descriptorOf,
  getProperty,
  isPlainObject,
  prototypeChain,
} from "../reflection.js";
import { bareCopy } from "./content.js";
import { callInPlace, callOnDeepCopy, restoreContentIfRefused } from "./own-methods.js";

// A subclass of Array, Map, Set or Date belongs to that family. It keeps its class and its fields, and its own methods
// run.

/** How a class reaches state that is kept outside its fields: `#private`, what compilers make of that, or a WeakMap. */
const HIDDEN_STATE = /\.#[\w$]|(\.[gs]et|private\w*)\(this[,)]/i;

const hidingClasses = /* @__PURE__ */ new WeakMap<object, boolean>();

function hidesState(prototype: object): boolean {
  return getOrCreate(hidingClasses, prototype, () => HIDDEN_STATE.test(String(prototype.constructor)));
}

/** Whether a copy with the same content and fields would behave as `value` does. */
export function canBeCopied(value: object): boolean {
  if (prototypeChain(value).slice(1, -1).some(hidesState)) return false;
  return fieldNames(value).every((name) => {
    // Fake timers give each date the real constructor as a field.
    if (name === "constructor") return true;
    const descriptor = Object.getOwnPropertyDescriptor(value, name)!;
    return "value" in descriptor && isData(descriptor.value);
  });
}

/** A field that is nested more deeply than this probably leads to an owner, or back to its object. */
const MAX_FIELD_DEPTH = 4;

/** A function may be bound to the original, and an instance, such as an owner, may expect to hear from it. */
function isData(field: unknown, depth = 0): boolean {
  if (!isObject(field)) return !isFunction(field);
  if (depth === MAX_FIELD_DEPTH) return false;
  const name = isPlainObject(field) ? "Object" : className(field);
  if (name === "Date" || name === "RegExp") return true;
  if (!/^(Object|Array|Map|Set)$/.test(name)) return false;
  const parts = name === "Map" || name === "Set" ? [...(field as Set<unknown>).values()] : Object.values(field);
  return parts.every((part) => isData(part, depth + 1));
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
