import { Assignment } from "../reference/assignment.js";
import { unchanged } from "../reference/compare.js";
import { Copier } from "../reference/copy.js";
import { fail } from "../reference/errors.js";
import { isObject } from "../reference/kind.js";
import { present } from "../reference/proxy.js";
import { ReferenceObject, STALE } from "../reference/reference-object.js";
import { type List, listType, ownElement, rememberPositions, renumber, seat, seatTwin, unseat } from "./elements.js";

// Every change to a list is one of two edits: replacing a range, or reordering.

/** The longest that a list may become by `length` or by index. */
const MAX_LENGTH = 2 ** 24;

/**
 * Copies and converts what is to go into `list`, before the list is read for the write.
 * The list's own elements stay references, because they may be moving rather than being copied.
 */
export function admit(list: List, sources: readonly unknown[], index?: number): unknown[] {
  const { element } = listType(list);
  const at = (offset: number) => () => list.place((index ?? list.value.length) + offset);
  return sources.map((source, offset) => {
    if (Object(source) !== source) return element === undefined ? source : element.convert(source, at(offset));
    const own = ownElement(list, source);
    if (own !== undefined) return own;
    const assignment = new Assignment(list.root);
    const value = assignment.admit(source, element, list.depth, at(offset));
    if (assignment.lent) list.root.lend();
    return value;
  });
}

/** A copy of a value that is in `list` or has been admitted to it. */
export function duplicate(list: List, value: unknown): unknown {
  if (!isObject(value) || value instanceof ReferenceObject) return value;
  const copier = new Copier(list.root.rules.kindOf, "give", list.root);
  const copy = copier.copy(value, listType(list).element, undefined, list.depth);
  if (copier.lent) list.root.lend();
  return copy;
}

/** `count` empty slots: holes, or defaults if the list is typed. */
export function blanks(list: List, count: number): unknown[] {
  const { element } = listType(list);
  const slots: unknown[] = [];
  if (element === undefined) slots.length = count;
  else while (slots.length < count) slots.push(element.create());
  return slots;
}

export function assertLength(list: List, length: number): void {
  if (length > MAX_LENGTH && length > list.value.length) {
    fail(
      "LIMIT",
      list.place(),
      `cannot grow to ${length} elements; the limit is ${MAX_LENGTH}. For sparse data use a Map.`,
    );
  }
}

/** The references of the elements from `start` to `end`, synced. */
function heldBetween({ children }: List, start: number, end: number): ReferenceObject[] {
  const held: ReferenceObject[] = [];
  if (children === undefined) return held;
  if (end - start < children.size) {
    for (let index = start; index < end; index++) if (children.has(index)) held.push(children.get(index)!);
  } else {
    children.forEach((node, index) => (index as number) >= start && (index as number) < end && held.push(node));
  }
  for (const node of held) node.synced();
  return held;
}

/** Replaces `count` elements of the prepared `list`, from `start`, with admitted `items`. */
export function replaceRange(list: List, start: number, count: number, items: unknown[]): void {
  const old = list.value;
  const { root } = list;
  const end = start + count;
  const shift = items.length - count;
  const leaving = new Set(heldBetween(list, start, end));
  const arriving = new Map<ReferenceObject, number>();
  const copied = new Map<ReferenceObject, number>();
  let changes = shift !== 0;
  const values = items.map((item, offset) => {
    if (!(item instanceof ReferenceObject)) return item;
    const value = item.synced();
    const free = item.parent === undefined || leaving.has(item);
    if (free && !arriving.has(item) && !(item.flags & STALE)) {
      arriving.set(item, start + offset);
      return value;
    }
    if (item.parent === list) copied.set(item, start + offset);
    return duplicate(list, value);
  });
  for (let offset = 0; !changes && offset < count; offset++) {
    changes =
      offset in values !== start + offset in old ||
      !unchanged(old[start + offset], values[offset], root.rules.kindOf, listType(list).element);
  }

  const shifts = shift !== 0 && end < old.length;
  // In a batch, references to the shifted elements may yet be taken before the host has had its say.
  if (leaving.size > 0 || arriving.size > 0 || (shifts && (list.children?.size || root.defers())))
    rememberPositions(list);
  for (const node of leaving) list.children!.delete(node.key);
  if (leaving.size > 0) list.forgetShortcuts();
  const { length } = old;
  if (shifts)
    renumber(list, ({ key }) =>
      (key as number) >= length ? undefined : (key as number) + ((key as number) >= end ? shift : 0),
    );
  // References to elements that the host removed must not come back to life as references to new ones.
  else for (const node of heldBetween(list, length, length + shift)) node.drop();
  if (changes) splice(list.draft(), start, count, values);
  arriving.forEach((index, node) => seat(list, node, index));
  copied.forEach((index, node) => seatTwin(list, node, index, list.value[index] as object));
  for (const node of leaving) if (!arriving.has(node)) unseat(list, node, shift === 0);

  // Elements that only move have not been written to, so their bindings stay.
  list.touch("length");
  for (let index = start; shift === 0 && index < end; index++) list.touch(index);
  if (changes) list.writeBack();
  else root.keep();
}

/** `Array.prototype.splice`, but for any number of items, and keeping their holes. */
function splice(array: unknown[], start: number, count: number, items: unknown[]): void {
  if (start === array.length && items.length === 1 && 0 in items) return void array.push(items[0]);
  if (count === items.length || start + count === array.length) {
    if (count !== items.length) array.length = start;
    for (let offset = 0; offset < count && start + offset < array.length; offset++) {
      if (!(offset in items)) delete array[start + offset];
    }
    items.forEach((item, offset) => (array[start + offset] = item));
    array.length = Math.max(array.length, start + items.length);
  } else if (items.length < 1000 && !items.includes(undefined)) {
    array.splice(start, count, ...items);
  } else {
    const tail = array.slice(start + count);
    splice(array, start, array.length - start, items.concat(tail));
  }
}

/** Like `replaceRange`, and returns the removed elements. Those that are values come back as detached references. */
export function extractRange(list: List, start: number, count: number, items: unknown[]): unknown[] {
  const removed = list.value
    .slice(start, start + count)
    .map((element, offset) => present(list, start + offset, element));
  replaceRange(list, start, count, items);
  return removed;
}

/** Puts the element at `order[i]` of the prepared `list` at index `i`. */
export function reorder(list: List, order: readonly number[]): void {
  const old = list.value;
  const { root } = list;
  list.touch("length");
  if (order.every((from, to) => from === to)) return;
  const sorted = old.slice();
  const indices: number[] = [];
  order.forEach((from, to) => {
    indices[from] = to;
    if (from in old) sorted[to] = old[from];
    else delete sorted[to];
  });
  if (list.children?.size || root.defers()) rememberPositions(list);
  renumber(list, (node) => indices[node.key as number]);
  if (unchanged(old, sorted, root.rules.kindOf, list.type)) {
    // The data stays, so each reference has to look up the equal element at its new index.
    root.version++;
    return root.keep();
  }
  list.value = sorted;
  list.epoch = root.epoch;
  list.writeBack();
}
