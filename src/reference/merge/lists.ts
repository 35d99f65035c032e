import type { DropCause } from "../diagnostics/errors.js";
import { areComparable, type Kind } from "../kind.js";
import { Fingerprints, keysToLookAt } from "../matching/fingerprint.js";
import {
  type Identify,
  idOf,
  keyOfElements,
  matchElements,
  matchEqualElements,
  type MatchOptions,
} from "../matching/match.js";
import { longestInOrder } from "../matching/order.js";
import type { Source } from "../matching/record.js";
import type { RemadeObjects } from "../matching/remade.js";
import { isFunction, isObject } from "../support/guards.js";
import { addTo } from "../support/tables.js";
import type { Type } from "../type.js";
import { looksSame, looselyEqual } from "../values/compare.js";
import { insertionsOf, interleave, type Side } from "./interleave.js";
import type { MergeOptions, Row, Sides } from "./options.js";

/** Whether unrelated rows often have this part in common, as they do `done: false`. */
function isCommonplace(part: unknown): boolean {
  return Array.isArray(part) ? part.length === 0 : !part || part === true;
}

/** Whether `stored` is what a host that keeps JSON makes of `value`, as it makes a text of a date. */
function isSerialised(value: unknown, stored: unknown): boolean {
  const toJSON = isObject(value) ? (value as { toJSON?: unknown }).toJSON : undefined;
  return isFunction(toJSON) && toJSON.call(value) === stored;
}

/** Works out which rows a merged list or Set has, and in what order. It does not merge what is in them. */
export class ListMerge {
  /** Our edits that cannot be kept. Each has its index in our list, or in the base if we removed it. */
  readonly dropped: { readonly index: number; readonly cause: DropCause }[] = [];
  private readonly matching: MatchOptions;
  /** What was recorded of our rows. */
  private readonly sources: readonly Source[];
  private readonly base: readonly unknown[];
  private readonly ours: Side;
  private readonly theirs: Side;

  constructor(
    private readonly kind: Kind,
    { base, ours, theirs }: Sides<readonly unknown[]>,
    type: Type | undefined,
    private readonly options: MergeOptions,
    private readonly remade: RemadeObjects,
  ) {
    const { kindOf, edits, theirEdits } = options;
    const byPosition = kind.keyedBy === "index";
    this.matching = { kindOf, type: type?.part?.(0), identify: keyOfElements(type), byPosition };
    this.sources = edits?.sourcesOf(ours, base) ?? [];
    this.base = base;
    this.ours = this.sideOf(ours, { ...this.matching, edits });
    this.theirs = this.sideOf(theirs, { ...this.matching, kindOf: remade.kindOf, edits: theirEdits });
  }

  private sideOf(items: readonly unknown[], matching: MatchOptions): Side {
    return { items, indices: matchElements(this.base, items, matching), omitted: new Set() };
  }

  rows(): Row[] {
    const { base, ours, theirs } = this;
    const doubtful = this.doubtfulRemovals();
    for (let index = 0; index < base.length; index++) {
      const [ourIndex, theirIndex] = [ours.indices[index], theirs.indices[index]];
      if (doubtful.has(index)) this.dropRemoval(index);
      else if (ourIndex === undefined && theirIndex !== undefined) this.removedByUs(index, theirs.items[theirIndex]);
      else if (ourIndex !== undefined && theirIndex === undefined) this.removedByThem(index, ourIndex);
    }
    this.omitTwins();
    return interleave(ours, theirs, this.movedRows());
  }

  // Removals

  /** Their edit goes with the element. What they put in its place is no edit, and counts as an insertion. */
  private removedByUs(index: number, theirs: unknown): void {
    const base = this.base[index];
    const isRemade = looselyEqual(this.remade.kindOf, base, theirs, this.matching.type);
    const isKnown = isObject(theirs) && this.options.theirEdits?.originOf(theirs) === base;
    const isSameElement = isRemade || isKnown || isSerialised(base, theirs) || this.resembles(base, theirs);
    if (!isSameElement) this.theirs.indices[index] = undefined;
  }

  /** Likewise, but an edit of ours that goes with the element is reported. */
  private removedByThem(index: number, ourIndex: number): void {
    const { kindOf, edits, isUntouched } = this.options;
    const [base, ours] = [this.base[index], this.ours.items[ourIndex]];
    if (isUntouched?.(ours) || looksSame(kindOf, base, ours, this.matching.type)) return;
    const isRecorded = this.sources[ourIndex] === index || (isObject(ours) && edits?.originOf(ours) === base);
    if (isRecorded || this.resembles(base, ours)) this.dropped.push({ index: ourIndex, cause: "removed" });
    else this.ours.indices[index] = undefined;
  }

