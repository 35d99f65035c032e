import { fail } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import { MAX_LENGTH } from "../support/limits.js";

// One assignment can make an array four billion slots long. Visiting each of them would take minutes.

/** How many evenly spaced slots are tried for a hole. */
const SAMPLES = 16;

/** Whether `value` is an array past the limit on length that has holes. Its elements must be found by its keys. */
export function isHugeAndSparse(value: object): boolean {
  if (!Array.isArray(value) || value.length <= MAX_LENGTH) return false;
  const samples = Array.from({ length: SAMPLES }, (_, sample) => Math.floor((value.length * sample) / SAMPLES));
  return samples.some((index) => !(index in value));
}

export function failTooLong(place: Place, length: number): never {
  fail("LIMIT", place, `cannot work with ${length} elements; the limit is ${MAX_LENGTH}. For sparse data use a Map.`);
}
