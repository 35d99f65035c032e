import type { DropCause } from "../diagnostics/errors.js";
import { areComparable, type Kind } from "../kind.js";
import {
  type Identify,
  idOf,
  keyOfElements,
  matchElements,
  matchEqualElements,
  type MatchOptions,
} from "../matching/match.js";
import { movedElements } from "../matching/order.js";
import type { Source } from "../matching/record.js";
import type { RemadeObjects } from "../matching/remade.js";
import { isObject } from "../support/guards.js";
import { addTo } from "../support/tables.js";
import type { Type } from "../type.js";
import { looksSame } from "../values/compare.js";
import { insertionsOf, interleave, type Side } from "./interleave.js";
import type { MergeOptions, Row, Sides } from "./options.js";

/** Whether unrelated rows often have this part in common, as they do `done: false`. */
function isCommonplace(part: unknown): boolean {
  return Array.isArray(part) ? part.length === 0 : !part || part === true;
}

/** Whether `stored` is what a host that keeps JSON makes of `value`, as it makes a text of a date. */
function isSerialised(value: unknown, stored: unknown): boolean {
  if (!isObject(value) || isObject(stored)) return false;
  try {
    return "toJSON" in value && JSON.stringify(value) === JSON.stringify(stored);
  } catch {
    // A base may hold a mere picture of an instance, on which its methods fail.
    return false;
  }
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
    const byContent = { ...this.matching, kindOf: remade.kindOf, recognizer: remade.recognizer };
    this.ours = this.sideOf(ours, { ...byContent, edits });
    this.theirs = this.sideOf(theirs, { ...byContent, edits: theirEdits });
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
    const isRemade = this.remade.recognizer.comparison.same(base, theirs, this.matching.type);
    const isKnown = isObject(theirs) && this.options.theirEdits?.originOf(theirs) === base;
    const isSameElement = isRemade || isKnown || isSerialised(base, theirs) || this.resembles(base, theirs);
    if (!isSameElement) this.theirs.indices[index] = undefined;
  }

  /** Likewise, but an edit of ours that goes with the element is reported. */
  private removedByThem(index: number, ourIndex: number): void {
    const { edits, isUntouched } = this.options;
    const { remade, sources, matching } = this;
    const [base, ours] = [this.base[index], this.ours.items[ourIndex]];
    if (Object.is(base, ours) || isUntouched?.(ours)) return;
    const isRecorded = sources[ourIndex] === index || (isObject(ours) && edits?.originOf(ours) === base);
    // A file that we added may only look like the one that they removed.
    const mayBeNew = !isRecorded && sources[ourIndex] === "inserted" && remade.hidesContent(ours, matching.type);
    if (!mayBeNew && looksSame(remade.kindOf, base, ours, matching.type)) return;
    if (isRecorded || this.resembles(base, ours)) this.dropped.push({ index: ourIndex, cause: "removed" });
    else this.ours.indices[index] = undefined;
  }

  /** Whether more than its position says that `later` is the element `base`. */
  private resembles(base: unknown, later: unknown): boolean {
    const { kindOf } = this.remade;
    const { type, identify } = this.matching;
    const kind = kindOf(base, type);
    if (kind === undefined || !areComparable(kind, kindOf(later, type))) return false;
    if (identify !== undefined) return true;
    if (idOf(base) !== undefined && idOf(base) === idOf(later)) return true;
    return kind.keys(base as object).some((key) => {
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

    const numberOf = remade.recognizer.createNumbering();
    const lookOf = (item: unknown): number => numberOf(item, matching.type);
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
    // Two new rows may have one `id` by accident, but an undo must not bring back a row that is back already.
    const identify = this.matching.identify ?? (this.options.yields ? idOf : undefined);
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
    const moved = movedElements(this.ours.indices, (index) => this.sources[index] === "inserted");
    if (!this.options.yields) return moved;
    for (const index of movedElements(this.theirs.indices, () => false)) moved.delete(index);
    return moved;
  }
}

function indicesBy(items: readonly unknown[], clueOf: (item: unknown) => number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let index = 0; index < items.length; index++) addTo(groups, clueOf(items[index]), index);
  return groups;
}
