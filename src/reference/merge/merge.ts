import { areComparable, type Kind } from "../kind.js";
import { matchEqualElements } from "../matching/match.js";
import { RemadeObjects } from "../matching/remade.js";
import { isObject } from "../support/guards.js";
import { addTo } from "../support/tables.js";
import type { Type } from "../type.js";
import { looksSame, unchanged } from "../values/compare.js";
import { isSparse } from "../values/sparse.js";
import { ListMerge } from "./lists.js";
import type { MergeOptions, Sides } from "./options.js";
import { canMergeByIndex, failToMergeSparse, mergedLength } from "./sparse-lists.js";

/**
 * The three-way merge: carries the changes from `base` to `ours` over to `theirs`. Where both sides changed one leaf,
 * ours wins. It edits none of the three, and what we left alone is taken from theirs as it is.
 */
export function merge(base: unknown, ours: unknown, theirs: unknown, options: MergeOptions): unknown {
  const remade = options.remade ?? new RemadeObjects(base, theirs, options);
  return run(new Merge(options, remade).values({ base, ours, theirs }, options.type));
}

/** The merge of one place. It yields the merge of a part, and is given the result. */
type Task<Result = unknown> = Generator<Task, Result, unknown>;

/** Keeps a stack of its own, because the engine's has no room for a value that is nested to the limit. */
function run(task: Task): unknown {
  const tasks = [task];
  let result: unknown;
  while (tasks.length > 0) {
    const step = tasks.at(-1)!.next(result);
    result = step.value;
    if (step.done) tasks.pop();
    else tasks.push(step.value);
  }
  return result;
}

/** Stands for the part at a key that one side does not have, and for a hole. */
const ABSENT = Symbol("absent");

/** The merge of one object of ours. */
interface Visit extends Sides<object> {
  /** Undefined while its parts are being merged. */
  result: object | undefined;
  /** The copy of `ours` that becomes the result. A cycle needs it before it has been filled. */
  copy: object | undefined;
}

class Merge {
  private readonly path: unknown[] = [];
  /** By the object of ours. Meeting one again closes a cycle, or finds a shared part merged already. */
  private readonly visits = new Map<unknown, Visit[]>();

  constructor(
    private readonly options: MergeOptions,
    private readonly remade: RemadeObjects,
  ) {}

  *values(sides: Sides, type: Type | undefined): Task {
    const { base, ours, theirs } = sides;
    const { kindOf, yields } = this.options;
    if (this.isLeftAlone(sides)) return theirs;
    const kind = kindOf(ours, type);
    const mayBeEdit = kind !== undefined && areComparable(kind, kindOf(base, type));
    if (mayBeEdit && areComparable(kind, kindOf(theirs, type))) {
      return yield this.visit(kind, sides as Sides<object>, type);
    }
    if (looksSame(this.remade.kindOf, base, theirs, type)) return ours;
    if (yields || looksSame(this.remade.kindOf, base, ours, type)) return theirs;
    if (!mayBeEdit || this.wasAssigned(sides)) return ours;
    this.options.onDropped([...this.path], "removed");
    return theirs;
  }

  /** Whether ours has nothing to add to theirs. An object that both have was edited in place. */
  private isLeftAlone({ base, ours, theirs }: Sides): boolean {
    return Object.is(base, ours) || Object.is(ours, theirs) || this.options.isUntouched?.(ours) === true;
  }

  /** Whether we are known to have put `ours` in its place whole, rather than to have edited what was there. */
  private wasAssigned({ base, ours }: Sides): boolean {
    const { edits } = this.options;
    return edits !== undefined && edits.originOf(ours as object) !== base;
  }

  private *part(key: unknown, sides: Sides, type: Type | undefined): Task {
    this.path.push(key);
    const merged = yield this.values(sides, type?.part?.(key));
    this.path.pop();
    return merged;
  }

  private *visit(kind: Kind, sides: Sides<object>, type: Type | undefined): Task<object> {
    const isSameVisit = ({ base, theirs }: Visit): boolean => base === sides.base && theirs === sides.theirs;
    const earlier = this.visits.get(sides.ours)?.findLast((visit) => visit.result === undefined || isSameVisit(visit));
    if (earlier !== undefined) return earlier.result ?? this.copyFor(kind, earlier);
    const visit: Visit = { ...sides, result: undefined, copy: undefined };
    addTo(this.visits, sides.ours, visit);
    visit.result = yield* this.objects(kind, visit, type);
    this.options.onMerged?.(visit.result, sides);
    return visit.result;
  }

  private copyFor(kind: Kind, visit: Visit): object {
    visit.copy ??= kind.copy(visit.ours, this.options.owner);
    return visit.copy;
  }

  private *objects(kind: Kind, visit: Visit, type: Type | undefined): Task<object> {
    const { base, ours, theirs } = visit;
    if (isBestKeptWhole(kind, ours, type) && looksSame(this.remade.kindOf, base, theirs, type)) return ours;
    if (kind.container === undefined) return yield* this.leaves(kind, visit, type);
    if (kind.keyedBy === "key") return yield* this.entries(kind, visit, type);
    if ([base, ours, theirs].some(isSparse)) return yield* this.sparseLists(kind, visit, type);
    return yield* this.lists(kind, visit, type);
  }

