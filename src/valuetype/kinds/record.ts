import type { Comparer, Kind } from "../../reference/kind.js";
import { track } from "../../reference/observer.js";
import { plainCopy, present } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { isObject } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { assignPart, removeParts } from "../../reference/values/assignment.js";
import { Copier } from "../../reference/values/copy.js";
import { type Fields, getProperty, isObserved } from "../reflection.js";
import { copyProperties, defineField, hasOnlyEnumerableData, haveSameProperties } from "./descriptors.js";

/** Own enumerable keys, symbols included: what a spread copies. */
function keys(value: Fields): PropertyKey[] {
  const names: PropertyKey[] = Object.keys(value);
  for (const symbol of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, symbol)) names.push(symbol);
  }
  return names;
}

/** Compares two values key by key. The order of keys can be seen, so changing it is a write. */
export function compareByKey<T extends object>(kind: Kind<T>, a: T, b: T, comparer: Comparer, type?: Type): boolean {
  const ours = kind.keys(a);
  const theirs = kind.keys(b);
  if (ours.length !== theirs.length) return false;
  // A loop takes less of the stack than `every`, and a value may be 1,000 levels deep.
  for (let index = 0; index < ours.length; index++) {
    const key = ours[index];
    const hasKey = comparer.strictness === "loose" ? kind.has(b, key) : Object.is(key, theirs[index]);
    if (!hasKey || !comparer.same(kind.getPart(a, key), kind.getPart(b, key), type?.part?.(key))) return false;
  }
  return true;
}

/** Plain objects that have only enumerable data. */
const dataKind: Kind<Fields> = {
  family: "fields",
  keyedBy: "key",
  copy(value) {
    // Where many shapes are in use this is faster than a spread, as the benchmark's `w.value.text.font.size = i` shows.
    if (value instanceof Object && !Object.hasOwn(value, "__proto__")) return Object.assign({}, value);
    // An object with no prototype, or one from another realm, stays that. An own `__proto__` stays a plain key.
    return { __proto__: Object.getPrototypeOf(value), ...(value as Fields) };
  },
  container: {
    mapParts(copy, map) {
      for (const key of keys(copy)) copy[key] = map(copy[key], key);
    },
    removePart(copy, key) {
      delete copy[key as PropertyKey];
    },
  },
  compare: (a, b, comparer, type) => compareByKey(dataKind, a, b, comparer, type),
  keys,
  has: (value, key) => Object.hasOwn(value, key as PropertyKey),
  getPart: getProperty,
  setPart(copy, key, part) {
    // Assigning this key would set the prototype.
    if (key === "__proto__") defineField(copy, key, part);
    else copy[key as PropertyKey] = part;
    return true;
  },
  get(node, name) {
    if (name === "toJSON" && !(name in node.value)) return plainCopy;
    // This is `readPart`, spelt out. The benchmark's `forEach` over 1,000 rows shows that its shared calls are slow
    // once they have seen several kinds.
    const part = getProperty(node.current(), name);
    track(node, "part", name);
    if (!isObject(part)) return part;
    const shown = present(node, name, part);
    node.lastField = node.children?.get(name);
    return shown;
  },
  set: assignPart,
  delete: (node, name) => removeParts(node, () => [name]),
};

function isOrdinary(value: Fields): boolean {
  return hasOnlyEnumerableData(value) || isObserved(value);
}

function hiddenKeys(value: Fields): PropertyKey[] {
  return Reflect.ownKeys(value).filter((key) => !Object.prototype.propertyIsEnumerable.call(value, key));
}

function setProperty(copy: Fields, key: PropertyKey, part: unknown): void {
  const descriptor = Object.getOwnPropertyDescriptor(copy, key);
  // A getter with no setter gives way to what is written.
  if (descriptor?.set === undefined) defineField(copy, key, part, descriptor?.enumerable);
  else copy[key] = part;
}

/** A setter may edit any part of its object in place, so it is given a copy of them all. */
function prepareForSetter(node: ReferenceObject<Fields>): void {
  const copier = new Copier(node.root.kindOf, "look", node.root);
  const draft = node.draft();
  for (const key of Reflect.ownKeys(draft)) {
    const { value } = Object.getOwnPropertyDescriptor(draft, key)!;
    if (isObject(value)) draft[key] = copier.copy(value, node.type?.part?.(key), node.root);
  }
}

/** Plain objects. A copy for a chain to edit keeps their accessors and hidden fields. */
export const recordKind: Kind<Fields> = {
  ...dataKind,
  ordinary: { includes: isOrdinary, kind: dataKind },
  copy(value, owner) {
    if (owner === undefined || isOrdinary(value)) return dataKind.copy(value);
    return copyProperties(Object.create(Object.getPrototypeOf(value)), value, Reflect.ownKeys(value));
  },
  compare(a, b, comparer, type) {
    if (!compareByKey(dataKind, a, b, comparer, type)) return false;
    // An edit to a hidden field must not pass for no change.
    return comparer.strictness !== "exact" || haveSameProperties(a, b, hiddenKeys(a), comparer) || isObserved(a);
  },
  setPart(copy, key, part, node) {
    const hasSetter = Object.getOwnPropertyDescriptor(copy, key as PropertyKey)?.set !== undefined;
    if (hasSetter && node !== undefined) prepareForSetter(node);
    setProperty(copy, key as PropertyKey, part);
    return true;
  },
};