  /** Whether more than its position says that `later` is the element `base`. */
  private resembles(base: unknown, later: unknown): boolean {
    const { kindOf, type, identify } = this.matching;
    const kind = kindOf(base, type);
    if (kind === undefined || !areComparable(kind, kindOf(later, type))) return false;
    if (identify !== undefined) return true;
    if (idOf(base) !== undefined && idOf(base) === idOf(later)) return true;
    return keysToLookAt(kind, base as object).some((key) => {
      const part = kind.getPart(base as object, key);
      if (isCommonplace(part) || !kind.has(later as object, key)) return false;
      return looksSame(kindOf, part, kind.getPart(later as object, key), type?.part?.(key));
    });
  }

  /** Opaque objects that look alike are told apart only by their order, and that fails once their number changes. */
  private doubtfulRemovals(): Set<number> {
    const { base, ours, theirs, remade, matching } = this;
    const isRemoved = (index: number): boolean => ours.indices[index] === undefined;
    const isOpaque = (index: number): boolean =>
      isObject(base[index]) && remade.hidesContent(base[index], matching.type);
    const removals = [...ours.indices.keys()].filter((index) => isRemoved(index) && isOpaque(index));
    if (removals.length === 0) return new Set();

    const prints = new Fingerprints(remade.kindOf);
    const lookOf = (item: unknown): number => prints.of(item, matching.type);
    const [before, after] = [indicesBy(base, lookOf), indicesBy(theirs.items, lookOf)];
    const doubtfulLooks = [...before].filter(([look, alike]) => {
      const count = after.get(look)?.length ?? 0;
      const noneShouldStay = count < alike.length && alike.every(isRemoved);
      return count > 0 && count !== alike.length && !noneShouldStay;
    });
    const looks = new Set(doubtfulLooks.map(([look]) => look));
    return new Set(removals.filter((index) => looks.has(lookOf(base[index]))));
  }

  private dropRemoval(index: number): void {
    this.theirs.indices[index] = undefined;
    this.dropped.push({ index, cause: "alike" });
  }

  // Insertions

  /** Where both sides brought in one key, or one member of a Set, it is there once. */
  private omitTwins(): void {
    const [winner, loser] = this.options.yields ? [this.theirs, this.ours] : [this.ours, this.theirs];
    const { identify } = this.matching;
    let twins: number[] = [];
    if (this.kind.keyedBy === "member") twins = this.twinsByContent(winner, loser);
    else if (identify !== undefined) twins = this.twinsByKey(winner, loser, identify);
    for (const index of twins) loser.omitted.add(index);
  }

  private twinsByContent(winner: Side, loser: Side): number[] {
    const added = (side: Side): unknown[] => insertionsOf(side).map((index) => side.items[index]);
    const twins = matchEqualElements(added(loser), added(winner), this.matching);
    return insertionsOf(loser).filter((_, position) => twins[position] !== undefined);
  }

  private twinsByKey(winner: Side, loser: Side, identify: Identify): number[] {
    const keyOf = (item: unknown): unknown => (isObject(item) ? identify(item) : undefined);
    const removedByLoser = new Set(winner.indices.filter((_, index) => loser.indices[index] === undefined));
    const newKeys = new Set(Array.from(winner.items, keyOf).filter((_, index) => !removedByLoser.has(index)));
    for (const key of [undefined, ...Array.from(this.base, keyOf)]) newKeys.delete(key);
    return insertionsOf(loser).filter((index) => newKeys.has(keyOf(loser.items[index])));
  }

  // Moves

  /** The rows that take their place from our list, by their indices in the base. */
  private movedRows(): Set<number> {
    const moved = movesOf(this.ours, this.sources);
    if (this.options.yields) for (const index of movesOf(this.theirs, [])) moved.delete(index);
    return moved;
  }
}

/** A row that was taken out and put back has moved. Of the others, as few as possible are taken to have. */
function movesOf({ indices }: Side, sources: readonly Source[]): Set<number> {
  const kept = indices.filter((index) => index !== undefined);
  const isInOrder = kept.every((index, position) => position === 0 || kept[position - 1]! < index);
  if (isInOrder) return new Set();
  const stayed = longestInOrder(indices.map((to) => (to !== undefined && sources[to] === "inserted" ? undefined : to)));
  return new Set([...indices.keys()].filter((from) => indices[from] !== undefined && !stayed.has(from)));
}

function indicesBy(items: readonly unknown[], clueOf: (item: unknown) => number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let index = 0; index < items.length; index++) addTo(groups, clueOf(items[index]), index);
  return groups;
}
