import type { KindOf } from "../kind.js";
import { isObject } from "../support/guards.js";
import { looksSame } from "../values/compare.js";
import { partsOf } from "../values/parts.js";
import type { Sides } from "./options.js";

/** Notes, during one merge, which objects stand for which, so that the next merge can still tell our edits apart. */
export class Lineage {
  /** For objects of the result: the object of ours that each takes the place of. */
  readonly predecessors: Map<object, object> = new Map();
  /** For objects of the base: the object of theirs that each has become. */
  readonly counterparts: Map<object, object> = new Map();

  /** `originOf` gives the object of the base that an object of ours was made from, or else that object itself. */
  constructor(
    private readonly kindOf: KindOf,
    private readonly originOf: (ours: object) => object,
  ) {}

  /** Give it to the merge as `onMerged`. */
  note({ base, ours, theirs }: Sides, result: unknown): void {
    if (isObject(result) && isObject(ours)) this.predecessors.set(result, ours);
    if (!isObject(base) || !isObject(theirs)) return;
    const theyLeftIt = result === ours && looksSame(this.kindOf, base, theirs);
    if (theyLeftIt) this.pairAlike(base, theirs);
    else this.counterparts.set(base, theirs);
  }

  /** The object of theirs that an object of the result is an edit or a copy of, if it is one. */
  originInTheirs(merged: object): object | undefined {
    return this.counterparts.get(this.originOf(this.predecessors.get(merged) ?? merged));
  }

  /** Pairs each object in `base` with the one at the same place in `theirs`, which looks the same. */
  private pairAlike(base: object, theirs: object): void {
    if (this.counterparts.has(base)) return;
    this.counterparts.set(base, theirs);
    const others = this.innerObjectsOf(theirs);
    this.innerObjectsOf(base).forEach((part, position) => this.pairAlike(part, others[position]!));
  }

  private innerObjectsOf(value: object): object[] {
    const kind = this.kindOf(value);
    const parts = kind === undefined ? [] : partsOf(kind, value);
    return parts.map(({ part }) => part).filter(isObject);
  }
}
