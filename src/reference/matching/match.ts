import type { KindOf } from "../kind.js";
import { isObject, isPrimitive } from "../support/guards.js";
import { addTo } from "../support/tables.js";
import type { Type } from "../type.js";
import { type Numbering, Recognizer } from "./fingerprint.js";
import { reverseOf } from "./order.js";
import type { Provenance, Source } from "./record.js";

/** For each index of a list, the index of that element in a later version of the list, if it is still there. */
export type Matches = (number | undefined)[];

/** Gives the key of an element. */
export type Identify = (element: unknown) => unknown;

export interface MatchOptions {
  readonly kindOf: KindOf;
  /** For that `kindOf`, if the caller has other lists to match too. */
  readonly recognizer?: Recognizer;
  /** The type of the elements. */
  readonly type: Type | undefined;
  readonly identify: Identify | undefined;
  /** Whether an element that differs may be taken for an edit of the one that stood there. Not so in a Set. */
  readonly byPosition: boolean;
  /** What is known of how one list was made out of the other. */
  readonly edits?: Provenance | undefined;
}

/** The `key` of a list type. */
export function keyOfElements(type: Type | undefined): Identify | undefined {
  return (type as { identify?: Identify } | undefined)?.identify;
}

/**
 * Says which row is which: finds each element of `before` in `after`. The surest evidence goes first. That is what was
 * recorded, then the key, then identity, equal content and `id`, and last a guess by shared fields and position.
 */
export function matchElements(before: readonly unknown[], after: readonly unknown[], options: MatchOptions): Matches {
  const { identify, edits, byPosition } = options;
  const takesEditsBack = before !== after && edits?.originOf(before) === after;
  if (takesEditsBack) return reverseOf(matchElements(after, before, options), before.length);

  const matcher = new Matcher(before, after, options);
  const sources = edits?.sourcesOf(after, before) ?? [];
  if (edits !== undefined) matcher.matchRecorded(sources, edits);
  if (identify !== undefined) {
    matcher.matchBy(objectsOnly(identify));
    // What is left with a key was inserted or removed. An element with none, such as null, can only be compared.
    matcher.matchEquals((item) => !isObject(item) || identify(item) === undefined);
    return matcher.matches;
  }
  matcher.matchUnchanged();
  matcher.matchBy(objectsOnly(idOf));
  if (byPosition) matcher.guessEdits((to) => sources[to] !== "inserted");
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
  matcher.matchUnchanged();
  return matcher.matches;
}

/** A primitive field named `id` is taken to tell elements apart, even where the list has no key. */
export function idOf(item: unknown): unknown {
  const id = isObject(item) ? Object.getOwnPropertyDescriptor(item, "id")?.value : undefined;
  return isPrimitive(id) && id !== null ? id : undefined;
}

/** Whether two elements each have an `id`, and not the same one. */
export function differInId(a: unknown, b: unknown): boolean {
  const [first, second] = [idOf(a), idOf(b)];
  return first !== undefined && second !== undefined && !Object.is(first, second);
}

/** A clue that says nothing of primitives. */
function objectsOnly(clue: (item: object) => unknown): (item: unknown) => unknown {
  return (item) => (isObject(item) ? clue(item) : undefined);
}

class Matcher {
  readonly matches: Matches;
  /** The reverse of `matches`. */
  private readonly reverse: Matches;
  private readonly recognizer: Recognizer;

  constructor(
    private readonly before: readonly unknown[],
    private readonly after: readonly unknown[],
    private readonly options: MatchOptions,
  ) {
    this.matches = Array(before.length).fill(undefined);
    this.reverse = Array(after.length).fill(undefined);
    this.recognizer = options.recognizer ?? new Recognizer(options.kindOf);
  }

  private pair(from: number, to: number): void {
    if (this.matches[from] !== undefined || this.reverse[to] !== undefined) return;
    this.matches[from] = to;
    this.reverse[to] = from;
  }

  private areEqual(a: unknown, b: unknown): boolean {
    return this.recognizer.comparison.same(a, b, this.options.type);
  }

  matchRecorded(sources: readonly Source[], edits: Provenance): void {
    sources.forEach((source, to) => {
      if (typeof source === "number" && source < this.before.length) this.pair(source, to);
    });
    this.matchBy(objectsOnly((item) => edits.originOf(item)));
  }

