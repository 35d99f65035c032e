import type { DataOf, IsList } from "../../objectwrapper/copy-types.js";
import { dataNames } from "../../objectwrapper/data-names.js";
import { WATCH } from "../../objectwrapper/notify/own-notifiers.js";
import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import { failNeedsWrapper, failTakes } from "../../reference/diagnostics/errors.js";
import { nodeOf } from "../../reference/state.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isObject, isPrimitive } from "../../reference/support/guards.js";
import type { DefinedObject } from "../object/object-types.js";
import type { Property } from "../property/property.js";
import { isSameLeaf } from "./likeness.js";
import { frozenValue } from "./sharing.js";

/** A value with every level read-only. A defined object within it is not copied. */
type Frozen<T> = T extends ((...args: never[]) => unknown) | Date | ArrayBufferView | DefinedObject
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Key, Frozen<Value>>
    : T extends ReadonlySet<infer Member>
      ? ReadonlySet<Frozen<Member>>
      : IsList<T> extends true
        ? readonly Frozen<T[number & keyof T]>[]
        : { readonly [Key in keyof T]: Frozen<T[Key]> };

/**
 * What `snapshot` gives for a target.
 *
 * @example
 * const saved: Snapshot<typeof form> = snapshot(form);
 */
export type Snapshot<T> =
  T extends Property<infer Value> ? Frozen<Value> : Frozen<unknown extends DataOf<T> ? T : DataOf<T>>;

const records = new WeakMap<Wrapper, Record<string, unknown>>();

function holdsExactly(record: Record<string, unknown>, entries: (readonly [string, unknown])[]): boolean {
  if (Object.keys(record).length !== entries.length) return false;
  return entries.every(([name, value]) => name in record && isSameLeaf(record[name], value));
}

function frozenRecord(wrapper: Wrapper): object {
  wrapper.trackNames();
  const entries = dataNames(wrapper).map((name) => {
    const root = wrapper.root(name);
    const value = wrapper.get(name);
    // The property has just been read, and need not be again.
    return [name, root.onLastRead(() => frozenValue(value))] as const;
  });
  const earlier = records.get(wrapper);
  if (earlier !== undefined && holdsExactly(earlier, entries)) return earlier;
  const record = Object.freeze(Object.fromEntries(entries));
  records.set(wrapper, record);
  return record;
}

/**
 * A frozen plain copy of a reference, a wrapper or a `Property`. It is the same object until something in it changes,
 * and the next one shares all that did not.
 *
 * @example
 * const before = snapshot(chart.series);
 * chart.series[0].name = "Sales";
 * snapshot(chart.series)[1] === before[1]; // true
 */
export function snapshot<T extends object>(target: T): Snapshot<T>;
export function snapshot(target: object): unknown {
  assertObservable(target, "snapshot()");
  const wrapper = wrapperOf(target);
  if (wrapper !== undefined) return frozenRecord(wrapper);
  return frozenValue(isProperty(target) ? target.value : target);
}

/** @internal */
export function assertObservable(target: unknown, caller: string): void {
  const wanted = "a wrapper, a reference or a Property";
  if (isPrimitive(target)) {
    failTakes(
      [caller],
      wanted,
      target,
      " For a value that has no parts or may be missing, pass the object that holds it.",
    );
  }
  if (!isObservable(target)) failNeedsWrapper(caller, wanted, target);
}

/** @internal */
export function isObservable(target: unknown): target is object {
  return wrapperOf(target) !== undefined || nodeOf(target) !== undefined || isProperty(target);
}

/** Importing the class would put it in the bundle of everyone who takes snapshots. */
export function isProperty(target: unknown): target is Property<unknown> {
  return isObject(target) && !isOurProxy(target) && WATCH in target;
}
