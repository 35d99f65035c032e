import type { KindOf } from "../../../reference/kind.js";
import { keyOfElements, matchEqualElements } from "../../../reference/matching/match.js";
import { isObject } from "../../../reference/support/guards.js";
import type { Type } from "../../../reference/type.js";
import { elementOf, hasRelease } from "./codec.js";
import { type Decoded, decodedOf } from "./decoded.js";

/** What is known of the write that is being encoded. */
export interface WriteRecord {
  readonly kindOf: KindOf;
  /** The object of the last read that `ours` stands for, if the write knows of one. */
  originOf(ours: object): object | undefined;
}

/**
 * Finds the row that the host gave for each element of `list`: by what was recorded, then by the list's key, then by
 * equal content. A new element has none, and nothing is guessed.
 */
export function previousRows(
  list: unknown[],
  type: Type,
  previous: Decoded | undefined,
  write: WriteRecord,
): (Decoded | undefined)[] {
  const { kindOf } = write;
  const rows = previous?.rows ?? [];
  const byPlain = new Map(rows.map((row) => [row.plain, row]));
  // The forms of an earlier read may have been freed.
  const canUseEarlierReads = !hasRelease(type);

  const recordedRow = (element: unknown): Decoded | undefined => {
    if (!isObject(element)) return undefined;
    const decoded = decodedOf(element);
    const current = byPlain.get(write.originOf(element) ?? element) ?? byPlain.get(decoded?.plain ?? element);
    return current ?? (canUseEarlierReads ? decoded : undefined);
  };
  const found = Array.from(list, recordedRow);
  findByKey(list, type, rows, found);

  // What was pushed or inserted is new, whatever it looks like. A list that was assigned whole says no such thing.
  const wasAssigned = decodedOf(write.originOf(list) ?? list) === undefined;
  const isUnknown = (index: number): boolean => wasAssigned || !isObject(list[index]);
  const unknown = [...list.keys()].filter((index) => found[index] === undefined && isUnknown(index));
  const free = freeRows(rows, found);
  const options = { kindOf, type: elementOf(type), identify: undefined, byPosition: false };
  const elements = unknown.map((index) => list[index]);
  const plains = free.map(({ plain }) => plain);
  matchEqualElements(elements, plains, options).forEach((to, from) => {
    if (to !== undefined) found[unknown[from]!] = free[to];
  });
  return found;
}

function freeRows(rows: readonly Decoded[], found: readonly (Decoded | undefined)[]): Decoded[] {
  const taken = new Set(found);
  return rows.filter((row) => !taken.has(row));
}

function findByKey(list: unknown[], type: Type, rows: readonly Decoded[], found: (Decoded | undefined)[]): void {
  const identify = keyOfElements(type);
  if (identify === undefined) return;
  const keyOf = (element: unknown): unknown => (isObject(element) ? identify(element) : undefined);
  const byKey = new Map(freeRows(rows, found).map((row) => [keyOf(row.plain), row]));
  byKey.delete(undefined);
  list.forEach((element, index) => {
    found[index] ??= byKey.get(keyOf(element));
  });
}
