import type { KindOf } from "../kind.js";
import { isObject, isPrimitive } from "../support/guards.js";
import { addTo } from "../support/tables.js";
import type { Type } from "../type.js";
import { looselyEqual } from "../values/compare.js";
import { Fingerprints } from "./fingerprint.js";
import type { Origins } from "./origins.js";

/** For each index of a list, the index of that element in a later version of the list, if it is still there. */
export type Matches = (number | undefined)[];

/** Gives the key of an element. */
export type Identify = (element: unknown) => unknown;

export interface MatchOptions {
  readonly kindOf: KindOf;
  /** The type of the elements. */
  readonly type: Type | undefined;
  readonly identify: Identify | undefined;
  /** Whether an element that differs may be taken for an edit of the one that stood there. Not so in a Set. */
  readonly byPosition: boolean;
  /** For the elements of the later list. */
  readonly origins?: Origins | undefined;
}

/** The `key` of a list type. */
export function keyOfElements(type: Type | undefined): Identify | undefined {
  return (type as { identify?: Identify } | undefined)?.identify;
}

/** Finds each element of `before` in `after`, in time near linear. The surest evidence is used first. */
export function matchElements(before: readonly unknown[], after: readonly unknown[], options: MatchOptions): Matches {
  const { identify, origins, byPosition } = options;
  const matcher = new Matcher(before, after, options);
  if (origins !== undefined) matcher.matchBy(objectsOnly((item) => origins.get(item) ?? item));
  if (identify !== undefined) {
    matcher.matchBy(objectsOnly(identify));
    // What is left with a key was inserted or removed. An element with none, such as null, can only be compared.
    matcher.matchEquals((item) => !isObject(item) || identify(item) === undefined);
    return matcher.matches;
  }
  matcher.matchUnchanged();
  matcher.matchBy(objectsOnly(idOf));
  if (byPosition) matcher.matchEdits();
  return matcher.matches;
}

/**
 * Finds each element of `before` in what a setter has made of that list. A setter may number or lay out its rows by
 * their positions, so the fields that two rows share prove nothing, and only equal elements count as having moved.
 */
export function matchAfterSetter(
  before: readonly unknown[],
  after: readonly unknown[],
  options: MatchOptions,
): Matches {
  const matcher = new Matcher(before, after, options);
  matcher.matchUnchanged();
  // A row that the setter altered may have come to equal its neighbour. So in a list of the same length the rows keep
  // their indices, unless every row is found or one of the very same objects has moved.
  const areAllFound = !matcher.matches.includes(undefined);
  const hasMovedObject = matcher.matches.some(
    (to, from) => to !== undefined && to !== from && isObject(before[from]) && before[from] === after[to],
  );
  if (before.length === after.length && !areAllFound && !hasMovedObject) return [...before.keys()];
  matcher.matchGapsByPosition();
  return matcher.matches;
}

/** Pairs the elements of two lists that are equal, and no others. */
export function matchEqualElements(
  before: readonly unknown[],
  after: readonly unknown[],
  options: MatchOptions,
): Matches {
  const matcher = new Matcher(before, after, options);
  matcher.matchEquals(() => true);
  return matcher.matches;
}

/** A primitive field named `id` is taken to tell elements apart, even where the list has no key. */
export function idOf(item: unknown): unknown {
  const id = isObject(item) ? Object.getOwnPropertyDescriptor(item, "id")?.value : undefined;
  return isPrimitive(id) && id !== null ? id : undefined;
}

/** A clue that says nothing of primitives. */
function objectsOnly(clue: (item: object) => unknown): (item: unknown) => unknown {
  return (item) => (isObject(item) ? clue(item) : undefined);
}

/** How many elements with one clue are tried, so that many that only look alike do not take quadratic time. */
const MAX_CANDIDATES = 16;

class Matcher {
  readonly matches: Matches;
  /** The reverse of `matches`. */
  private readonly sources: Matches;
  private readonly fingerprints: Fingerprints;

  constructor(
    private readonly before: readonly unknown[],
    private readonly after: readonly unknown[],
    private readonly options: MatchOptions,
  ) {
    this.matches = Array.from(before, () => undefined);
    this.sources = Array.from(after, () => undefined);
    this.fingerprints = new Fingerprints(options.kindOf);
  }

  private pair(from: number, to: number): void {
    if (this.matches[from] !== undefined || this.sources[to] !== undefined) return;
    this.matches[from] = to;
    this.sources[to] = from;
  }

  private areEqual(a: unknown, b: unknown): boolean {
    return looselyEqual(this.options.kindOf, a, b, this.options.type);
  }

  /** Pairs, in order, the unmatched elements that have the same clue. */
  matchBy(clueOf: (item: unknown) => unknown, confirm?: (a: unknown, b: unknown) => boolean): void {
    const { before, after } = this;
    const candidates = new Map<unknown, number[]>();
    // Backwards, so that the first candidate is the cheapest to take off its list.
    for (const to of unmatched(this.sources).toReversed()) addTo(candidates, clueOf(after[to]), to);
    candidates.delete(undefined);
    if (candidates.size === 0) return;
    for (const from of unmatched(this.matches)) {
      const group = candidates.get(clueOf(before[from])) ?? [];
      const start = Math.max(group.length - MAX_CANDIDATES, 0);
      const found = group.slice(start).findLastIndex((to) => confirm?.(before[from], after[to]) ?? true);
      if (found >= 0) this.pair(from, group.splice(start + found, 1)[0]!);
    }
  }

