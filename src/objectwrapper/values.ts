import { Comparison } from "../reference/compare.js";
import { deepCopy, DETACH } from "../reference/copy.js";
import type { Type } from "../reference/kind.js";
import { nodeOf, stateOf } from "../reference/state.js";
import { dataNames } from "./data-names.js";
import "./kinds.js";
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
export function detach<T>(value: T): T;
export function detach(value: unknown): unknown {
  const wrapper = wrapperOf(value);
  const source = wrapper ? Object.fromEntries(dataNames(wrapper).map((name) => [name, wrapper.get(name)])) : value;
  return deepCopy(source, DETACH);
}

/**
 * Compares by value, references or not. Hosts are equal only to themselves, and the order of keys does not count.
 *
 * @example
 * equals(label.font, { family: "Sans", pixelSize: 12, bold: true, italic: false });
 */
export function equals(a: unknown, b: unknown): boolean {
  return new ProxyComparison().same(a, b);
}

class ProxyComparison extends Comparison {
  override same(a: unknown, b: unknown, type?: Type): boolean {
    const [left, right] = [stateOf(a), stateOf(b)];
    if (left === undefined && right === undefined) return a === b || super.same(a, b, type);
    if (left?.host || right?.host) return this.plain(a) === this.plain(b);
    return super.same(this.plain(a), this.plain(b), (nodeOf(a) ?? nodeOf(b))?.type);
  }

  private plain(value: unknown): unknown {
    return stateOf(value)?.host ?? nodeOf(value)?.whole() ?? value;
  }
}
