import { fail, failTooDeep } from "../../reference/diagnostics/errors.js";
import type { Place } from "../../reference/diagnostics/format.js";
import { isObject } from "../../reference/support/guards.js";
import { MAX_DEPTH, MAX_LENGTH } from "../../reference/support/limits.js";
import type { Type } from "../../reference/type.js";
import { failTooLong, isHugeAndSparse } from "../../reference/values/sparse.js";
import { kindOf } from "../../valuetype/kind-of.js";

/** A look at all that is to be written. It throws `LIMIT` now, where the write would throw it half way through. */
export class Survey {
  /** The objects that more than one way leads to. Every cycle has one. */
  readonly shared: Set<object> = new Set();
  /** For each object: how many parts a second copy of it takes. One that holds objects is copied only once. */
  private readonly sizes = new Map<object, number>();
  private repeatedParts = 0;

  /** `depth` is how many values will enclose `value`, which goes somewhere in `place`. */
  add(value: unknown, type: Type | undefined, place: Place, depth = 0): void {
    if (!isObject(value)) return;
    if (this.sizes.has(value)) return this.addAgain(value, place);
    const kind = kindOf(value, type);
    if (kind === undefined || kind.inPlace !== undefined) return;
    if (depth >= MAX_DEPTH) failTooDeep(place);
    if (isHugeAndSparse(value)) failTooLong(place, (value as unknown[]).length);
    this.sizes.set(value, 0);
    if (kind.container === undefined) return;
    const keys = kind.keys(value);
    let holdsObjects = false;
    for (const key of keys) {
      const part = kind.getPart(value, key);
      holdsObjects ||= isObject(part);
      this.add(part, type?.part?.(key), place, depth + 1);
    }
    if (!holdsObjects) this.sizes.set(value, keys.length);
  }

  private addAgain(value: object, place: Place): void {
    this.shared.add(value);
    this.repeatedParts += this.sizes.get(value)!;
    if (this.repeatedParts <= MAX_LENGTH) return;
    fail(
      "LIMIT",
      place,
      `repeats its lists so often that their copies would have over ${MAX_LENGTH} elements. Hold each once.`,
    );
  }
}
