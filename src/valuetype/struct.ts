import { Copier } from "../reference/copy.js";
import { fail, formatValue } from "../reference/errors.js";
import { isObject, type Kind, type KindOf, type Type } from "../reference/kind.js";
import { convertedCopy } from "./conversion.js";
import { assertOptions, assertType, isType } from "./options.js";
import { dictionaryKind, failUnknownField, type Fields, recordKind, type StructType } from "./record.js";
import { bool, mismatch, real, string } from "./scalars.js";

/** A field of a struct: a type, a type with a default, or just a default that is a number, a string or a boolean. */
export type FieldSpec = Type | { readonly type: Type; readonly default?: unknown } | number | string | boolean;

type TypeOf<Spec> = Spec extends Type
  ? Spec
  : Spec extends { readonly type: infer Declared extends Type }
    ? Declared
    : Spec extends number
      ? typeof real
      : Spec extends string
        ? typeof string
        : typeof bool;

/**
 * The TypeScript type of the values of a declared type.
 *
 * @example
 * type Font = ValueOf<typeof types.font>;
 */
export type ValueOf<Declared> = Declared extends Type<infer T, unknown> ? T : never;

/** What a declared type converts. */
export type InputOf<Declared> = Declared extends Type<infer T, infer Input> ? T | Input : never;

// `& {}` makes the compiler write this out in users' declaration files, where its name could not be imported.
export type StructOf<Specs> = StructType<
  { -readonly [Name in keyof Specs]: ValueOf<TypeOf<Specs[Name]>> },
  { readonly [Name in keyof Specs]?: InputOf<TypeOf<Specs[Name]>> }
> & {};

/** Makes the compiler check each default against its type, and refuse other keys beside them. */
export type CheckedFields<Specs> = {
  [Name in keyof Specs]: Specs[Name] extends Type | number | string | boolean
    ? unknown
    : { readonly default?: InputOf<TypeOf<Specs[Name]>> } & Record<
        Exclude<keyof Specs[Name], "type" | "default">,
        never
      >;
};

const literalTypes: Record<string, Type> = { number: real, string, boolean: bool };

/** The type that a bare default implies. */
export function typeOfLiteral(value: unknown): Type | undefined {
  return literalTypes[typeof value];
}

/** The type of one field, whose `create` gives the field's default. */
function fieldType(spec: FieldSpec, owner: string, kindOf: KindOf): Type {
  if (isType(spec)) return spec;
  if (isObject(spec)) assertOptions(spec, ["type", "default"], owner);
  const { type, default: given } = isObject(spec) ? spec : { type: typeOfLiteral(spec)!, default: spec };
  assertType(type, owner);
  if (given === undefined) return type;
  const initial = convertedCopy(given, type, [owner], kindOf);
  return { ...type, create: () => new Copier(kindOf, "give").copy(initial, type) };
}

const isPlain = (value: object): boolean => recordKind.recognise(value) || dictionaryKind.recognise(value);

export function defineStruct<Specs extends Record<string, FieldSpec>>(
  name: string,
  specs: Specs,
  kindOf: KindOf,
): StructOf<Specs> {
  if (!isObject(specs) || Object.hasOwn(specs, "__proto__")) {
    fail("TYPE_MISMATCH", [name], `takes an object of named fields, not ${formatValue(specs)}.`);
  }
  const fields = new Map(Object.entries(specs).map(([key, spec]) => [key, fieldType(spec, `${name}.${key}`, kindOf)]));
  const build = (part: (key: string, type: Type) => unknown): Fields => {
    const value: Fields = {};
    for (const [key, type] of fields) value[key] = part(key, type);
    return value;
  };
  const flatten = (value: Fields): Fields => (isPlain(value) ? value : build((key) => value[key]));
  // A getter may return an instance of a class of its own, such as a DOMPoint. The struct is its declared fields.
  const instanceKind: Kind<Fields> = {
    ...recordKind,
    copy: (value) => ({ ...flatten(value) }),
    keys: () => [...fields.keys()],
    has: (_, key) => fields.has(key as string),
    surface: flatten,
  };
  const type: StructType<Fields> = {
    name,
    fields,
    create: () => build((_, field) => field.create()),
    part: (key) => fields.get(key as string),
    kindOf: (value) => (kindOf(value)?.family === "fields" && !isPlain(value) ? instanceKind : undefined),
    convert(value, at) {
      if (!isObject(value) || kindOf(value)?.family !== "fields") return mismatch(value, name, at);
      const given = value as Fields;
      const plain = isPlain(given);
      if (plain) for (const key of Object.keys(given)) if (!fields.has(key)) failUnknownField([...at(), key], type);
      const has = (key: string): boolean =>
        (plain ? Object.hasOwn(given, key) : key in given) && given[key] !== undefined;
      if (!plain && ![...fields.keys()].some(has)) mismatch(value, name, at);
      const result = build((key, field) =>
        has(key) ? field.convert(given[key], () => [...at(), key]) : field.create(),
      );
      return plain && [...fields.keys()].every((key) => Object.is(result[key], given[key])) ? given : result;
    },
  };
  return type as StructOf<Specs>;
}
