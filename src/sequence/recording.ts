import { matchEqualElements } from "../reference/matching/match.js";
import { type Source, throughSources } from "../reference/matching/record.js";
import { isObject } from "../reference/support/guards.js";
import { isSparse } from "../reference/values/sparse.js";
import { preserveReplaced } from "../reference/write/base.js";
import type { Range, Seats } from "./elements.js";
import { elementTypeOf, indexOf, isCodedEdit, type List, staysSameRow } from "./list.js";
import { sliceOf, splice } from "./raw.js";

// Tells the record of a write where each row of an edited list came from, so that a merge need not guess.

/**
 * Where each of the `values` that are to replace `range` comes from, if that is to be recorded. Numbers count in `list`
 * as it is now. The `arriving` elements must not have moved yet.
 */
export function sourcesOfRange(list: List, range: Range, values: unknown[], arriving: Seats): Source[] | undefined {
  const { edits } = list.root;
  if (edits === undefined) return undefined;
  // A source for each hole would fill the memory.
  if (isSparse(values) || (!edits.hasSources(list.value) && isSparse(list.value))) return undefined;
  const { start, removed, inserted } = range;
  const sources = Array.from(values, (value, offset): Source => {
    if (inserted !== removed) return "inserted";
    return staysSameRow(list, list.value[start + offset], value) ? start + offset : "unknown";
  });
  for (const [node, index] of arriving) sources[index - start] = node.parent === list ? indexOf(node) : "inserted";
  return sources;
}

/** `values`, which have those `sources`, are about to replace `range` in the draft of `list`. */
export function recordRange(list: List, { start, removed }: Range, values: unknown[], sources?: Source[]): void {
  const { root, value: draft } = list;
  const { edits } = root;
  if (edits === undefined) return;
  if (sources === undefined) return edits.forgetSources(draft);
  const recorded = edits.sourcesToEdit(draft);
  const arrivals = throughSources(sources, recorded).map((source, offset) => {
    // What is written over a new row is new too.
    return source === "unknown" && recorded[start + offset] === "inserted" ? "inserted" : source;
  });
  const overwrite = { index: start, displaced: draft[start], source: recorded[start] };
  splice(recorded, start, removed, arrivals);
  // An assignment that is recorded as an edit of its row is no half of a swap.
  const isOverwrite = removed === 1 && values.length === 1 && !isCodedEdit(list, draft[start], values[0]);
  if (isOverwrite) findSwap(list, recorded, overwrite, values[0]);

  const leaving = sliceOf(draft, start, start + removed).filter(isObject);
  const kept = leaving.length > 0 ? new Set(values) : undefined;
  for (const row of leaving) preserveReplaced(root, row, elementTypeOf(list), kept);
}

/** An assignment to one index, and what was there. */
interface Overwrite {
  readonly index: number;
  readonly displaced: unknown;
  readonly source: Source | undefined;
}

const lastOverwrites = /* @__PURE__ */ new WeakMap<List, Overwrite>();

/** Primitives and opaque objects have no references to follow, so a swap shows only in its two assignments. */
function findSwap(list: List, recorded: Source[], second: Overwrite, value: unknown): void {
  const first = lastOverwrites.get(list);
  lastOverwrites.set(list, second);
  const isInThisRecord = first !== undefined && typeof recorded[first.index] === "string";
  if (!isInThisRecord || first.index === second.index) return;
  if (!Object.is(first.displaced, value) || !Object.is(list.value[first.index], second.displaced)) return;
  recorded[first.index] = second.source === "unknown" ? "unknown" : "inserted";
  recorded[second.index] = first.source === "unknown" ? "unknown" : "inserted";
}

/** The element at `index` of the draft of `list` has come there by a swap. */
export function recordSwap(list: List, index: number): void {
  const { edits } = list.root;
  if (edits?.hasSources(list.value)) edits.sourcesToEdit(list.value)[index] = "inserted";
}

/** `items` are being assigned over `list`. A row that was inserted before, and is among them, stays known as that. */
export function recordAssignment(list: List, items: unknown[]): void {
  const { edits, kindOf } = list.root;
  if (!edits?.hasSources(list.value) || isSparse(items)) return;
  const matching = { kindOf, type: elementTypeOf(list), identify: undefined, byPosition: false };
  const sources = matchEqualElements(items, list.value, matching).map((from) => from ?? "unknown");
  edits.noteRearranged(items, list.value, sources);
}
