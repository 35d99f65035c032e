import { failTooDeep, MAX_DEPTH } from "./errors.js";
import { isObject, kindOf, type Type } from "./kind.js";

/** Cycles and shared parts are looked for from this depth on, so that shallow values pay nothing for them. */
const REMEMBER_FROM = 4;

/** One deep comparison of values that hold no references. */
export class Comparison {
  private level = 0;
  private pairs: Map<unknown, Set<unknown>> | undefined;
  /** The comparison decides whether a write can be skipped, so doubt means "different". */
  declare readonly exact: boolean | undefined;
  /** The order of keys counts. */
  declare readonly ordered: boolean | undefined;

  constructor(exact?: boolean, ordered: boolean | undefined = exact) {
    this.exact = exact;
    this.ordered = ordered;
  }

  same(a: unknown, b: unknown, type?: Type): boolean {
    if (Object.is(a, b)) return true;
    const kind = kindOf(a, type);
    const other = kindOf(b, type);
    if (!kind || kind.family !== other?.family || kind.mapParts !== other.mapParts) return false;
    let met: Set<unknown> | undefined;
    if (this.level >= MAX_DEPTH) failTooDeep();
    if (this.level >= REMEMBER_FROM) {
      met = (this.pairs ??= new Map()).get(a) ?? new Set();
      if (met!.has(b)) return true;
      this.pairs.set(a, met!.add(b));
    }
    this.level++;
    const result = kind.compare(a as object, b as object, this, type);
    this.level--;
    if (!result) met?.delete(b);
    return result;
  }
}

/** Whether writing `b` over `a` would change nothing. */
export const unchanged = (a: unknown, b: unknown, type?: Type): boolean =>
  isObject(a) ? new Comparison(true).same(a, b, type) : Object.is(a, b);
