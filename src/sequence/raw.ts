import type { Name } from "../reference/support/guards.js";
import { FEW_HOLES, holes, isSparse } from "../reference/values/sparse.js";
import { keyOf } from "./indices.js";

// Works on arrays themselves. Any of them may be of a subclass or a Proxy, so this calls none of their methods.

/** Whether the class of `list` extends Array. The prototype of Array, in any realm, is itself an array. */
export function isSubclassedList(list: unknown[]): boolean {
  return list.constructor !== Array && !Array.isArray(Object.getPrototypeOf(list));
}

/** The indices that are not holes. */
export function indicesOf(list: unknown[]): number[] {
  if (isSparse(list)) {
    return Object.keys(list)
      .map(keyOf)
      .filter((key) => typeof key === "number");
  }
  const indices: number[] = [];
  Array.prototype.forEach.call(list, (_, index) => indices.push(index));
  return indices;
}

/** The own keys of `list` beside its indices and `length`. */
export function namedKeys(list: unknown[]): Name[] {
  const keys = Reflect.ownKeys(list);
  // The indices come first, and `length` is the oldest of the names.
  return keys.slice(keys.lastIndexOf("length") + 1);
}

function hasHoles(list: unknown[]): boolean {
  return Array.prototype.includes.call(list, undefined);
}

/** A plain array of the elements from `start` to `end`, with their holes. */
export function sliceOf(list: unknown[], start = 0, end = list.length): unknown[] {
  const length = Math.max(Math.min(end, list.length) - start, 0);
  // A short slice is quicker made slot by slot, however long the list is.
  if (length > FEW_HOLES && isSparse(list)) {
    const slice = holes(length);
    for (const index of indicesOf(list).filter((at) => at >= start && at < end)) slice[index - start] = list[index];
    return slice;
  }
  const slice = Array<unknown>(length);
  for (let offset = 0; offset < slice.length; offset++) {
    if (start + offset in list) slice[offset] = list[start + offset];
  }
  return slice;
}

/** More arguments than this may overflow the stack. */
const MAX_ARGUMENTS = 1000;

/** `Array.prototype.splice`, but for any number of items, and keeping their holes. */
export function splice(array: unknown[], start: number, removed: number, items: unknown[]): void {
  const isAtEnd = start + removed >= array.length;
  // The native method would call the constructor of a subclass, to make the list that it returns.
  const isNativeSafe = items.length <= MAX_ARGUMENTS && !hasHoles(items) && !isSubclassedList(array);
  if (start === 0 && removed === 1 && items.length === 0) {
    // Engines drop the first element without moving the others. The benchmark's drain by `shift` depends on it.
    Array.prototype.shift.call(array);
  } else if (removed === items.length && !(isAtEnd && isSparse(items))) {
    overwrite(array, start, items);
  } else if (isNativeSafe && !isAtEnd) {
    Array.prototype.splice.call(array, start, removed, ...items);
  } else {
    const tail = isAtEnd ? items : items.concat(sliceOf(array, start + removed));
    if (array.length > start) array.length = start;
    tail.forEach((item, offset) => {
      array[start + offset] = item;
    });
    array.length = start + tail.length;
  }
}

function overwrite(array: unknown[], start: number, items: unknown[]): void {
  for (let offset = 0; offset < items.length; offset++) {
    if (offset in items) array[start + offset] = items[offset];
    else delete array[start + offset];
  }
}

export function setItems(copy: unknown[], items: readonly unknown[]): void {
  splice(copy, 0, copy.length, items as unknown[]);
}
