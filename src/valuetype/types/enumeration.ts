import { failTakes } from "../../reference/diagnostics/errors.js";
import type { Place } from "../../reference/diagnostics/format.js";
import { suggest } from "../../reference/diagnostics/suggest.js";
import type { Type } from "../../reference/type.js";
import { mismatch } from "./scalars.js";

/**
 * The names and values of an enumeration or a set of flags.
 *
 * @example
 * const { keys, values }: Enumerator = types.flags("Top", "Bottom"); // values is { Top: 1, Bottom: 2 }
 */
export interface Enumerator<Name extends string = string, Value = string | number> {
  readonly isFlag: boolean;
  readonly keys: readonly Name[];
  readonly values: Readonly<Record<Name, Value>>;
}

/**
 * A type with named values.
 *
 * @example
 * const Theme: EnumType<"light" | "dark", string, string> = types.enumeration("light", "dark");
 */
export interface EnumType<Name extends string, Value, Input> extends Type<Value, Input>, Enumerator<Name, Value> {}

type Members = readonly (string | readonly string[] | Readonly<Record<string, string | number>>)[];

function enumerator(members: Members, isFlag: boolean): Enumerator {
  const [first] = members;
  const given = typeof first === "object" ? first : (members as readonly string[]);
  const entries: [string, string | number][] = Array.isArray(given)
    ? given.map((name, index) => [name, isFlag ? 2 ** index : name])
    : // A TypeScript enum also maps each number back to its name.
      Object.entries(given ?? {}).filter(([name]) => Number.isNaN(Number(name)));
  const valid = ([name, value]: [unknown, unknown]): boolean =>
    typeof name === "string" && (isFlag ? value === (value as number) >>> 0 : /^(?:string|number)$/.test(typeof value));
  if (entries.length === 0 || !entries.every(valid)) {
    const values = isFlag ? "whole numbers of up to 32 bits" : "strings or numbers";
    failTakes([isFlag ? "flags()" : "enumeration()"], `names, or an object of names and ${values}`, first);
  }
  return { isFlag, keys: entries.map(([name]) => name), values: Object.freeze(Object.fromEntries(entries)) };
}

/**
 * The type of a choice. Given names, it stores the name; given an object, it stores the value and also accepts the
 * name. The first member is the default.
 *
 * @example
 * const Theme = types.enumeration("light", "dark");
 * const Align = types.enumeration({ Left: 1, Right: 2 });
 */
export function enumeration<const Name extends string>(...names: readonly Name[]): EnumType<Name, Name, Name>;
export function enumeration<const Name extends string>(names: readonly Name[]): EnumType<Name, Name, Name>;
export function enumeration<const Values extends Readonly<Record<string, string | number>>>(
  values: Values,
): EnumType<
  keyof Values & string,
  Values[keyof Values & string],
  Values[keyof Values & string] | (keyof Values & string)
>;
export function enumeration(...members: Members): EnumType<string, string | number, unknown> {
  const described = enumerator(members, false);
  const { keys, values } = described;
  const allowed = new Set<unknown>(Object.values(values));
  return {
    ...described,
    name: "enumeration",
    create: () => values[keys[0]!]!,
    convert(value, at) {
      if (allowed.has(value)) return value as string | number;
      if (keys.includes(value as string)) return values[value as string]!;
      return mismatch(value, `one of ${keys.join(", ")}`, at, typeof value === "string" ? suggest(value, keys) : "");
    },
  };
}

/**
 * The type of a set of flags, stored as a number. It also accepts a list of names, or names joined by `|`.
 *
 * @example
 * const Edges = types.flags("Top", "Bottom"); // Edges.values is { Top: 1, Bottom: 2 }
 */
export function flags<const Name extends string>(...names: readonly Name[]): FlagsType<Name>;
export function flags<const Name extends string>(
  members: readonly Name[] | Readonly<Record<Name, number>>,
): FlagsType<Name>;
export function flags(...members: Members): EnumType<string, number, unknown> {
  const described = enumerator(members, true) as Enumerator<string, number>;
  const { keys, values } = described;
  const all = Object.values(values).reduce((mask, bits) => mask | bits, 0);
  const bitsOf = (part: unknown, at: () => Place): number => {
    const name = typeof part === "string" ? part.trim() : undefined;
    const bits = name !== undefined && keys.includes(name) ? values[name] : part;
    const has32Bits = typeof bits === "number" && (bits === (bits | 0) || bits === bits >>> 0);
    if (has32Bits && (bits & ~all) === 0) return bits;
    const hint = suggest(name ?? "", keys) || ' Give a list of names, or join them with "|".';
    return mismatch(part, `flags out of ${keys.join(", ")}`, at, hint);
  };
  return {
    ...described,
    name: "flags",
    create: () => 0,
    convert(value, at) {
      const parts: unknown[] = typeof value === "string" ? value.split("|") : [value].flat();
      return parts.reduce<number>((mask, part) => (mask | bitsOf(part, at)) >>> 0, 0);
    },
  };
}

type FlagsType<Name extends string> = EnumType<Name, number, number | Name | `${Name}|${string}` | readonly Name[]>;
