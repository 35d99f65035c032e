import { failTooDeep } from "../diagnostics/errors.js";
import { areComparable, type Comparer, type Kind, type KindOf } from "../kind.js";
import { isObject, isPrimitive } from "../support/guards.js";
import { MAX_DEPTH } from "../support/limits.js";
import { getOrCreate } from "../support/tables.js";
import type { Type } from "../type.js";

// One comparison serves the whole library, at the three levels of `Comparer.strictness`.

// Remembering a pair of objects costs more than comparing two small ones. So these two numbers say which pairs are
// remembered. They change the time that a comparison takes, and never its result.

/** A cycle leads ever deeper, so it is enough to look for one from this depth on. */
const CYCLES_FROM = 4;
/** A shared part is compared only once, if that takes more than this many steps. */
const FEW_STEPS = 64;

/** For each object, those that it has been paired with. */
type Pairs = Map<object, Set<object>>;

function withPair(known: Pairs | undefined, a: object, b: object): Pairs {
  const pairs: Pairs = known ?? new Map();
  getOrCreate(pairs, a, () => new Set()).add(b);
  return pairs;
}

/** A deep comparison of values that hold no references. It may be used again while those values stay as they are. */
export class Comparison implements Comparer {
  private depth = 0;
  private steps = 0;
  /** The pairs that were found equal, or are being compared. Meeting one of those again ends a cycle. */
  private equal: Pairs | undefined = undefined;
  private unequal: Pairs | undefined = undefined;

  constructor(
    readonly kindOf: KindOf,
    readonly strictness: Comparer["strictness"],
  ) {}

  same(a: unknown, b: unknown, type?: Type): boolean {
    this.steps++;
    if (Object.is(a, b)) return true;
    if (isPrimitive(a) || isPrimitive(b)) return false;
    const kind = this.kindOf(a, type);
    const otherKind = this.kindOf(b, type);
    if (kind === undefined) return this.sameOpaque(a, b);
    if (!areComparable(kind, otherKind)) return false;
    // One is of a subclass of the other. A struct, though, is the same whatever object carries its fields.
    const differsInClass = kind !== otherKind && kind.family !== "fields";
    const differsForHost = differsInClass || type?.coding?.differInRows(a as object, b as object);
    if (differsForHost && this.strictness === "exact") return false;
    return this.sameObjects(kind, a as object, b as object, type);
  }

  /** What has no kind is equal only to itself. */
  protected sameOpaque(_a: unknown, _b: unknown): boolean {
    return false;
  }

  private sameObjects(kind: Kind, a: object, b: object, type: Type | undefined): boolean {
    if (this.equal?.get(a)?.has(b)) return true;
    if (this.unequal?.get(a)?.has(b)) return false;
    if (this.depth >= MAX_DEPTH) failTooDeep();
    if (this.depth >= CYCLES_FROM) this.equal = withPair(this.equal, a, b);
    const { steps } = this;
    this.depth++;
    const isSame = kind.compare(a, b, this, type);
    this.depth--;
    if (!isSame) this.forgetEqual(a, b);
    if (this.steps - steps > FEW_STEPS) this.remember(a, b, isSame);
    return isSame;
  }

  private forgetEqual(a: object, b: object): void {
    // Within a cycle, other pairs have passed for equal on the strength of this one. The next use must not trust them.
    if (this.depth === 0) this.equal = undefined;
    else this.equal?.get(a)?.delete(b);
  }

  private remember(a: object, b: object, isSame: boolean): void {
    if (isSame) this.equal = withPair(this.equal, a, b);
    else this.unequal = withPair(this.unequal, a, b);
  }
}

/** Whether writing `b` over `a` is sure to change nothing. */
export function unchanged(kindOf: KindOf, a: unknown, b: unknown, type?: Type): boolean {
  return isObject(a) ? new Comparison(kindOf, "exact").same(a, b, type) : Object.is(a, b);
}

/** Whether `a` and `b` hold the same data in the same order, as far as can be seen. */
export function looksSame(kindOf: KindOf, a: unknown, b: unknown, type?: Type): boolean {
  return isObject(a) ? new Comparison(kindOf, "ordered").same(a, b, type) : Object.is(a, b);
}

/** Whether `a` and `b` hold the same data, whatever the order of their keys and members. */
export function looselyEqual(kindOf: KindOf, a: unknown, b: unknown, type?: Type): boolean {
  return new Comparison(kindOf, "loose").same(a, b, type);
}
