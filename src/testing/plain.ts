import { isOpaque } from "../objectwrapper/kinds.js";
import { isObject } from "../reference/kind.js";
import { descriptorOf, propertyNames } from "../valuetype/reflection.js";

// The kit's own view of data. It calls no `clone` and no `equals`, because those are among the things it checks.

export type Fields = Record<string, unknown>;

export type Form = "scalar" | "record" | "instance" | "list" | "numbers" | "map" | "set" | "date";

/** How far the kit looks into a value. It is what ends a cycle. */
export const MAX_DEPTH = 8;

export function formOf(value: unknown): Form {
  if (!isObject(value)) return "scalar";
  if (Array.isArray(value)) return "list";
  // Unlike `instanceof`, the tag is right for values from another realm, which some test runners make.
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === "Map") return "map";
  if (tag === "Set") return "set";
  if (tag === "Date") return "date";
  if (/^(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array$/.test(tag)) return "numbers";
  if (isOpaque(value)) return "scalar";
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.hasOwn(prototype, "isPrototypeOf") ? "record" : "instance";
}

/** The `[key, part]` pairs of a value. The key of a Set's member is its position. */
export function partsOf(value: unknown): [unknown, unknown][] {
  switch (formOf(value)) {
    case "record":
      return Object.entries(value as Fields);
    case "instance":
      return fieldsOfInstance(value as object);
    case "list":
    case "numbers":
    case "set":
      return [...(value as Iterable<unknown>)].map((part, index) => [index, part]);
    case "map":
      return [...(value as Map<unknown, unknown>)];
    default:
      return [];
  }
}

function fieldsOfInstance(instance: object): [string, unknown][] {
  return propertyNames(instance).flatMap((name): [string, unknown][] => {
    try {
      // The address of a wasm-bindgen handle is no part of its value.
      return name === "__wbg_ptr" ? [] : [[name, Reflect.get(instance, name)]];
    } catch {
      return [];
    }
  });
}

export function partAt(value: unknown, key: unknown): unknown {
  const form = formOf(value);
  if (form === "map") return (value as Map<unknown, unknown>).get(key);
  return form === "set" ? [...(value as Set<unknown>)][key as number] : (value as Fields)[key as string];
}

export function isWritable(object: object, name: string): boolean {
  const descriptor = descriptorOf(object, name);
  return descriptor !== undefined && (descriptor.set !== undefined || descriptor.writable === true);
}

/** A deep copy in which no part occurs twice. Each class instance becomes a record of what it shows. */
export function picture(value: unknown, ancestors: readonly unknown[] = []): unknown {
  const form = formOf(value);
  if (form === "scalar") return value;
  if (ancestors.includes(value) || ancestors.length > 4 * MAX_DEPTH) return "…";
  const inside = [...ancestors, value];
  const copy = (part: unknown): unknown => picture(part, inside);
  if (form === "date") return new Date((value as Date).getTime());
  if (form === "numbers") return Uint8Array.prototype.slice.call(value);
  if (form === "list") return [].map.call(value, copy);
  if (form === "set") return new Set([...(value as Set<unknown>)].map(copy));
  // An accessor such as `inverse` makes new instances without end.
  const kin = (other: unknown): boolean => Object.getPrototypeOf(other) === Object.getPrototypeOf(value);
  if (form === "instance" && ancestors.filter(kin).length > 1) return "…";
  const parts = partsOf(value).map(([key, part]) => [key, copy(part)] as const);
  if (form === "map") return new Map(parts);
  if (form === "instance" && parts.length === 0) return showing(value as object, copy);
  const record: Fields = Object.fromEntries(parts);
  return Object.getPrototypeOf(value) === null ? Object.setPrototypeOf(record, null) : record;
}

/** What an instance with no fields says of itself. */
function showing(instance: object, copy: (part: unknown) => unknown): Fields {
  for (const name of ["toJSON", "valueOf", "toString"]) {
    const show: unknown = descriptorOf(instance, name)?.value;
    if (typeof show === "function") return { [name]: copy(show.call(instance)) };
  }
  return {};
}