  /** Pairs, in order, the unmatched elements that have the same clue. */
  matchBy(clueOf: (item: unknown) => unknown): void {
    const { before, after } = this;
    const candidates = new Map<unknown, number[]>();
    // Backwards, so that the first candidate is the cheapest to take off its list.
    for (let to = after.length - 1; to >= 0; to--) {
      const clue = this.reverse[to] === undefined ? clueOf(after[to]) : undefined;
      if (clue !== undefined) addTo(candidates, clue, to);
    }
    if (candidates.size === 0) return;
    for (const from of unmatched(this.matches)) {
      const to = candidates.get(clueOf(before[from]))?.pop();
      if (to !== undefined) this.pair(from, to);
    }
  }

  matchEquals(isEligible: (item: unknown) => boolean): void {
    const numberOf = this.recognizer.createNumbering();
    this.matchBy((item) => (isEligible(item) ? numberOf(item, this.options.type) : undefined));
  }

  matchUnchanged(): void {
    this.matchInPlace((a, b) => a === b && isObject(a));
    this.matchBy(objectsOnly((item) => item));
    this.matchInPlace((a, b) => this.areEqual(a, b));
    this.matchEquals(() => true);
  }

  /** Of several equal elements, each keeps its index if the length is the same, and else its distance from an end. */
  private matchInPlace(areEqual: (a: unknown, b: unknown) => boolean): void {
    const { before, after } = this;
    const pairIfEqual = (from: number, to: number): boolean => {
      const isEqual = this.matches[from] === to || areEqual(before[from], after[to]);
      if (isEqual) this.pair(from, to);
      return isEqual;
    };
    if (before.length === after.length) {
      for (let index = 0; index < before.length; index++) {
        if (this.matches[index] === undefined) pairIfEqual(index, index);
      }
      return;
    }
    const shorter = Math.min(before.length, after.length);
    let front = 0;
    while (front < shorter && pairIfEqual(front, front)) front++;
    let back = 1;
    while (front + back <= shorter && pairIfEqual(before.length - back, after.length - back)) back++;
  }

  /** What is left between the same two neighbours in both lists was probably edited. */
  guessEdits(mayBeEdit: (to: number) => boolean): void {
    for (const { gone, come: arrivals } of this.gaps()) {
      const come = arrivals.filter(mayBeEdit);
      this.matchByFields(gone, come);
      const stillGone = gone.filter((from) => this.matches[from] === undefined);
      const stillCome = come.filter((to) => this.reverse[to] === undefined);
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
    const arrivals = gapsOf(this.reverse, (to) => to);
    const departures = [...gapsOf(this.matches, (from) => this.matches[from]!)];
    return departures.map(([neighbour, gone]) => ({ gone, come: arrivals.get(neighbour) ?? [] }));
  }

  /** Pairs each element with the one that shares most of the fields which only the two of them have. */
  private matchByFields(gone: number[], come: number[]): void {
    if (come.length === 0) return;
    const numberOf = this.recognizer.createNumbering();
    const goneByField = this.indexFields(this.before, gone, numberOf);
    const votes = new Map<number, number[]>();
    for (const [field, holders] of this.indexFields(this.after, come, numberOf)) {
      const formerHolders = goneByField.get(field);
      if (holders.length === 1 && formerHolders?.length === 1) addTo(votes, formerHolders[0]!, holders[0]!);
    }
    const favourites = [...votes].map(([from, choices]) => ({ from, ...commonest(choices) }));
    for (const { from, item } of favourites.toSorted((a, b) => b.count - a.count)) this.pairAsEdit(from, item);
  }

  /** The indices of the elements that have each field, by its name and content. */
  private indexFields(list: readonly unknown[], indices: number[], numberOf: Numbering): Map<string, number[]> {
    const { kindOf, type } = this.options;
    const holders = new Map<string, number[]>();
    for (const index of indices) {
      const item = list[index] as object;
      const kind = kindOf(item, type);
      for (const key of kind?.keys(item).filter(isPrimitive) ?? []) {
        const content = numberOf(kind!.getPart(item, key), type?.part?.(key));
        addTo(holders, `${String(key)}=${content}`, index);
      }
    }
    return holders;
  }

  private pairAsEdit(from: number, to: number): void {
    if (!differInId(this.before[from], this.after[to])) this.pair(from, to);
  }
}

function unmatched(matches: Matches): number[] {
  const indices: number[] = [];
  matches.forEach((match, index) => {
    if (match === undefined) indices.push(index);
  });
  return indices;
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
