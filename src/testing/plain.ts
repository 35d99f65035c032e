import { wrapperOf } from "../objectwrapper/wrapper.js";
import { isObject } from "../reference/support/guards.js";
import { isAddressField } from "../valuetype/appearance/plainness.js";
import { isBase, isOpaque, propertyNames, tagOf } from "../valuetype/reflection.js";

// The kit's own view of data. It calls no `clone` and no `equals`, because those are among the things it checks.

export type Fields = Record<string, unknown>;

export type Form = "scalar" | "record" | "instance" | "list" | "numbers" | "map" | "set" | "date";

/** How far the kit looks into a value. It is what ends a cycle. */
export const MAX_DEPTH = 8;

export function formOf(value: unknown): Form {
  // A wrapper is a host, whose insides are no part of the value that holds it.
  if (!isObject(value) || wrapperOf(value) !== undefined) return "scalar";
  if (Array.isArray(value)) return "list";
  // Unlike `instanceof`, the tag is right for values from another realm, which some test runners make.
  const tag = tagOf(value);
  if (tag === "Map") return "map";
  if (tag === "Set") return "set";
  if (tag === "Date") return "date";
  if (/^(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array$/.test(tag)) return "numbers";
  if (isOpaque(value)) return "scalar";
  return isBase(Object.getPrototypeOf(value)) ? "record" : "instance";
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
      // The address of a handle is no part of its value, and must never get a random one.
      return isAddressField(instance, name) ? [] : [[name, Reflect.get(instance, name)]];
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
