import { differInId, matchElements, type Matches } from "../../reference/matching/match.js";
import { reverseOf } from "../../reference/matching/order.js";
import type { Source } from "../../reference/matching/record.js";
import { RemadeObjects } from "../../reference/matching/remade.js";
import { isObject } from "../../reference/support/guards.js";
import { Copier } from "../../reference/values/copy.js";
import { isSparse } from "../../reference/values/sparse.js";
import { preserveReplaced } from "../../reference/write/base.js";
import { elementTypeOf, type List, staysSameRow } from "../../sequence/list.js";

/**
 * Records which row is which in `list`, which has been patched out of `before`. `known` has the index in `before` of
 * each row. Without it, the `patched` rows were patched where they stood, and that may have written one row over another.
 */
export function recordPatch(
  list: List,
  before: unknown[],
  known: Matches | undefined,
  patched: Iterable<number>,
): void {
  const { edits } = list.root;
  const after = list.synced();
  if (edits === undefined || after === before || isSparse(before) || isSparse(after)) return;
  // Opaque objects go by their content, since those of a snapshot may be from an earlier read.
  const remade = new RemadeObjects(before, undefined, { kindOf: list.root.kindOf });
  const matches = known ?? findRows(list, before, remade);
  const overwritten = known === undefined ? [...patched].filter((index) => matches[index] !== index) : [];
  makeNewRows(list, overwritten);
  const rows = list.synced();
  const earlierRows = new Set<unknown>(before.filter(isObject));
  const sources = Array.from(rows, (row, to): Source => {
    const from = matches[to];
    if (from === undefined) return "inserted";
    const earlier = before[from];
    if (staysSameRow(list, earlier, row)) return from;
    if (!isObject(earlier) || !isObject(row)) return "unknown";
    if (!hasFields(list, row) && !remade.recognizer.comparison.same(earlier, row)) return "unknown";
    // The row may be a copy, and must still be known if it is moved later.
    if (!earlierRows.has(row)) edits.setOrigin(row, edits.originOf(earlier));
    return from;
  });
  edits.noteRearranged(rows, before, sources);
}

/** What has none, as a date or a URL, is not edited by a patch, but replaced. */
function hasFields(list: List, row: object): boolean {
  return Boolean(list.root.kindOf(row, elementTypeOf(list))?.keys(row).length);
}

function findRows(list: List, before: unknown[], { kindOf, recognizer }: RemadeObjects): Matches {
  const after = list.value;
  const options = { kindOf, recognizer, type: elementTypeOf(list), identify: undefined, byPosition: true };
  const matches = matchElements(after, before, options);
  const found = reverseOf(matches);
  const isEditedInPlace = (index: number): boolean =>
    index < before.length && found[index] === undefined && !differInId(before[index], after[index]);
  return matches.map((from, to) => from ?? (isEditedInPlace(to) ? to : undefined));
}

/** Each of these rows is a draft of another, and shares the parts that were equal. A deep copy has no such ties. */
function makeNewRows(list: List, indices: number[]): void {
  const { root } = list;
  const type = elementTypeOf(list);
  const copier = new Copier(root.kindOf, "give", root);
  for (const index of indices) {
    const row = list.synced()[index];
    if (root.kindOf(row, type)?.container === undefined) continue;
    preserveReplaced(root, row, type);
    list.storePart(index, copier.copy(row, type, undefined, list.depth));
  }
}