  /** Dates, typed arrays and instances. */
  private *leaves(kind: Kind, visit: Visit, type: Type | undefined): Task<object> {
    const { base, ours, theirs } = visit;
    const { kindOf, yields } = this.options;
    if (unchanged(kindOf, base, ours, type)) return theirs;
    const wasAssigned = this.wasAssigned(visit);
    // An instance that we edited may hide the edit. One that we assigned, a URL or a file is what it looks like.
    const goesByLooks = wasAssigned || this.remade.kindOf(ours, type) !== kind;
    if (goesByLooks && looksSame(this.remade.kindOf, base, ours, type)) return theirs;
    const keys = wasAssigned ? [] : (kind.leaf?.mergeableKeys(base, ours, theirs) ?? []);
    if (keys.length > 0) return yield* this.byKey(kind, visit, theirs, keys, type);
    return yields ? theirs : ours;
  }

  private entries(kind: Kind, visit: Visit, type: Type | undefined): Task<object> {
    const theirs = this.withKeysOfBase(kind, visit);
    return this.byKey(kind, visit, theirs, new Set([...kind.keys(visit.base), ...kind.keys(theirs)]), type);
  }

  /** A getter that copies a Map copies its keys too. Each is put back as the equal key of the base. */
  private withKeysOfBase(kind: Kind, { base, theirs }: Visit): object {
    const objectKeysOnlyIn = (value: object, other: object): unknown[] =>
      kind.keys(value).filter((key) => isObject(key) && !kind.has(other, key));
    const gone = objectKeysOnlyIn(base, theirs);
    if (gone.length === 0) return theirs;
    const come = objectKeysOnlyIn(theirs, base);
    const matching = { kindOf: this.remade.kindOf, type: undefined, identify: undefined, byPosition: false };
    const copy = kind.copy(theirs);
    matchEqualElements(gone, come, matching).forEach((to, from) => {
      if (to === undefined) return;
      kind.setPart(copy, gone[from], kind.getPart(theirs, come[to]));
      kind.container!.removePart(copy, come[to]);
    });
    return copy;
  }

  private *byKey(kind: Kind, visit: Visit, theirs: object, keys: Iterable<unknown>, type?: Type): Task<object> {
    const { base, ours } = visit;
    const { owner } = this.options;
    const partOf = (value: object, key: unknown): unknown =>
      kind.has(value, key) ? kind.getPart(value, key, owner) : ABSENT;
    // All is read before anything is set, because the accessors of an instance may overlap.
    const changes: { key: unknown; part: unknown }[] = [];
    for (const key of keys) {
      const sides = { base: partOf(base, key), ours: partOf(ours, key), theirs: partOf(theirs, key) };
      const part = this.isLeftAlone(sides) ? sides.theirs : yield this.part(key, sides, type);
      if (!Object.is(part, sides.ours)) changes.push({ key, part });
    }
    if (changes.length === 0) return ours;
    const copy = this.copyFor(kind, visit);
    for (const { key, part } of changes) {
      if (part !== ABSENT) kind.setPart(copy, key, part);
      else if (kind.container === undefined) Reflect.deleteProperty(copy, key as PropertyKey);
      else kind.container.removePart(copy, key);
    }
    return copy;
  }

  /** Lists and Sets. */
  private *lists(kind: Kind, visit: Visit, type: Type | undefined): Task<object> {
    const itemsOf = (value: object): readonly unknown[] => (Array.isArray(value) ? value : kind.keys(value));
    const [base, ours, theirs] = [itemsOf(visit.base), itemsOf(visit.ours), itemsOf(visit.theirs)];
    const lists = new ListMerge(kind, { base, ours, theirs }, type, this.options, this.remade);
    const rows = lists.rows();
    for (const { index, cause } of lists.dropped) this.options.onDropped([...this.path, index], cause);

    const items = Array<unknown>(rows.length);
    for (const [index, row] of rows.entries()) {
      const sides = { base: itemAt(base, row.base), ours: itemAt(ours, row.ours), theirs: itemAt(theirs, row.theirs) };
      const item = this.isLeftAlone(sides) ? sides.theirs : yield this.part(row.ours, sides, type);
      if (item !== ABSENT) items[index] = item;
    }
    const copy = this.copyFor(kind, visit);
    kind.container!.setItems!(copy, items);
    if (kind.keyedBy === "index") this.options.onList?.(copy, visit, rows);
    return copy;
  }

  private *sparseLists(kind: Kind, visit: Visit, type: Type | undefined): Task<object> {
    const lists = visit as Sides<object> as Sides<unknown[]>;
    if (!canMergeByIndex(kind, lists, type, this.options)) {
      failToMergeSparse([...(this.options.place ?? ["The value"]), ...this.path]);
    }
    yield* this.entries(kind, visit, type);
    const copy = this.copyFor(kind, visit) as unknown[];
    copy.length = mergedLength(kind, copy, lists);
    return copy;
  }
}

/**
 * What they have not changed is merged all the same, so that the record of its parts counts from theirs. That does not
 * pay for a list with no such parts, and the parts of an instance may have setters that run code.
 */
function isBestKeptWhole(kind: Kind, ours: object, type: Type | undefined): boolean {
  if (kind.container === undefined || kind.inPlace !== undefined) return true;
  if (!Array.isArray(ours) || type?.coding !== undefined) return false;
  return isSparse(ours) || !Array.prototype.some.call(ours, isObject);
}

function itemAt(items: readonly unknown[], index: number | undefined): unknown {
  return index !== undefined && index in items ? items[index] : ABSENT;
}
