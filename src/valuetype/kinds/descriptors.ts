import type { Comparer } from "../../reference/kind.js";

// What a spread or a `slice` leaves out: accessors, fields that are not enumerable, and the named keys of a list.

export function hasOnlyEnumerableData(value: object): boolean {
  // Engines cache the names of an object, so these two calls take far less time than `Reflect.ownKeys`.
  return (
    areEnumerableData(value, Object.getOwnPropertyNames(value)) &&
    areEnumerableData(value, Object.getOwnPropertySymbols(value))
  );
}

function areEnumerableData(value: object, keys: PropertyKey[]): boolean {
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key);
    if (descriptor === undefined) continue;
    const isAccessor = descriptor.writable === undefined;
    if (isAccessor || !descriptor.enumerable) return false;
  }
  return true;
}

/** Gives `copy` the properties of `value` that have `keys`. They can be edited, even if `value` is frozen. */
export function copyProperties<T extends object>(copy: T, value: object, keys: readonly PropertyKey[]): T {
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key);
    if (descriptor === undefined) continue;
    if ("value" in descriptor) descriptor.writable = true;
    Object.defineProperty(copy, key, { ...descriptor, configurable: true });
  }
  return copy;
}

/** Whether `a` and `b` have the same properties at `keys`. Accessors are compared, and not called. */
export function haveSameProperties(a: object, b: object, keys: readonly PropertyKey[], comparer: Comparer): boolean {
  return keys.every((key) => {
    const ours = Object.getOwnPropertyDescriptor(a, key);
    const theirs = Object.getOwnPropertyDescriptor(b, key);
    if (ours === undefined || theirs === undefined) return ours === theirs;
    return ours.get === theirs.get && comparer.same(ours.value, theirs.value);
  });
}

export function defineField(object: object, key: PropertyKey, value: unknown, enumerable = true): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}
