import { noteDetachedHost } from "../reference/diagnostics/assignment-warnings.js";
import { readWhole } from "../reference/observer.js";
import { hostOf, nodeOf } from "../reference/state.js";
import type { Type } from "../reference/type.js";
import { Comparison } from "../reference/values/compare.js";
import { Copier } from "../reference/values/copy.js";
import { kindOf } from "../valuetype/kind-of.js";
import { isSameInstance } from "../valuetype/native/handles.js";
import type { Detached, HasData, Members } from "./copy-types.js";
import { dataNames } from "./data-names.js";
import { wrapperOf } from "./wrapper.js";

/**
 * A deep, plain, independent copy. Primitives pass through, and hosts within the value keep their identity.
 * Of a wrapper, it gives a plain object with a copy of each property.
 *
 * @example
 * const saved = detach(label.font);
 * label.font.bold = true;
 * label.font = saved;
 */
export function detach<T, Seen = never>(value: T | HasData<T> | Members<Seen>): Detached<T, Seen>;
export function detach(value: unknown): unknown {
  const wrapper = wrapperOf(value);
  if (wrapper === undefined) return new Copier(kindOf, "detach").copy(value);
  const properties = Object.fromEntries(dataNames(wrapper).map((name) => [name, wrapper.get(name)]));
  const copy = new Copier(kindOf, "detach").copy(properties) as object;
  noteDetachedHost(copy, wrapper.host);
  return copy;
}

/**
 * Compares by value, references or not. Hosts are equal only to themselves, and the order of keys does not count.
 *
 * @example
 * equals(label.font, { family: "Sans", pixelSize: 12, bold: true, italic: false });
 */
export function equals(a: unknown, b: unknown): boolean {
  return new ReferenceComparison(kindOf, "loose").same(a, b);
}

/** A comparison that may meet references and wrappers at any depth. */
class ReferenceComparison extends Comparison {
  override same(a: unknown, b: unknown, type?: Type): boolean {
    if (hostOf(a) !== undefined || hostOf(b) !== undefined) return isSameInstance(plain(a), plain(b));
    return a === b || super.same(plain(a), plain(b), (nodeOf(a) ?? nodeOf(b))?.type ?? type);
  }
}

function plain(value: unknown): unknown {
  const node = nodeOf(value);
  return node === undefined ? (hostOf(value) ?? value) : readWhole(node);
}
