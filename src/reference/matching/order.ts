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
export function longestInOrder(matches: Matches): Set<number> {
  // For each length of run, the element that ends such a run soonest. Each element links to the one before it.
  const ends: number[] = [];
  const links: Matches = [];
  matches.forEach((to, from) => {
    if (to === undefined) return;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (matches[ends[middle]!]! < to) low = middle + 1;
      else high = middle;
    }
    links[from] = ends[low - 1];
    ends[low] = from;
  });
  const run = new Set<number>();
  for (let from = ends.at(-1); from !== undefined; from = links[from]) run.add(from);
  return run;
}
