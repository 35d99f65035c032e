import type { Matches } from "./match.js";

/** For each index of the later list, which has `length` elements: the index of that element in the earlier one. */
export function reverseOf(matches: Matches, length = 0): Matches {
  const reverse: Matches = Array(length).fill(undefined);
  matches.forEach((to, from) => {
    if (to !== undefined) reverse[to] = from;
  });
  return reverse;
}

/** The most elements that can be said to have stayed while the others moved, by their indices in the earlier list. */
export function longestInOrder(matches: Matches): number[] {
  // For each length of run, the element that ends such a run soonest. Each element links to the one before it.
  const ends: number[] = [];
  const links: Matches = Array(matches.length);
  matches.forEach((to, from) => {
    if (to === undefined) return;
    // Most lists are nearly in order, and then the longest run goes on.
    const extendsLongest = ends.length > 0 && matches[ends.at(-1)!]! < to;
    let high = ends.length;
    let low = extendsLongest ? high : 0;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (matches[ends[middle]!]! < to) low = middle + 1;
      else high = middle;
    }
    links[from] = ends[low - 1];
    ends[low] = from;
  });
  const run: number[] = [];
  for (let from = ends.at(-1); from !== undefined; from = links[from]) run.push(from);
  return run.toReversed();
}

/**
 * The elements that have moved, by their indices in the earlier list. One that `wasTakenOut` has, unless it is back where
 * it was. Of the others, as few as possible are taken to have.
 */
export function movedElements(matches: Matches, wasTakenOut: (to: number) => boolean): Set<number> {
  const order = reverseOf(matches).filter((from) => from !== undefined);
  if (order.every((from, position) => position === 0 || order[position - 1]! < from)) return new Set();
  const stayed = new Set(longestInOrder(matches.map((to) => (to === undefined || wasTakenOut(to) ? undefined : to))));
  const inTheirGaps = uncrossed(order, (from) => stayed.has(from));
  const moved = new Set(order);
  for (const from of uncrossed(inTheirGaps, () => true)) moved.delete(from);
  return moved;
}

/** The numbers in `order` that have no greater landmark before them, and no smaller one after them. */
function uncrossed(order: number[], isLandmark: (from: number) => boolean): number[] {
  const ceilings = Array<number>(order.length + 1).fill(Infinity);
  for (let position = order.length - 1; position >= 0; position--) {
    const from = order[position]!;
    ceilings[position] = Math.min(ceilings[position + 1]!, isLandmark(from) ? from : Infinity);
  }
  let floor = -1;
  return order.filter((from, position) => {
    if (isLandmark(from)) floor = Math.max(floor, from);
    return floor <= from && from <= ceilings[position]!;
  });
}
