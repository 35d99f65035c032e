import type { Comparer } from "../reference/kind.js";
import type { Name } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { assignPart, removeParts } from "../reference/values/assignment.js";
import { failTooLong, isHugeAndSparse, isSparse } from "../reference/values/sparse.js";
import { copyProperties, haveSameProperties } from "../valuetype/kinds/descriptors.js";
import type { Implementation, KindWithMethods } from "../valuetype/kinds/method.js";
import { objectTraps } from "../valuetype/kinds/object.js";
import { getProperty, isObserved } from "../valuetype/reflection.js";
import { followElementsOf, planListAssignment } from "./elements.js";
import { keyOf, requireIndex } from "./indices.js";
import { followKeys } from "./keyed.js";
import type { List } from "./list.js";
import { deleteElement, mutators, setElement, setLength } from "./mutators.js";
import { noteCopyOfProxy, overridesMethods, proxyMethods } from "./proxy-array.js";
import { indicesOf, namedKeys, setItems, sliceOf } from "./raw.js";
import { nativeReader, readers } from "./readers.js";

/** Whether two lists have the same elements. An exact comparison also tells a hole from undefined. */
export function compareElements(
  a: ArrayLike<unknown>,
  b: ArrayLike<unknown>,
  comparer: Comparer,
  type?: Type,
): boolean {
  if (a.length !== b.length) return false;
  const elementType = type?.part?.(0);
  for (let index = 0; index < a.length; index++) {
    if (!comparer.same(a[index], b[index], elementType)) return false;
    const holesMatter = a[index] === undefined && comparer.strictness === "exact";
    if (holesMatter && index in a !== index in b) return false;
  }
  return true;
}

function compareLists(a: unknown[], b: unknown[], comparer: Comparer, type?: Type): boolean {
  if (!isSparse(a)) return compareElements(a, b, comparer, type);
  const isSameAt = (index: number): boolean =>
    comparer.same(a[index], b[index], type?.part?.(index)) &&
    (comparer.strictness !== "exact" || index in a === index in b);
  return a.length === b.length && indicesOf(a).every(isSameAt) && indicesOf(b).every(isSameAt);
}

/** These take no longer on a huge list than on a short one. */
const AT_ONE_INDEX = new Set(["at", "push", "pop"]);

/** Refuses a method that would visit billions of holes. */
function unlessHuge(implementation: Implementation<unknown[]>): Implementation<unknown[]> {
  return (list, args, name, native) => {
    const isTooLong = !AT_ONE_INDEX.has(native.name) && isHugeAndSparse(list.value) && isHugeAndSparse(list.current());
    if (isTooLong) failTooLong(list.place(name), list.value.length);
    return implementation(list, args, name, native);
  };
}

/** Arrays that have nothing but elements. The key of an element is its index, as a number. */
const elementsKind: KindWithMethods<unknown[]> = {
  ...objectTraps,
  family: "list",
  keyedBy: "index",
  // The `slice` is that of the array's own realm, and never one that a Proxy puts in its place.
  copy: (value) => (isSparse(value) ? sliceOf(value) : Object.getPrototypeOf(value).slice.call(value)),
  container: {
    mapParts(copy, map) {
      const replace = (element: unknown, index: number): void => {
        copy[index] = map(element, index);
      };
      if (isSparse(copy)) indicesOf(copy).forEach((index) => replace(copy[index], index));
      else Array.prototype.forEach.call(copy, replace);
    },
    removePart: (copy, key) => Reflect.deleteProperty(copy, key as Name),
    setItems,
  },
  compare: compareLists,
  keys: indicesOf,
  getPart: (value, key) => (typeof key === "number" ? value[key] : getProperty(value, key)),
  setPart(copy, key, part) {
    copy[key as number] = part;
    return true;
  },
  view: { keyOf },
  set(list, name, source) {
    if (name === "length") setLength(list, source);
    else if (isNamedKey(list, name)) assignPart(list, name, source);
    else setElement(list, requireIndex(list, name), source);
  },
  delete(list, name) {
    if (isNamedKey(list, name)) removeParts(list, () => [name]);
    else deleteElement(list, requireIndex(list, name));
  },
  moving: { realign: followKeys, follow: followElementsOf, planAssignment: planListAssignment },
  implementations: Object.fromEntries(
    Object.entries({ ...mutators, ...readers }).map(([name, implementation]) => [name, unlessHuge(implementation)]),
  ),
  invoke: unlessHuge(nativeReader),
  ownMethods: proxyMethods,
};

function isNamedKey(list: List, name: Name): boolean {
  return keyOf(name) === undefined && Object.hasOwn(list.value, name);
}

function isOrdinary(list: unknown[]): boolean {
  return isObserved(list) || (namedKeys(list).length === 0 && !overridesMethods(list));
}

/** Arrays. A copy for a chain to edit keeps their named keys, such as the `index` of a match. */
export const arrayKind: KindWithMethods<unknown[]> = {
  ...elementsKind,
  ordinary: { includes: isOrdinary, kind: elementsKind },
  copy(value, owner) {
    const copy = elementsKind.copy(value);
    if (owner === undefined || isObserved(value)) return copy;
    noteCopyOfProxy(copy, value, owner);
    return copyProperties(copy, value, namedKeys(value));
  },
  compare(a, b, comparer, type) {
    if (!compareLists(a, b, comparer, type)) return false;
    // An edit to a named key must not pass for no change.
    return comparer.strictness !== "exact" || haveSameProperties(a, b, namedKeys(a), comparer) || isObserved(a);
  },
};
