import { Copier } from "../reference/copy.js";
import type { Place } from "../reference/errors.js";
import type { KindOf, Type } from "../reference/kind.js";

/** A private copy of `source`, converted to `type` if there is one, for storage that is not a chain. */
export function convertedCopy(source: unknown, type: Type | undefined, place: Place, kindOf: KindOf): unknown {
  const copy = Object(source) === source ? new Copier(kindOf, "give").copy(source, type) : source;
  return type === undefined ? copy : type.convert(copy, () => place);
}
