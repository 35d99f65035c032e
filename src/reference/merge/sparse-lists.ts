import { fail } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import type { Kind } from "../kind.js";
import { keyOfElements, matchElements } from "../matching/match.js";
import { isObject } from "../support/guards.js";
import type { Type } from "../type.js";
import type { MergeOptions, Sides } from "./options.js";

// A long list that is mostly holes is merged index by index, since a row for each hole would fill the memory.

/** Whether that puts every edit on its row: neither side has moved one, and they have not appended at one index. */
export function canMergeByIndex(
  kind: Kind,
  sides: Sides<unknown[]>,
  type: Type | undefined,
  options: MergeOptions,
): boolean {
  const { base, ours, theirs } = sides;
  const indicesOf = (list: unknown[]): number[] => kind.keys(list) as number[];
  const rowIndicesOf = (list: unknown[]): number[] => indicesOf(list).filter((index) => isObject(list[index]));
  const matching = { kindOf: options.kindOf, type: type?.part?.(0), identify: keyOfElements(type), byPosition: false };
  const before = rowIndicesOf(base);
  const rows = before.map((index) => base[index]);
  const movesRows = (list: unknown[]): boolean => {
    const after = rowIndicesOf(list);
    const matches = matchElements(
      rows,
      after.map((index) => list[index]),
      matching,
    );
    return matches.some((to, from) => to !== undefined && after[to] !== before[from]);
  };
  // Primitives recur, so only an insertion or a removal counts as moving them.
  const shiftsElements = (list: unknown[]): boolean => {
    if (list.length === base.length) return false;
    const changedIn = (one: unknown[], other: unknown[]): unknown[] =>
      indicesOf(one).flatMap((index) => (Object.is(one[index], other[index]) ? [] : [one[index]]));
    const arrivals = new Set(changedIn(list, base));
    return changedIn(base, list).some((element) => arrivals.has(element));
  };
  const appendsCollide = indicesOf(ours).some((index) => index >= base.length && index in theirs);
  return !appendsCollide && ![ours, theirs].some((list) => movesRows(list) || shiftsElements(list));
}

/** The length of the merged `list`: that of the side which changed it, and enough for every element. */
export function mergedLength(kind: Kind, list: unknown[], { base, ours, theirs }: Sides<unknown[]>): number {
  const changed = [ours.length, theirs.length].filter((length) => length !== base.length);
  const lastIndex = (kind.keys(list).at(-1) as number | undefined) ?? -1;
  return Math.max(lastIndex + 1, ...(changed.length > 0 ? changed : [base.length]));
}

export function failToMergeSparse(place: Place): never {
  const problem = "is mostly holes, and its rows moved or were appended while a write to it was waiting.";
  fail("LIMIT", place, `${problem} Nothing was written. For sparse data use a Map.`);
}
