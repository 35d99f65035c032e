import type { Matches } from "../reference/matching/match.js";
import { ReferenceObject } from "../reference/reference-object.js";
import { isPrimitive } from "../reference/support/guards.js";
import { Assignment } from "../reference/values/assignment.js";
import { unchanged } from "../reference/values/compare.js";
import { Copier } from "../reference/values/copy.js";
import { moveForEdit, noteTwin, type Range, renumber, type Seats } from "./elements.js";
import { elementTypeOf, hasCodedElements, indexOf, type List, ownElement } from "./list.js";
import { sliceOf, splice } from "./raw.js";
import { recordRange, recordSwap, sourcesOfRange } from "./recording.js";

// Every change to a list is one of two edits: replacing a range, or reordering.

/**
 * Copies and converts what is to go into `list` at `index`, before the list is read for the write.
 * The list's own elements stay references, because they may be moving rather than being copied.
 */
export function admitItems(list: List, sources: readonly unknown[], index: number): unknown[] {
  const type = elementTypeOf(list);
  return sources.map((source, offset) => {
    if (isPrimitive(source) && type === undefined) return source;
    return ownElement(list, source) ?? new Assignment(list, index + offset).admit(source, type);
  });
}

/** A copy of a value that is in `list` or has been admitted to it. */
export function duplicate(list: List, value: unknown): unknown {
  if (isPrimitive(value) || value instanceof ReferenceObject) return value;
  return new Copier(list.root.kindOf, "give", list.root).copy(value, elementTypeOf(list), undefined, list.depth);
}

/** `count` empty slots: holes, or defaults if the list is typed. */
export function blanks(list: List, count: number): unknown[] {
  const type = elementTypeOf(list);
  return type === undefined ? Array<unknown>(count) : Array.from({ length: count }, () => type.create());
}

/** The values for a range, and what becomes of the list's own elements that were among its items. */
interface Placement {
  readonly values: unknown[];
  /** Elements that move into the range. */
  readonly arriving: Seats;
  /** Elements that stay where they are, each with the index of its copy. */
  readonly copied: Seats;
}

function place(list: List, { start, removed, inserted }: Range, items: unknown[]): Placement {
  const arriving: Seats = new Map();
  const copied: Seats = new Map();
  const isFreeToMove = (element: ReferenceObject, offset: number): boolean => {
    if (element.isStale || arriving.has(element)) return false;
    if (element.parent === undefined) return true;
    const ownOffset = indexOf(element) - start;
    const staysAtOwnIndex = inserted === removed && items[ownOffset] === element;
    return staysAtOwnIndex ? ownOffset === offset : ownOffset >= 0 && ownOffset < removed;
  };
  const values = items.map((item, offset) => {
    if (!(item instanceof ReferenceObject)) return item;
    const value = item.synced();
    const moves = isFreeToMove(item, offset);
    (moves ? arriving : copied).set(item, start + offset);
    if (moves) return value;
    const copy = duplicate(list, value) as object;
    // A copy over another element may be the first half of a swap.
    if (inserted === removed) list.type?.coding?.noteCopy(copy, value);
    return copy;
  });
  return { values, arriving, copied };
}

function isNewSeat(list: List, element: ReferenceObject, index: number): boolean {
  return element.parent !== list || indexOf(element) !== index;
}

/** Replaces `removed` elements of `list`, from `start`, with admitted `items`. The write must have begun. */
export function replaceRange(list: List, start: number, removed: number, items: unknown[]): void {
  const { root, value: old } = list;
  const range = { start, removed, inserted: items.length, length: old.length };
  const { values, arriving, copied } = place(list, range, items);
  const keepsLength = items.length === removed;
  const movesCodedRows = hasCodedElements(list) && [...arriving, ...copied].some((seat) => isNewSeat(list, ...seat));
  const changesData =
    !keepsLength || movesCodedRows || !unchanged(root.kindOf, sliceOf(old, start, start + removed), values, list.type);

  root.recordWrite(list, "length");
  for (let offset = 0; keepsLength && offset < removed; offset++) {
    // Elements that only move have not been written to, so their bindings stay.
    const isUntouched =
      arriving.has(items[offset] as ReferenceObject) || Object.is(old[start + offset], values[offset]);
    if (removed === 1 || !isUntouched) root.recordWrite(list, start + offset);
  }

  const sources = changesData ? sourcesOfRange(list, range, values, arriving) : undefined;
  const swapped = moveForEdit(list, range, arriving);
  if (changesData) {
    const draft = list.draft();
    recordRange(list, range, values, sources);
    splice(draft, start, removed, values);
    for (const element of swapped) completeSwap(list, element);
  }
  for (const [original, index] of copied) noteTwin(list, original, index);
  if (changesData) list.writeBack();
}

/** The first half of a swap made a copy of `element`. The element itself, which the host may edit, takes its place. */
function completeSwap(list: List, element: ReferenceObject): void {
  list.value[indexOf(element)] = element.value;
  recordSwap(list, indexOf(element));
}

/** Puts the element at `order[i]` of `list` at index `i`. The write must have begun. */
export function reorder(list: List, order: readonly number[]): void {
  const { root, value: old } = list;
  root.recordWrite(list, "length");
  if (order.every((from, to) => from === to)) return;
  const sorted = Array<unknown>(old.length);
  const matches: Matches = Array.from({ length: old.length }, () => undefined);
  order.forEach((from, to) => {
    matches[from] = to;
    if (from in old) sorted[to] = old[from];
    const changesPrimitive = isPrimitive(old[to]) && !Object.is(old[to], old[from]);
    if (changesPrimitive) root.recordWrite(list, to);
  });
  for (const node of list.children?.all() ?? []) node.synced();
  const mayHaveHeldElements = Boolean(list.children?.size) || root.isDeferring();
  if (mayHaveHeldElements) renumber(list, matches, root.write);
  if (!hasCodedElements(list) && unchanged(root.kindOf, sliceOf(old), sorted, list.type)) return;
  const draft = list.draft();
  root.edits?.noteRearranged(draft, draft, order);
  list.kind.container!.setItems!(draft, sorted);
  list.writeBack();
}
