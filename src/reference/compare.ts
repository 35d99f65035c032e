import { failTooDeep, MAX_DEPTH } from "./errors.js";
import { isObject, type KindOf, type Type } from "./kind.js";

/** Cycles and shared parts are looked for from this depth on, so that shallow values pay nothing for them. */
const REMEMBER_FROM = 4;

/** One deep comparison of values that hold no references. */
export class Comparison {
  private depth = 0;
  private pairs: Map<object, Set<object>> | undefined = undefined;

  /** An `exact` comparison decides whether a write can be skipped, so doubt means "different". An `ordered` one counts the order of keys. */
  constructor(
    readonly kindOf: KindOf,
    readonly exact: boolean,
    readonly ordered: boolean = exact,
  ) {}

  same(a: unknown, b: unknown, type?: Type): boolean {
    if (Object.is(a, b)) return true;
    if (!isObject(a) || !isObject(b)) return false;
    const kind = this.kindOf(a, type);
    const other = this.kindOf(b, type);
    if (kind === undefined || kind.family !== other?.family || kind.mapParts !== other.mapParts) return false;
    let met: Set<object> | undefined;
    if (this.depth >= REMEMBER_FROM) {
      if (this.depth >= MAX_DEPTH) failTooDeep(["The value"]);
      met = (this.pairs ??= new Map()).get(a);
      if (met?.has(b)) return true;
      this.pairs.set(a, (met ??= new Set()).add(b));
    }
    this.depth++;
    const result = kind.equals(kind.surface?.(a) ?? a, other.surface?.(b) ?? b, this, type);
    this.depth--;
    if (!result) met?.delete(b);
    return result;
  }
}

/** Whether writing `b` over `a` would change nothing. */
export function unchanged(a: unknown, b: unknown, kindOf: KindOf, type?: Type): boolean {
  // `Object.is`, spelt out because this is on every write and the engine does not inline it.
  if (a === b) return a !== 0 || Object.is(a, b);
  return isObject(a) ? isObject(b) && new Comparison(kindOf, true).same(a, b, type) : a !== a && b !== b;
}
