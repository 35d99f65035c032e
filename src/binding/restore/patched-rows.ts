import { differInId, matchElements, type Matches } from "../../reference/matching/match.js";
import type { Source } from "../../reference/matching/record.js";
import { isObject } from "../../reference/support/guards.js";
import { isSparse } from "../../reference/values/sparse.js";
import { preserveReplaced } from "../../reference/write/base.js";
import { duplicate } from "../../sequence/edits.js";
import { elementTypeOf, type List, staysSameRow } from "../../sequence/list.js";

/**
 * Records which row is which in `list`, which has been patched out of `before`. `known` has the index in `before` of
 * each row. Without it, the rows were patched index by index, and that may have written one row over another.
 */
export function recordPatch(list: List, before: unknown[], known: Matches | undefined): void {
  const { edits } = list.root;
  const after = list.synced();
  if (edits === undefined || after === before || isSparse(before) || isSparse(after)) return;
  const matches = known ?? findRows(list, before);
  const sources = Array.from(after, (row, to): Source => {
    const from = matches[to];
    if (from === undefined) return "inserted";
    return isObject(row) || staysSameRow(list, before[from], row) ? from : "unknown";
  });
  for (let index = 0; known === undefined && index < Math.min(before.length, after.length); index++) {
    if (matches[index] !== index) makeNewRow(list, index);
  }
  edits.noteRearranged(list.synced(), before, sources);
}

function findRows(list: List, before: unknown[]): Matches {
  const after = list.value;
  const options = { kindOf: list.root.kindOf, type: elementTypeOf(list), identify: undefined, byPosition: true };
  const matches = matchElements(after, before, options);
  const found = new Set(matches);
  const isEditedInPlace = (index: number): boolean =>
    index < before.length && !found.has(index) && !differInId(before[index], after[index]);
  return matches.map((from, to) => from ?? (isEditedInPlace(to) ? to : undefined));
}

/** The row at `index` is a draft of another, and shares the parts that were equal. A deep copy has no such ties. */
function makeNewRow(list: List, index: number): void {
  const row = list.synced()[index];
  if (list.root.kindOf(row, elementTypeOf(list))?.container === undefined) return;
  preserveReplaced(list.root, row, elementTypeOf(list));
  list.storePart(index, duplicate(list, row));
}
