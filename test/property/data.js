// Plain-data helpers for the laws and the model. Nothing here may use the library.
import { types } from "node:util";

export const isObject = (value) => typeof value === "object" && value !== null;

export function familyOf(value) {
  if (!isObject(value)) return undefined;
  if (Array.isArray(value)) return "list";
  // `ArrayBuffer.isView` is false for any Proxy.
  if (value instanceof Object.getPrototypeOf(Uint8Array)) return "numbers";
  return [Map, Set, Date].find((Class) => value instanceof Class)?.name ?? "record";
}

/** A deep copy in which no part occurs twice, with `leaf` applied to each primitive outside a Set. */
export function clone(value, leaf = (primitive) => primitive) {
  const inner = (part) => clone(part, leaf);
  switch (familyOf(value)) {
    case undefined:
      return leaf(value);
    case "list":
      return value.map(inner);
    case "numbers":
      return value.slice();
    case "Date":
      return new Date(value);
    case "Map":
      return new Map([...value].map(([key, part]) => [key, inner(part)]));
    case "Set":
      return new Set([...value].map((member) => clone(member)));
    default: {
      const copy = Object.create(Object.getPrototypeOf(value));
      for (const key of Object.keys(value)) copy[key] = inner(value[key]);
      return copy;
    }
  }
}

/** A text that is the same for two values just when they hold the same data in the same order. */
export function show(value) {
  switch (familyOf(value)) {
    case undefined:
      return typeof value === "string" ? JSON.stringify(value) : Object.is(value, -0) ? "-0" : String(value);
    case "list":
      return `[${Array.from(value, (item, index) => (index in value ? show(item) : "<hole>")).join(", ")}]`;
    case "Date":
      return `Date(${value.getTime()})`;
    case "record":
      return `{${Object.keys(value)
        .map((key) => `${key}: ${show(value[key])}`)
        .join(", ")}}`;
    default:
      return `${value.constructor.name}(${show([...value])})`;
  }
}

/** The `[key, part]` pairs of a value. The key of a Set's member is its position. */
export function entriesOf(value) {
  const family = familyOf(value);
  if (family === "record") return Object.entries(value);
  if (family === "Map") return [...value];
  return family === "list" || family === "Set" ? [...[...value].entries()] : [];
}

/** Works on references too. */
export function partAt(value, key) {
  if (value instanceof Map) return value.get(key);
  return value instanceof Set ? [...value][key] : value[key];
}

export const valueAt = (value, path) => path.reduce(partAt, value);

/** `value` and everything inside it. */
export const everythingIn = (value) => [value, ...entriesOf(value).flatMap(([, part]) => everythingIn(part))];

/** The paths of `value` and of the objects inside it, short of the members of Sets, which are not places. */
export function placesIn(value) {
  if (!isObject(value)) return [];
  const parts = value instanceof Set ? [] : entriesOf(value);
  return [[], ...parts.flatMap(([key, part]) => placesIn(part).map((path) => [key, ...path]))];
}

export const holdsProxy = (value) => types.isProxy(value) || entriesOf(value).some(([, part]) => holdsProxy(part));

export function deepFreeze(value) {
  for (const part of everythingIn(value)) if (!ArrayBuffer.isView(part)) Object.freeze(part);
  return value;
}

export const pick = (choices, number) => choices[number % choices.length];

/** What a call threw, or undefined. */
export function thrownBy(run) {
  try {
    run();
    return undefined;
  } catch (error) {
    return error;
  }
}
