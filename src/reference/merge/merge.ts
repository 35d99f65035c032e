import { areComparable, type Kind, type KindOf } from "../kind.js";
import { matchEqualElements } from "../matching/match.js";
import { RemadeObjects } from "../matching/remade.js";
import { isObject } from "../support/guards.js";
import type { Type } from "../type.js";
import { looksSame, unchanged } from "../values/compare.js";
import { isHugeAndSparse } from "../values/sparse.js";
import { ListMerge } from "./lists.js";
import type { MergeOptions, Sides } from "./options.js";

/**
 * The three-way merge: carries the changes from `base` to `ours` over to `theirs`. Where both sides changed one leaf,
 * ours wins. It edits none of the three, and the result shares whatever it can with them.
 */
export function merge(base: unknown, ours: unknown, theirs: unknown, options: MergeOptions): unknown {
  const { kindOf } = new RemadeObjects(base, theirs, options);
  return new Merge(options, kindOf).values({ base, ours, theirs }, options.type);
}

/** Stands for the part at a key that one side does not have. */
const ABSENT = Symbol("absent");

/** The merge of one object of ours. */
interface Visit extends Sides<object> {
  isOpen: boolean;
  result: unknown;
  /** The copy of `ours` that becomes the result. A cycle needs it before it has been filled. */
  copy: object | undefined;
}

class Merge {
  private readonly path: unknown[] = [];
  /** By the object of ours. Meeting one again closes a cycle, or finds a shared part merged already. */
  private readonly visits = new Map<unknown, Visit>();

  /** `kindForMatching` serves to find the parts of the base again in theirs. */
  constructor(
    private readonly options: MergeOptions,
    private readonly kindForMatching: KindOf,
  ) {}

  values(sides: Sides, type: Type | undefined): unknown {
    const result = this.choose(sides, type);
    this.options.onMerged?.(sides, result);
    return result;
  }

  private choose(sides: Sides, type: Type | undefined): unknown {
    const { base, ours, theirs } = sides;
    const { kindOf } = this.options;
    if (looksSame(kindOf, base, theirs, type)) return ours;
    if (Object.is(base, ours) || this.options.isUntouched?.(ours)) return theirs;
    const kind = kindOf(ours, type);
    if (kind === undefined || !areComparable(kind, kindOf(base, type))) return ours;
    if (areComparable(kind, kindOf(theirs, type))) return this.visit(kind, sides as Sides<object>, type);
    if (looksSame(kindOf, base, ours, type)) return theirs;
    if (this.wasAssigned(sides)) return ours;
    this.options.onDropped([...this.path]);
    return theirs;
  }

  private visit(kind: Kind, sides: Sides<object>, type: Type | undefined): unknown {
    const earlier = this.visits.get(sides.ours);
    if (earlier?.isOpen) return this.copyFor(kind, earlier);
    if (earlier?.base === sides.base && earlier.theirs === sides.theirs) return earlier.result;
    const visit: Visit = { ...sides, isOpen: true, result: undefined, copy: undefined };
    this.visits.set(sides.ours, visit);
    visit.result = this.objects(kind, visit, type);
    visit.isOpen = false;
    return visit.result;
  }

  private copyFor(kind: Kind, visit: Visit): object {
    visit.copy ??= kind.copy(visit.ours, this.options.owner);
    return visit.copy;
  }

  private part(key: unknown, sides: Sides, type: Type | undefined): unknown {
    this.path.push(key);
    const merged = this.values(sides, type?.part?.(key));
    this.path.pop();
    return merged;
  }

  /** Whether we are known to have put `ours` in its place whole, rather than to have edited what was there. */
  private wasAssigned({ base, ours }: Sides): boolean {
    const { origins } = this.options;
    return origins !== undefined && origins.get(ours as object) !== base;
  }

  private objects(kind: Kind, visit: Visit, type: Type | undefined): unknown {
    if (kind.container === undefined) return this.leaves(kind, visit, type);
    // The elements of a huge sparse list can only be found by their indices.
    const isSparse = [visit.base, visit.ours, visit.theirs].some(isHugeAndSparse);
    if (kind.keyedBy === "key" || isSparse) {
      const theirs = this.withKeysOfBase(kind, visit);
      const keys = new Set([...kind.keys(visit.base), ...kind.keys(theirs)]);
      return this.byKey(kind, visit, theirs, [...keys], type);
    }
    const copy = this.copyFor(kind, visit);
    const lists = new ListMerge(kind, visit, type, this.options, {
      kindForMatching: this.kindForMatching,
      mergeElement: (index, sides) => this.part(index, sides, type),
      dropEdit: (index) => this.options.onDropped([...this.path, index]),
    });
    lists.fill(copy);
    return copy;
  }

  /** Dates, typed arrays and instances. */
  private leaves(kind: Kind, visit: Visit, type: Type | undefined): unknown {
    const { base, ours, theirs } = visit;
    const { kindOf } = this.options;
    if (unchanged(kindOf, base, ours, type)) return theirs;
    if (this.wasAssigned(visit)) return looksSame(kindOf, base, ours, type) ? theirs : ours;
    return this.byKey(kind, visit, theirs, kind.leaf?.mergeableKeys(base, ours, theirs) ?? [], type);
  }

  /** A getter that copies a Map copies its keys too. Each is put back as the equal key of the base. */
  private withKeysOfBase(kind: Kind, { base, theirs }: Visit): object {
    const objectKeysOnlyIn = (value: object, other: object): unknown[] =>
      kind.keys(value).filter((key) => isObject(key) && !kind.has(other, key));
    const gone = objectKeysOnlyIn(base, theirs);
    if (gone.length === 0) return theirs;
    const come = objectKeysOnlyIn(theirs, base);
    const matching = { kindOf: this.kindForMatching, type: undefined, identify: undefined, byPosition: false };
    const copy = kind.copy(theirs);
    matchEqualElements(gone, come, matching).forEach((to, from) => {
      if (to === undefined) return;
      kind.setPart(copy, gone[from], kind.getPart(theirs, come[to]));
      kind.container!.removePart(copy, come[to]);
    });
    return copy;
  }

  private byKey(kind: Kind, visit: Visit, theirs: object, keys: readonly unknown[], type?: Type): object {
    const { base, ours } = visit;
    const { owner } = this.options;
    const partOf = (value: object, key: unknown): unknown =>
      kind.has(value, key) ? kind.getPart(value, key, owner) : ABSENT;
    // All is read before anything is set, because the accessors of an instance may overlap.
    const changes = keys.flatMap((key) => {
      const sides = { base: partOf(base, key), ours: partOf(ours, key), theirs: partOf(theirs, key) };
      const part = this.part(key, sides, type);
      return Object.is(part, sides.ours) ? [] : [{ key, part }];
    });
    if (changes.length === 0) return ours;
    const copy = this.copyFor(kind, visit);
    for (const { key, part } of changes) {
      if (part === ABSENT) kind.container?.removePart(copy, key);
      else kind.setPart(copy, key, part);
    }
    return copy;
  }
}
