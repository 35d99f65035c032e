import type { Matches } from "../matching/match.js";
import { addTo } from "../support/tables.js";

/** One side's list, and where each element of the base is in it. */
export interface Side {
  readonly items: readonly unknown[];
  readonly indices: Matches;
}

/** The indices of the elements that a side has inserted. */
export function insertionsOf({ items, indices }: Side): number[] {
  const kept = new Set(indices);
  return [...items.keys()].filter((index) => !kept.has(index));
}

/** Stands for the front of the list, where an insertion has no element before it. */
const FRONT = -1;

/**
 * Puts a merged list in order. `survivors` has the elements that both sides kept, by their index in the base. They come
 * in our order if we changed it, and otherwise in theirs. Each insertion stays behind the survivor that it followed,
 * theirs before ours, and what was appended stays at the end. `omitted` has the indices of their insertions that are
 * left out.
 */
export function interleave(
  survivors: ReadonlyMap<number, unknown>,
  ours: Side,
  theirs: Side,
  omitted: ReadonlySet<number>,
): unknown[] {
  const ourLayout = layoutOf(ours, survivors);
  const theirLayout = layoutOf(theirs, survivors, omitted);
  const weReordered = ourLayout.order.some((index, position) => position > 0 && index < ourLayout.order[position - 1]!);
  const insertedAfter = (index: number): unknown[] =>
    (theirLayout.inserted.get(index) ?? []).concat(ourLayout.inserted.get(index) ?? []);
  const { order } = weReordered ? ourLayout : theirLayout;
  const middle = order.flatMap((index) => [survivors.get(index), ...insertedAfter(index)]);
  return [...insertedAfter(FRONT), ...middle, ...theirLayout.appended, ...ourLayout.appended];
}

interface Layout {
  /** The survivors, in the order of this side. */
  readonly order: number[];
  /** By the survivor that they follow. */
  readonly inserted: Map<number, unknown[]>;
  readonly appended: unknown[];
}

function layoutOf(
  { items, indices }: Side,
  survivors: ReadonlyMap<number, unknown>,
  omitted?: ReadonlySet<number>,
): Layout {
  const baseIndexAt = new Map(indices.map((position, index) => [position, index]));
  const lastKept = items.findLastIndex((_, position) => baseIndexAt.has(position));
  const order: number[] = [];
  const inserted = new Map<number, unknown[]>();
  const appended: unknown[] = [];
  items.forEach((item, position) => {
    if (omitted?.has(position)) return;
    const index = baseIndexAt.get(position);
    if (position > lastKept) appended.push(item);
    else if (index === undefined) addTo(inserted, order.at(-1) ?? FRONT, item);
    else if (survivors.has(index)) order.push(index);
  });
  return { order, inserted, appended };
}
