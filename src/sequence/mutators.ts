import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { muted } from "../reference/observer.js";
import { present, proxyOf } from "../reference/proxy.js";
import type { Anything } from "../reference/support/guards.js";
import { MAX_LENGTH } from "../reference/support/limits.js";
import { mutate } from "../reference/write/mutate.js";
import type { Implementation } from "../valuetype/kinds/method.js";
import { admitItems, blanks, duplicate, reorder, replaceRange } from "./edits.js";
import { toPosition, toWhole } from "./indices.js";
import type { List } from "./list.js";
import { sliceOf } from "./raw.js";

// The operations that change a list, each expressed as one edit.

function assertLength(list: List, length: number): void {
  if (length <= MAX_LENGTH || length <= list.value.length) return;
  fail(
    "LIMIT",
    list.place(),
    `cannot grow to ${length} elements; the limit is ${MAX_LENGTH}. For sparse data use a Map.`,
  );
}

export function setElement(list: List, index: number, source: unknown): void {
  const items = admitItems(list, [source], index);
  const { length } = list.beginWrite(index);
  if (index < length) return replaceRange(list, index, 1, items);
  assertLength(list, index + 1);
  replaceRange(list, length, 0, blanks(list, index - length).concat(items));
}

export function deleteElement(list: List, index: number): void {
  if (index < list.beginWrite(index).length) replaceRange(list, index, 1, blanks(list, 1));
}

export function setLength(list: List, source: unknown): void {
  const wanted = Number(source);
  if (!Number.isInteger(wanted) || wanted < 0) failTakes(list.place("length"), "a whole number, 0 or more", source);
  const { length } = list.beginWrite("length");
  assertLength(list, wanted);
  if (wanted < length) replaceRange(list, wanted, length - wanted, []);
  else replaceRange(list, length, 0, blanks(list, wanted - length));
}

/** Inserts at `position`, which may lie beyond the end. Returns the new length. */
function insert(list: List, position: number, sources: unknown[]): number {
  const items = admitItems(list, sources, Math.min(position, list.value.length));
  const { length } = list.beginWrite();
  replaceRange(list, Math.min(position, length), 0, items);
  return length + items.length;
}

/** Returns the removed elements. Those that are values come back as detached references. */
function spliceList(list: List, position: number | undefined, count: number, sources: unknown[]): unknown[] {
  const items = admitItems(list, sources, toPosition(position, list.value.length, 0));
  const elements = list.beginWrite();
  const start = toPosition(position, elements.length, 0);
  const end = start + Math.max(count, 0);
  const removed = sliceOf(elements, start, end).map((element, offset) => present(list, start + offset, element));
  replaceRange(list, start, removed.length, items);
  return removed;
}

function byText(a: unknown, b: unknown): number {
  const [left, right] = [`${a as string}`, `${b as string}`];
  if (left === right) return 0;
  return left < right ? -1 : 1;
}

function sort(list: List, compare: ((a: unknown, b: unknown) => number) | undefined): void {
  // Throws the engine's own error for a comparator that is not a function.
  [].toSorted(compare);
  const elements = sliceOf(list.beginWrite());
  const { root } = list;
  const { version } = root;
  const shown = compare === undefined ? elements : elements.map((element, index) => present(list, index, element));
  const indices = [...elements.keys()];
  const defined = indices.filter((index) => shown[index] !== undefined);
  const compareAt = (a: number, b: number): number => (compare ?? byText)(shown[a], shown[b]);
  muted(root, () => root.onLastRead(() => defined.sort(compareAt)));
  // As on a plain array, undefined goes last, and holes after that.
  const blank = indices.filter((index) => shown[index] === undefined);
  const order = defined.concat(blank.toSorted((a, b) => Number(b in shown) - Number(a in shown)));

  // A comparator may have written, which ends the write that was begun above. Whatever it added stays at the end.
  const isUndisturbed = root.version === version && root.write !== undefined;
  const { length } = isUndisturbed ? elements : list.beginWrite();
  while (order.length < length) order.push(order.length);
  const stillThere = order.filter((index) => index < length);
  reorder(list, stillThere);
}

function fill(list: List, source: unknown, ...range: unknown[]): void {
  const [from, to] = range.slice(0, 2).map(toWhole);
  const [item] = admitItems(list, [source], 0);
  const { length } = list.beginWrite();
  const start = toPosition(from, length, 0);
  const count = Math.max(toPosition(to, length, length) - start, 0);
  const items = Array.from({ length: count }, () => duplicate(list, item));
  replaceRange(list, start, count, items);
}

function copyWithin(list: List, ...positions: unknown[]): void {
  const [at, from, to] = positions.slice(0, 3).map(toWhole);
  const elements = list.beginWrite();
  const { length } = elements;
  const start = toPosition(at, length, 0);
  const first = toPosition(from, length, 0);
  const copied = sliceOf(elements, first, toPosition(to, length, length)).slice(0, length - start);
  // A held element that is overwritten and also copied has moved.
  const items = copied.map((element, offset) => {
    const held = list.children?.get(first + offset);
    return held !== undefined && held.synced() === element ? held : duplicate(list, element);
  });
  replaceRange(list, start, items.length, items);
}

/** A method that returns its list. */
function chained(edit: (list: List, ...args: Anything[]) => void): Implementation<unknown[]> {
  return (list, args) => {
    mutate(list, (target) => edit(target, ...args));
    return proxyOf(list);
  };
}

export const mutators: Record<string, Implementation<unknown[]>> = {
  push: (list, sources) => mutate(list, (target) => insert(target, Infinity, sources)),
  unshift: (list, sources) => mutate(list, (target) => insert(target, 0, sources)),
  pop: (list) => mutate(list, (target) => spliceList(target, -1, 1, [])[0]),
  shift: (list) => mutate(list, (target) => spliceList(target, 0, 1, [])[0]),
  splice(list, args) {
    const position = toWhole(args[0]);
    const count = args.length === 1 ? Infinity : (toWhole(args[1]) ?? 0);
    return mutate(list, (target) => spliceList(target, position, count, args.slice(2)));
  },
  sort: /* @__PURE__ */ chained(sort),
  reverse: /* @__PURE__ */ chained((list) => reorder(list, [...Array(list.beginWrite().length).keys()].toReversed())),
  fill: /* @__PURE__ */ chained(fill),
  copyWithin: /* @__PURE__ */ chained(copyWithin),
};
