import { wrapperOf } from "../objectwrapper/wrapper.js";
import { isPrimitive } from "../reference/support/guards.js";
import { kindOf } from "../valuetype/kind-of.js";
import { nativeMemory } from "../valuetype/native/native-memory.js";
import { className, descriptorOf } from "../valuetype/reflection.js";
import { type Fields, formOf, MAX_DEPTH, partsOf } from "./plain.js";

/** The methods that stand in for the fields of an instance that shows none. */
export const SELF_DESCRIPTIONS = ["toJSON", "valueOf", "toString"];

/**
 * A deep copy in which no part occurs twice. Each class instance becomes a record of what it shows,
 * but a host becomes just its name. `hosts` has the prototypes of those that are not wrapped.
 */
export function picture(value: unknown, hosts?: ReadonlySet<unknown>, ancestors: readonly unknown[] = []): unknown {
  const form = formOf(value);
  const prototype: unknown = isPrimitive(value) ? undefined : Object.getPrototypeOf(value);
  if (wrapperOf(value) || (form === "instance" && hosts?.has(prototype))) return `[${className(value as object)}]`;
  if (form === "scalar") return value;
  if (ancestors.includes(value) || ancestors.length > 4 * MAX_DEPTH) return "…";
  const inside = [...ancestors, value];
  const copy = (part: unknown): unknown => picture(part, hosts, inside);
  if (form === "date") return new Date((value as Date).getTime());
  if (form === "numbers") {
    const numbers = value as Uint8Array;
    // By its tag, since the constructor of a Buffer or another subclass may work differently.
    return globalThis[numbers[Symbol.toStringTag]].from(numbers);
  }
  if (form === "list") return (value as unknown[]).map(copy);
  if (form === "set") return new Set([...(value as Set<unknown>)].map(copy));
  // An accessor such as `inverse` makes new instances without end.
  if (form === "instance" && ancestors.filter((it) => Object.getPrototypeOf(it) === prototype).length > 1) return "…";
  const parts = partsOf(value).map(([key, part]) => {
    const shown = copy(part);
    if (form === "instance") nativeMemory?.releaseIfFresh(kindOf, part, value as object, key);
    return [key, shown] as const;
  });
  if (form === "map") return new Map(parts);
  if (form === "instance" && parts.length === 0) return selfDescription(value as object, copy);
  const record: Fields = Object.fromEntries(parts);
  return prototype === null ? Object.setPrototypeOf(record, null) : record;
}

function selfDescription(instance: object, copy: (part: unknown) => unknown): Fields {
  const name = SELF_DESCRIPTIONS.find((it) => typeof descriptorOf(instance, it)?.value === "function");
  return name === undefined ? {} : { [`${name}()`]: copy((instance as Record<string, () => unknown>)[name]!()) };
}
