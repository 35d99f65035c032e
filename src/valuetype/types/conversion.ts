import type { Place } from "../../reference/diagnostics/format.js";
import { isPrimitive } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { Copier } from "../../reference/values/copy.js";
import { kindOf } from "../kind-of.js";

/** A private copy of `source`, converted to `type` if there is one, for storage that is not a chain. */
export function convertedCopy(source: unknown, type: Type | undefined, place: Place): unknown {
  const copy = privateCopy(source, type);
  return type === undefined ? copy : type.convert(copy, () => place);
}

/** A deep copy with no Proxy in it, for a holder that is not a chain. */
export function privateCopy(source: unknown, type?: Type): unknown {
  return isPrimitive(source) ? source : new Copier(kindOf, "give").copy(source, type);
}
