import { fail, failNeedsName } from "../reference/diagnostics/errors.js";
import { usageOf, withUsage } from "../reference/diagnostics/usage.js";
import { type Anything, isPrimitive } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { type ClassSpec, defineClass } from "../valuetype/classes/value-class.js";
import { convertedCopy } from "../valuetype/types/conversion.js";
import { enumeration, flags } from "../valuetype/types/enumeration.js";
import { assertOptions } from "../valuetype/types/options.js";
import { bool, date, int, mismatch, real, string } from "../valuetype/types/scalars.js";
import {
  type CheckedFields,
  defineStruct,
  type FieldSpec,
  type InputOf,
  type StructOf,
  type StructType,
} from "../valuetype/types/struct.js";

const DEFINE_VALUE_TYPE = /* @__PURE__ */ withUsage(
  "defineValueType()",
  "defineValueType({ name, fields }) or defineValueType({ name, class })",
);

/**
 * Declares a struct, whose fields are fixed and typed, or a class whose instances are values wherever they are found.
 *
 * @example
 * const Margins = defineValueType({ name: "Margins", fields: { top: types.int, unit: "px" } });
 * const Matrix = defineValueType({ name: "Matrix", class: DOMMatrix, clone: (m) => DOMMatrix.fromMatrix(m) });
 */
export function defineValueType<const Specs extends Record<string, FieldSpec>>(spec: {
  readonly name: string;
  readonly fields: Specs & CheckedFields<Specs>;
}): StructOf<Specs>;
export function defineValueType<T extends object>(spec: ClassSpec<T>): Type<T, T>;
export function defineValueType(spec: { name: string; fields: Record<string, FieldSpec> } | ClassSpec<object>): Type {
  const isStruct = Object.hasOwn(Object(spec), "fields");
  assertOptions(
    spec,
    isStruct ? ["name", "fields"] : ["name", "fields", "class", "clone", "equals", "release"],
    DEFINE_VALUE_TYPE,
  );
  if (typeof spec.name !== "string" || spec.name === "") failNeedsName(DEFINE_VALUE_TYPE);
  if (!("fields" in spec) && !("class" in spec)) {
    fail("TYPE_MISMATCH", [(spec as Type).name], `needs "fields" or "class".${usageOf(DEFINE_VALUE_TYPE)}`);
  }
  return "fields" in spec ? defineStruct(spec.name, spec.fields) : defineClass(spec);
}

/** Reads `#rgb`, `#rgba`, `#rrggbb` and `#rrggbbaa`, with alpha last as in CSS. */
function parseColor(text: string): object | undefined {
  if (!/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(text)) return undefined;
  const digits = text.length <= 5 ? text.slice(1).replaceAll(/./g, "$&$&") : text.slice(1);
  const [r, g, b, a = 1] = digits.match(/../g)!.map((pair) => Number.parseInt(pair, 16) / 255);
  return { r, g, b, a };
}

// These names show in hovers and errors. They are not exported, so users' declaration files spell them out.
type Point = { x: number; y: number };
type Size = { width: number; height: number };
type Rect = { x: number; y: number; width: number; height: number };
type Color = { r: number; g: number; b: number; a: number };
type Font = { family: string; pixelSize: number; bold: boolean; italic: boolean };
type Vector3d = { x: number; y: number; z: number };

type InputOfField<T> = T extends number
  ? InputOf<typeof real>
  : T extends string
    ? InputOf<typeof string>
    : InputOf<typeof bool>;
type Some<T> = { readonly [Name in keyof T]?: InputOfField<T[Name]> };

function struct<T>(name: string, specs: Record<keyof T, FieldSpec>): StructType<T, Some<T>> {
  return defineStruct<Record<string, FieldSpec>>(name, specs) as StructType as StructType<T, Some<T>>;
}

function builtInTypes() {
  const channels = struct<Color>("color", { r: real, g: real, b: real, a: 1 });
  const color: StructType<Color, Partial<Color> | `#${string}`> = {
    ...channels,
    input: undefined,
    from: (input) => convertedCopy(input, color, ["color"]) as Color,
    convert(value, at) {
      if (typeof value !== "string") return channels.convert(value, at);
      return channels.convert(parseColor(value) ?? mismatch(value, "color", at, ' Write it as "#rrggbb".'), at);
    },
  };
  const variant: Type<Anything> = { name: "variant", create: () => undefined, convert: (value) => value };
  const opaque: Type<Anything> = { ...variant, name: "opaque", kindOf: () => undefined, isHost: false };
  const object: Type<Anything, object | null> = {
    name: "object",
    kindOf: () => undefined,
    isHost: true,
    create: () => null,
    convert: (value, at) => (value === null || !isPrimitive(value) ? value : mismatch(value, "an object or null", at)),
  };
  return Object.freeze({
    int,
    real,
    bool,
    string,
    date,
    /** Any value, as with no type at all. */
    variant,
    point: struct<Point>("point", { x: real, y: real }),
    size: struct<Size>("size", { width: real, height: real }),
    rect: struct<Rect>("rect", { x: real, y: real, width: real, height: real }),
    /** Channels from 0 to 1. */
    color,
    font: struct<Font>("font", { family: string, pixelSize: { type: int, default: 12 }, bold: bool, italic: bool }),
    vector3d: struct<Vector3d>("vector3d", { x: real, y: real, z: real }),
    enumeration,
    flags,
    /** A host, or null. It keeps its identity and starts a new chain, even if it is a plain object. */
    object,
    /** Never copied and never wrapped. */
    opaque,
  });
}

/**
 * The built-in types.
 *
 * @example
 * wrap(host, { properties: { font: { type: types.font }, count: { type: types.int } } });
 */
export const types = /* @__PURE__ */ builtInTypes();
