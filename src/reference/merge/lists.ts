import { areComparable, type Kind, type KindOf } from "../kind.js";
import {
  type Identify,
  idOf,
  keyOfElements,
  matchElements,
  matchEqualElements,
  type MatchOptions,
} from "../matching/match.js";
import { isFunction, isObject } from "../support/guards.js";
import type { Type } from "../type.js";
import { looksSame, looselyEqual } from "../values/compare.js";
import { insertionsOf, interleave, type Side } from "./interleave.js";
import type { MergeOptions, Sides } from "./options.js";

/** What the merge of a list needs from the merge of the whole value. Each `index` is one in our list. */
interface Whole {
  readonly kindForMatching: KindOf;
  mergeElement(index: number, sides: Sides): unknown;
  dropEdit(index: number): void;
}

/** Stands for a hole, which is matched and moved as any element is. */
const HOLE = Symbol("hole");

function itemsOf(value: object): unknown[] {
  if (!Array.isArray(value)) return Array.from(value as Iterable<unknown>);
  return Array.from(value, (item, index) => (index in value ? item : HOLE));
}

/** Whether unrelated rows often have this part in common, as they do `done: false`. */
function isCommonplace(part: unknown): boolean {
  return Array.isArray(part) ? part.length === 0 : !part || part === true;
}

/** Whether `stored` is what a host that keeps JSON makes of `value`, as it makes a text of a date. */
function isSerialised(value: unknown, stored: unknown): boolean {
  const toJSON = isObject(value) ? (value as { toJSON?: unknown }).toJSON : undefined;
  return isFunction(toJSON) && toJSON.call(value) === stored;
}

/** The merge of one list or Set. */
export class ListMerge {
  private readonly matching: MatchOptions;
  /** If so, an element of ours that is not known to come from the base is known to be new. */
  private readonly isSpliced: boolean;
  private readonly base: unknown[];
  private readonly ours: Side;
  private readonly theirs: Side;

  constructor(
    private readonly kind: Kind,
    sides: Sides<object>,
    type: Type | undefined,
    private readonly options: MergeOptions,
    private readonly whole: Whole,
  ) {
    const { kindOf, origins } = options;
    const byPosition = kind.keyedBy === "index";
    this.matching = { kindOf, type: type?.part?.(0), identify: keyOfElements(type), byPosition };
    this.isSpliced = options.wasSpliced?.(sides.base, sides.ours) ?? false;
    this.base = itemsOf(sides.base);
    this.ours = this.sideOf(sides.ours, { ...this.matching, origins, byPosition: byPosition && !this.isSpliced });
    this.theirs = this.sideOf(sides.theirs, { ...this.matching, kindOf: whole.kindForMatching });
  }

  private sideOf(list: object, matching: MatchOptions): Side {
    const items = itemsOf(list);
    return { items, indices: matchElements(this.base, items, matching) };
  }

  /** Puts the merged elements in `copy`. */
  fill(copy: object): void {
    const survivors = this.mergeElements();
    const items = interleave(survivors, this.ours, this.theirs, new Set(this.theirTwins()));
    this.kind.container!.setItems!(copy, items);
    items.forEach((item, index) => {
      if (item === HOLE) Reflect.deleteProperty(copy, index);
    });
  }

  /** Returns the elements that both sides kept, by their index in the base. */
  private mergeElements(): Map<number, unknown> {
    const { ours, theirs } = this;
    const survivors = new Map<number, unknown>();
    this.base.forEach((base, index) => {
      const [ourIndex, theirIndex] = [ours.indices[index], theirs.indices[index]];
      if (ourIndex === undefined && theirIndex === undefined) return;
      if (ourIndex === undefined) return this.removedByUs(index, theirs.items[theirIndex!]);
      if (theirIndex === undefined) return this.removedByThem(index, ourIndex);
      const sides = { base, ours: ours.items[ourIndex], theirs: theirs.items[theirIndex] };
      survivors.set(index, this.whole.mergeElement(ourIndex, sides));
    });
    return survivors;
  }

  /** Their edit goes with the element. What they put in its place is no edit, and counts as an insertion. */
  private removedByUs(index: number, theirs: unknown): void {
    const base = this.base[index];
    const isRemade = looselyEqual(this.whole.kindForMatching, base, theirs, this.matching.type);
    const isSameElement = isRemade || isSerialised(base, theirs) || this.resembles(base, theirs);
    if (!isSameElement) this.theirs.indices[index] = undefined;
  }

  /** Likewise, but an edit of ours that goes with the element is reported. */
  private removedByThem(index: number, ourIndex: number): void {
    const { kindOf, isUntouched } = this.options;
    const [base, ours] = [this.base[index], this.ours.items[ourIndex]];
    if (Object.is(base, ours) || isUntouched?.(ours)) return;
    if (!this.isOurVersionOf(base, ours)) this.ours.indices[index] = undefined;
    else if (!looksSame(kindOf, base, ours, this.matching.type)) this.whole.dropEdit(ourIndex);
  }

  private isOurVersionOf(base: unknown, ours: unknown): boolean {
    if (isObject(ours) && this.options.origins?.get(ours) === base) return true;
    return !this.isSpliced && this.resembles(base, ours);
  }

  /** Whether more than its position says that `later` is the element `base`. */
  private resembles(base: unknown, later: unknown): boolean {
    const { kindOf, type, identify } = this.matching;
    if (looksSame(kindOf, base, later, type)) return true;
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

  /** Where both sides brought in one key, or one member of a Set, ours stands. These are the indices of theirs. */
  private theirTwins(): number[] {
    if (this.kind.keyedBy === "member") return this.twinsByContent();
    return this.matching.identify === undefined ? [] : this.twinsByKey(this.matching.identify);
  }

  private twinsByContent(): number[] {
    const { ours, theirs } = this;
    const added = (side: Side): unknown[] => insertionsOf(side).map((index) => side.items[index]);
    const twins = matchEqualElements(added(theirs), added(ours), this.matching);
    return insertionsOf(theirs).filter((_, position) => twins[position] !== undefined);
  }

  private twinsByKey(identify: Identify): number[] {
    const { base, ours, theirs } = this;
    const keyOf = (item: unknown): unknown => (isObject(item) ? identify(item) : undefined);
    const removedByThem = new Set(ours.indices.filter((_, index) => theirs.indices[index] === undefined));
    const newKeys = new Set(ours.items.filter((_, index) => !removedByThem.has(index)).map(keyOf));
    for (const key of [undefined, ...base.map(keyOf)]) newKeys.delete(key);
    return insertionsOf(theirs).filter((index) => newKeys.has(keyOf(theirs.items[index])));
  }
}
