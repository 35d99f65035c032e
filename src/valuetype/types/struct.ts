import { fail, failTakes, failUnknown } from "../../reference/diagnostics/errors.js";
import { formatValue, type Place } from "../../reference/diagnostics/format.js";
import type { Comparer, Kind } from "../../reference/kind.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { isObject, type Name } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { assignPart } from "../../reference/values/assignment.js";
import { kindOf } from "../kind-of.js";
import { recordKind } from "../kinds/record.js";
import { type Fields, isPlainObject } from "../reflection.js";
import { convertedCopy, privateCopy } from "./conversion.js";
import { assertOptions, hintForType, isType, isValueInPlaceOfOptions, warnIfList } from "./options.js";
import { bool, mismatch, real, string } from "./scalars.js";

/**
 * A struct: a type whose fields are fixed.
 *
 * @example
 * const type: StructType = types.font;
 * [...type.fields.keys()]; // ["family", "pixelSize", "bold", "italic"]
 */
export interface StructType<T = unknown, Input = unknown, Form = unknown> extends Type<T, Input, Form> {
  readonly fields: ReadonlyMap<string, Type>;
  /**
   * Makes a whole value from anything that the type converts. TypeScript lets only a whole value be assigned.
   *
   * @example
   * label.color = types.color.from("#f00");
   * label.font = types.font.from({ bold: true });
   */
  from(input: T | Input): T;
}

export function fieldsOf(type: Type | undefined): StructType["fields"] | undefined {
  return (type as StructType | undefined)?.fields;
}

export function failUnknownField(place: Place, type: Type): never {
  failUnknown(place, `a field of ${type.name}`, fieldsOf(type)!.keys());
}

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

/** What the host has for a declared type. That is its value, unless it has a codec. */
export type FormOf<Declared> =
  Declared extends Type<infer T, unknown, infer Form> ? (unknown extends Form ? T : Form) : never;

/** Whether a declared type has a codec. */
export type IsCoded<Declared> =
  Declared extends Type<unknown, unknown, infer Form> ? (unknown extends Form ? false : true) : false;

// As a conditional type this is written out in users' declaration files, where its name could not be imported.
export type StructOf<Specs> = [Specs] extends [unknown]
  ? StructType<
      { -readonly [Name in keyof Specs]: ValueOf<TypeOf<Specs[Name]>> },
      { readonly [Name in keyof Specs]?: InputOf<TypeOf<Specs[Name]>> },
      true extends IsCoded<TypeOf<Specs[keyof Specs]>>
        ? { -readonly [Name in keyof Specs]: FormOf<TypeOf<Specs[Name]>> }
        : unknown
    >
  : never;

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

const FIELD_SETTINGS = ["type", "default"];

/** Throws unless `spec` is a bare default or the settings of a field. */
function assertFieldSpec(spec: unknown, owner: string): void {
  if (typeOfLiteral(spec) !== undefined) return;
  const problem = `takes a type, or a number, string or boolean as its default, not ${formatValue(spec)}.${hintForType(spec)}`;
  const isBlank = isObject(spec) && Object.keys(spec).length === 0 && !("type" in spec);
  if (!isObject(spec) || isBlank) fail("TYPE_MISMATCH", [owner], problem);
  if (isValueInPlaceOfOptions(spec, FIELD_SETTINGS)) fail("UNKNOWN_PROPERTY", [owner], problem);
  assertOptions(spec, FIELD_SETTINGS, owner);
}

/** The type of one field, whose `create` gives the field's default. */
function fieldType(spec: FieldSpec, owner: string): Type {
  if (isType(spec)) return spec;
  assertFieldSpec(spec, owner);
  const { type, default: given } = isObject(spec) ? spec : { type: typeOfLiteral(spec)!, default: spec };
  if (!isType(type)) failTakes([owner], 'a type as "type"', type, " Write { type: types.int, default: 1 }.");
  if (given === undefined) return type;
  const initial = convertedCopy(given, type, [owner]);
  return { ...type, create: () => privateCopy(initial, type) };
}

function compareUnordered(a: Fields, b: Fields, comparer: Comparer, type: Type): boolean {
  const keys = recordKind.keys(a) as string[];
  const isSameAt = (key: string): boolean => Object.hasOwn(b, key) && comparer.same(a[key], b[key], type.part?.(key));
  return keys.length === recordKind.keys(b).length && keys.every(isSameAt);
}

export function defineStruct<Specs extends Record<string, FieldSpec>>(name: string, specs: Specs): StructOf<Specs> {
  if (!isObject(specs) || Object.hasOwn(specs, "__proto__")) failTakes([name], "an object of named fields", specs);
  warnIfList(specs, name, "fields");
  const fields = new Map(Object.entries(specs).map(([key, spec]) => [key, fieldType(spec, `${name}.${key}`)]));
  const build = (part: (key: string, type: Type) => unknown): Fields => {
    const value: Fields = {};
    for (const [key, type] of fields) value[key] = part(key, type);
    return value;
  };
  const flatten = (value: Fields): Fields => (isPlainObject(value) ? value : build((key) => value[key]));
  const fieldOf = (node: ReferenceObject, key: Name): Type =>
    fields.get(key as string) ?? failUnknownField(node.place(key), type);
  const plainKind: Kind<Fields> = {
    ...recordKind,
    // The fields of a struct have no order.
    compare: (a, b, comparer) => compareUnordered(flatten(a), flatten(b), comparer, type),
    set(node, key, source) {
      fieldOf(node, key);
      assignPart(node, key, source);
    },
    delete: (node, key) => assignPart(node, key, fieldOf(node, key).create()),
  };
  // A getter may return an instance of a class of its own, such as a DOMPoint. The struct is its declared fields.
  const instanceKind: Kind<Fields> = {
    ...plainKind,
    ordinary: undefined,
    copy: (value) => ({ ...flatten(value) }),
    keys: () => [...fields.keys()],
    has: (_, key) => fields.has(key as string),
    view: { surface: flatten },
  };
  const refuse = (value: unknown, at: () => Place): never =>
    mismatch(value, name, at, ` Give an object with some of ${[...fields.keys()].join(", ")}.`);
  const type: StructType<Fields> = {
    name,
    fields,
    coding: [...fields.values()].find((field) => field.coding !== undefined)?.coding,
    create: () => build((_, field) => field.create()),
    from: (input) => convertedCopy(input, type, [name]) as Fields,
    part: (key) => fields.get(key as string),
    kindOf(value) {
      const kind = kindOf(value);
      if (kind?.family !== "fields") return kind;
      return kind === recordKind ? plainKind : instanceKind;
    },
    convert(value, at) {
      if (!isObject(value) || kindOf(value)?.family !== "fields") return refuse(value, at);
      const given = value as Fields;
      const plain = isPlainObject(given);
      const stray = plain ? Object.keys(given).find((key) => !fields.has(key)) : undefined;
      if (stray !== undefined) failUnknownField([...at(), stray], type);
      const has = (key: string): boolean =>
        (plain ? Object.hasOwn(given, key) : key in given) && given[key] !== undefined;
      if (!plain && ![...fields.keys()].some(has)) refuse(value, at);
      const result = build((key, field) =>
        has(key) ? field.convert(given[key], () => [...at(), key]) : field.create(),
      );
      const conforms = plain && [...fields.keys()].every((key) => Object.is(result[key], given[key]));
      return conforms ? given : result;
    },
  };
  return type as StructOf<Specs>;
}
