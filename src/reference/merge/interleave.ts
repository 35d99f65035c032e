import type { Matches } from "../matching/match.js";
import { reverseOf } from "../matching/order.js";
import { addTo } from "../support/tables.js";
import type { Row } from "./options.js";

/** One side's list. */
export interface Side {
  readonly items: readonly unknown[];
  /** Where each row of the base is in it. */
  readonly indices: Matches;
  /** The indices of its insertions that are left out, because the other side has made them too. */
  readonly omitted: Set<number>;
}

/** The indices of the elements that a side has inserted. */
export function insertionsOf({ items, indices }: Side): number[] {
  return reverseOf(indices, items.length).flatMap((source, index) => (source === undefined ? [index] : []));
}

/** Stands for the front of the list, where a row has none before it. */
const FRONT = -1;

/**
 * Puts the rows of a merged list in order. A survivor is a row of the base that both sides kept, and is known by its
 * index there. Those that we `moved` go behind the survivor that they follow in our list, and the rest keep their order
 * in theirs. Each insertion stays behind the survivor that it followed, theirs before ours, and what was appended stays
 * at the end.
 */
export function interleave(ours: Side, theirs: Side, moved: ReadonlySet<number>): Row[] {
  const ourLayout = layoutOf(ours, theirs);
  const theirLayout = layoutOf(theirs, ours);
  const rows: Row[] = [];
  const addInsertions = (after: number | "end"): void => {
    for (const at of theirLayout.inserted.get(after) ?? []) rows.push({ base: undefined, ours: undefined, theirs: at });
    for (const at of ourLayout.inserted.get(after) ?? []) rows.push({ base: undefined, ours: at, theirs: undefined });
  };
  addInsertions(FRONT);
  for (const base of withMoves(theirLayout.survivors, ourLayout.survivors, moved)) {
    rows.push({ base, ours: ours.indices[base], theirs: theirs.indices[base] });
    addInsertions(base);
  }
  addInsertions("end");
  return rows;
}

function withMoves(theirOrder: number[], ourOrder: number[], moved: ReadonlySet<number>): number[] {
  if (moved.size === 0) return theirOrder;
  const followers = new Map<number, number[]>();
  let leader = FRONT;
  for (const survivor of ourOrder) {
    if (moved.has(survivor)) addTo(followers, leader, survivor);
    else leader = survivor;
  }
  const unmoved = theirOrder.filter((survivor) => !moved.has(survivor));
  const behindFront = unmoved.flatMap((survivor) => [survivor, ...(followers.get(survivor) ?? [])]);
  return [...(followers.get(FRONT) ?? []), ...behindFront];
}

interface Layout {
  /** In the order of this side. */
  readonly survivors: number[];
  /** The indices of its insertions, by the survivor that they follow. */
  readonly inserted: Map<number | "end", number[]>;
}

function layoutOf(side: Side, other: Side): Layout {
  const sources = reverseOf(side.indices, side.items.length);
  const lastKept = sources.findLastIndex((source) => source !== undefined);
  const layout: Layout = { survivors: [], inserted: new Map() };
  sources.forEach((source, index) => {
    if (side.omitted.has(index)) return;
    if (index > lastKept) addTo(layout.inserted, "end", index);
    else if (source === undefined) addTo(layout.inserted, layout.survivors.at(-1) ?? FRONT, index);
    else if (other.indices[source] !== undefined) layout.survivors.push(source);
  });
  return layout;
}
