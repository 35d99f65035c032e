import { type Comparer, isInstanceKind, type Kind } from "../../reference/kind.js";
import type { Name } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { Comparison } from "../../reference/values/compare.js";
import { isWritable } from "../reflection.js";
import { Look, TEXT } from "./look.js";
import { hidesState, shownBy } from "./plainness.js";

/** A comparison that takes each instance for what it shows. */
class ComparisonOfLooks extends Comparison {
  private readonly look = new Look(this.kindOf);
  /** An object is opened once, so that a cycle is met again as the same pair. */
  private readonly views = new Map<object, object>();

  /** Two instances that show nothing are not alike. */
  areAlike(a: object, b: object): boolean {
    try {
      return !showsNothing(this.viewOf(a)) && super.same(this.viewOf(a), this.viewOf(b));
    } finally {
      this.look.close();
    }
  }

  override same(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    const [kind, otherKind] = [this.look.kindAt(a), this.look.kindAt(b)];
    if (kind === undefined || otherKind === undefined) return false;
    if (kind.family !== otherKind.family) return false;
    const isInDoubt = this.strictness === "exact" && isInstanceKind(kind) && hidesState(a as object);
    return !isInDoubt && super.same(this.viewOf(a as object), this.viewOf(b as object));
  }

  private viewOf(object: object): object {
    return getOrCreate(this.views, object, () => this.open(object, this.kindOf(object)!));
  }

  private open(object: object, kind: Kind): object {
    if (kind.family === "fields") {
      const shown: [Name, unknown][] = [];
      this.look.open(object, shownBy(object), (name, part) => shown.push([name, part]));
      // A snapshot has as fields what its instance has as accessors, so the order of the names must not count.
      if (isInstanceKind(kind)) shown.sort(([a], [b]) => (String(a) < String(b) ? -1 : 1));
      return new Map(shown);
    }
    // The look has to know how the parts of a container were reached.
    if (kind.container !== undefined && this.look.isBehindAccessor(object)) {
      for (const key of kind.keys(object)) this.look.partOf(kind, object, key);
    }
    return object;
  }
}

function showsNothing(view: object): boolean {
  return view instanceof Map && view.has(TEXT) && view.get(TEXT) === undefined;
}

/** Compares two instances by what can be seen of them. */
export function showSameState(a: object, b: object, { kindOf, strictness }: Comparer): boolean {
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  return new ComparisonOfLooks(kindOf, strictness).areAlike(a, b);
}

/** The properties of `instance` that can be assigned. */
export function writableNames(instance: object): Name[] {
  const { accessors, fields } = shownBy(instance);
  return [...accessors, ...fields].filter((name) => isWritable(instance, name as string));
}
