import { fail, formatValue } from "../reference/errors.js";
import { mutate } from "../reference/mutate.js";
import { muted } from "../reference/observation.js";
import { present, proxyOf } from "../reference/proxy.js";
import { type Implementation, pinned } from "../valuetype/method.js";
import { admit, assertLength, blanks, duplicate, extractRange, reorder, replaceRange } from "./edits.js";
import type { List } from "./elements.js";
import { toPosition } from "./indices.js";

// The operations that change a list, each expressed as one edit.

export function setElement(list: List, index: number, source: unknown): void {
  const items = admit(list, [source], index);
  const { length } = list.prepare(index);
  if (index < length) return replaceRange(list, index, 1, items);
  assertLength(list, index + 1);
  replaceRange(list, length, 0, blanks(list, index - length).concat(items));
}

export function deleteElement(list: List, index: number): void {
  if (index < list.prepare(index).length) replaceRange(list, index, 1, blanks(list, 1));
}

export function setLength(list: List, source: unknown): void {
  const wanted = Number(source);
  if (!Number.isInteger(wanted) || wanted < 0) {
    fail("TYPE_MISMATCH", list.place("length"), `must be a whole number, 0 or more, not ${formatValue(source)}.`);
  }
  const { length } = list.prepare("length");
  assertLength(list, wanted);
  replaceRange(
    list,
    Math.min(wanted, length),
    Math.max(length - wanted, 0),
    blanks(list, Math.max(wanted - length, 0)),
  );
}

function insert(list: List, sources: unknown[], atEnd: boolean): number {
  const items = admit(list, sources, atEnd ? undefined : 0);
  const { length } = list.prepare();
  replaceRange(list, atEnd ? length : 0, 0, items);
  return length + items.length;
}

function removeOne(list: List, atEnd: boolean): unknown {
  const { length } = list.prepare();
  return extractRange(list, atEnd ? Math.max(length - 1, 0) : 0, Math.min(length, 1), [])[0];
}

function byText(a: unknown, b: unknown): number {
  const [left, right] = [`${a as string}`, `${b as string}`];
  return left < right ? -1 : left > right ? 1 : 0;
}

function sort(list: List, compare: ((a: unknown, b: unknown) => number) | undefined): void {
  // Throws the engine's own error for a comparator that is not a function.
  [].toSorted(compare);
  const elements = list.prepare();
  const { root } = list;
  const keys = compare ? elements.map((element, index) => present(list, index, element)) : elements;
  const indices = [...elements.keys()];
  const order = indices.filter((index) => keys[index] !== undefined);
  muted(root, () => pinned(root, () => order.sort((a, b) => (compare ?? byText)(keys[a], keys[b]))));
  // As on a plain array, undefined goes last, and holes after that.
  const blank = indices.filter((index) => keys[index] === undefined);
  const sorted = order.concat(blank.toSorted((a, b) => Number(b in keys) - Number(a in keys)));
  // A comparator that wrote has made the list dirty. Whatever it added stays at the end.
  const { length } = root.flag.dirty ? list.prepare() : list.synced();
  while (sorted.length < length) sorted.push(sorted.length);
  reorder(list, sorted.length === length ? sorted : sorted.filter((index) => index < length));
}

/** A method that returns its list. */
function chained(edit: Implementation<unknown[]>): Implementation<unknown[]> {
  return (list, args, native) => {
    mutate(list, (target) => edit(target, args, native));
    return proxyOf(list);
  };
}

export const mutators: Record<string, Implementation<unknown[]>> = {
  push: (list, sources) => mutate(list, (target) => insert(target, sources, true)),
  unshift: (list, sources) => mutate(list, (target) => insert(target, sources, false)),
  pop: (list) => mutate(list, (target) => removeOne(target, true)),
  shift: (list) => mutate(list, (target) => removeOne(target, false)),
  splice: (list, args) =>
    mutate(list, (target) => {
      const items = admit(target, args.slice(2), toPosition(args[0], target.value.length, 0));
      const { length } = target.prepare();
      const start = toPosition(args[0], length, 0);
      const wanted = args.length === 1 ? length : Math.max(Math.trunc(Number(args[1])) || 0, 0);
      return extractRange(target, start, Math.min(wanted, length - start), items);
    }),
  sort: /* @__PURE__ */ chained((list, [compare]) => sort(list, compare)),
  reverse: /* @__PURE__ */ chained((list) => reorder(list, [...list.prepare().keys()].toReversed())),
  fill: /* @__PURE__ */ chained((list, [source, from, to]) => {
    const [item] = admit(list, [source], 0);
    const { length } = list.prepare();
    const start = toPosition(from, length, 0);
    const count = Math.max(toPosition(to, length, length) - start, 0);
    replaceRange(
      list,
      start,
      count,
      Array.from({ length: count }, () => duplicate(list, item)),
    );
  }),
  copyWithin: /* @__PURE__ */ chained((list, [at, from, to]) => {
    const elements = list.prepare();
    const start = toPosition(at, elements.length, 0);
    const first = toPosition(from, elements.length, 0);
    const range = elements
      .slice(first, toPosition(to, elements.length, elements.length))
      .slice(0, elements.length - start);
    // A held element that is overwritten and also copied has moved.
    const items = range.map((element, offset) => {
      const held = list.children?.get(first + offset);
      return held?.synced() === element ? (held ?? element) : duplicate(list, element);
    });
    replaceRange(list, start, items.length, items);
  }),
};