  matchEquals(isEligible: (item: unknown) => boolean): void {
    const clueOf = (item: unknown): unknown =>
      isEligible(item) ? this.fingerprints.of(item, this.options.type) : undefined;
    this.matchBy(clueOf, (a, b) => this.areEqual(a, b));
  }

  matchUnchanged(): void {
    this.matchBy(objectsOnly((item) => item));
    this.matchEqualsInPlace();
    this.matchEquals(() => true);
  }

  /** Of several equal elements, each keeps its index if the length is the same, and else its distance from an end. */
  private matchEqualsInPlace(): void {
    const { before, after } = this;
    const pairIfEqual = (from: number, to: number): boolean => {
      const isEqual = this.matches[from] === to || this.areEqual(before[from], after[to]);
      if (isEqual) this.pair(from, to);
      return isEqual;
    };
    if (before.length === after.length) {
      for (const index of unmatched(this.matches)) pairIfEqual(index, index);
      return;
    }
    const shorter = Math.min(before.length, after.length);
    let front = 0;
    while (front < shorter && pairIfEqual(front, front)) front++;
    let back = 1;
    while (front + back <= shorter && pairIfEqual(before.length - back, after.length - back)) back++;
  }

  /** What is left between the same two neighbours in both lists was probably edited. */
  matchEdits(): void {
    for (const { gone, come } of this.gaps()) {
      this.matchByFields(gone, come);
      const stillGone = gone.filter((from) => this.matches[from] === undefined);
      const stillCome = come.filter((to) => this.sources[to] === undefined);
      if (stillGone.length !== stillCome.length) continue;
      stillGone.forEach((from, position) => this.pairAsEdit(from, stillCome[position]!));
    }
  }

  matchGapsByPosition(): void {
    for (const { gone, come } of this.gaps()) {
      if (gone.length === come.length) gone.forEach((from, position) => this.pair(from, come[position]!));
    }
  }

  /** The unmatched indices of both lists that follow the same matched element. */
  private gaps(): { gone: number[]; come: number[] }[] {
    const arrivals = gapsOf(this.sources, (to) => to);
    const departures = [...gapsOf(this.matches, (from) => this.matches[from]!)];
    return departures.map(([neighbour, gone]) => ({ gone, come: arrivals.get(neighbour) ?? [] }));
  }

  /** Pairs each element with the one that shares most of the fields which only the two of them have. */
  private matchByFields(gone: number[], come: number[]): void {
    if (come.length === 0) return;
    const goneByField = this.indexFields(this.before, gone);
    const votes = new Map<number, number[]>();
    for (const [field, holders] of this.indexFields(this.after, come)) {
      const formerHolders = goneByField.get(field);
      if (holders.length === 1 && formerHolders?.length === 1) addTo(votes, formerHolders[0]!, holders[0]!);
    }
    const favourites = [...votes].map(([from, choices]) => ({ from, ...commonest(choices) }));
    for (const { from, item } of favourites.toSorted((a, b) => b.count - a.count)) this.pairAsEdit(from, item);
  }

  /** The indices of the elements that have each field, by its name and content. */
  private indexFields(list: readonly unknown[], indices: number[]): Map<string, number[]> {
    const { kindOf, type } = this.options;
    const holders = new Map<string, number[]>();
    for (const index of indices) {
      const item = list[index] as object;
      const kind = kindOf(item, type);
      for (const key of kind?.keys(item).filter(isPrimitive) ?? []) {
        const content = this.fingerprints.of(kind!.getPart(item, key), type?.part?.(key));
        addTo(holders, `${String(key)}=${content}`, index);
      }
    }
    return holders;
  }

  private pairAsEdit(from: number, to: number): void {
    const [oldId, newId] = [idOf(this.before[from]), idOf(this.after[to])];
    const isAnotherElement = oldId !== undefined && newId !== undefined && !Object.is(oldId, newId);
    if (!isAnotherElement) this.pair(from, to);
  }
}

function unmatched(matches: Matches): number[] {
  return [...matches.keys()].filter((index) => matches[index] === undefined);
}

/** The runs of unmatched indices, each by the index in the later list of the matched element before it. */
function gapsOf(matches: Matches, laterIndexOf: (index: number) => number): Map<number, number[]> {
  const gaps = new Map<number, number[]>();
  let neighbour = -1;
  matches.forEach((match, index) => {
    if (match === undefined) addTo(gaps, neighbour, index);
    else neighbour = laterIndexOf(index);
  });
  return gaps;
}

function commonest(items: number[]): { item: number; count: number } {
  const counts = new Map<number, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  const [item, count] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  return { item, count };
}
