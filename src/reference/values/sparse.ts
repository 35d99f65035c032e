import { fail } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import { MAX_LENGTH } from "../support/limits.js";

// One assignment can make an array four billion slots long. Visiting each of them would take minutes.

/** This many holes take no time to visit. */
export const FEW_HOLES = 65_536;

/**
 * Whether `value` is an array whose elements are better found by its keys: somewhere along it, the holes so far
 * outnumber the elements by more than a few. Finding out takes no longer than visiting the elements does.
 */
export function isSparse(value: object): boolean {
  if (!Array.isArray(value) || value.length <= FEW_HOLES) return false;
  if (!Array.prototype.includes.call(value, undefined)) return false;
  let surplus = 0;
  for (let index = 0; index < value.length && surplus <= FEW_HOLES; index++) surplus += index in value ? -1 : 1;
  return surplus > FEW_HOLES;
}

/** Whether `value` is a sparse array past the limit on length. What would have to visit its holes refuses it. */
export function isHugeAndSparse(value: object): boolean {
  return Array.isArray(value) && value.length > MAX_LENGTH && isSparse(value);
}

/** A list of nothing but holes. `Array(length)` would set memory aside for each of them. */
export function holes(length: number): unknown[] {
  const list: unknown[] = [];
  if (length === 0) return list;
  list[length - 1] = undefined;
  delete list[length - 1];
  return list;
}

export function failTooLong(place: Place, length: number): never {
  fail("LIMIT", place, `cannot work with ${length} elements; the limit is ${MAX_LENGTH}. For sparse data use a Map.`);
}
