import type { Arbitrary } from "fast-check";
import { types } from "../objectwrapper/types.js";
import { fail } from "../reference/diagnostics/errors.js";
import type { Type } from "../reference/type.js";
import { isWritable } from "../valuetype/reflection.js";
import { codecOf } from "../valuetype/types/codec/codec.js";
import { fastCheck } from "./fast-check.js";
import { type Fields, formOf, MAX_DEPTH, partsOf } from "./plain.js";

/** What may be written to a place, and to the places inside it. */
export interface Shape {
  /** New values. There are none for what cannot be written as a literal, such as a class instance. */
  readonly values?: Arbitrary<unknown> | undefined;
  /** The parts of a value whose fields are fixed. */
  readonly fields?: ReadonlyMap<string, Shape>;
  /** Every part of a collection. */
  readonly element?: Shape;
  /** Anything goes: new keys, holes, another type. */
  readonly open?: boolean;
  /** The place takes no assignment, though its parts may. */
  readonly fixed?: boolean;
}

/** Few keys, so that edits often meet what earlier ones made. */
export const KEYS = ["a", "b", "c", "d", "0", "odd key"];

let anything: Shape | undefined;

/** Every kind of value that needs no declaration. */
function variantShape(): Shape {
  if (anything !== undefined) return anything;
  const fc = fastCheck();
  const small = fc.integer({ min: -3, max: 12 });
  const scalar = fc.oneof(
    { arbitrary: small, weight: 3 },
    fc.constantFrom<unknown>("", "a", "b", true, false, null, undefined, 0.5, -0, NaN),
  );
  const containers = (part: Arbitrary<unknown>): Arbitrary<unknown> => {
    const entries = fc.array(fc.tuple(fc.constantFrom(...KEYS), part), { maxLength: 3 });
    const items = fc.array(part, { maxLength: 4 });
    return fc.oneof(
      { arbitrary: entries.map((pairs) => Object.fromEntries(pairs)), weight: 6 },
      { arbitrary: items, weight: 6 },
      entries.map((pairs) => Object.setPrototypeOf(Object.fromEntries(pairs), null) as unknown),
      entries.map((pairs) => new Map(pairs)),
      items.map((members) => new Set(members)),
      dates(),
      fc
        .tuple(fc.constantFrom(Uint8Array, Int16Array, Float64Array), fc.array(small, { maxLength: 4 }))
        .map(([Numbers, numbers]) => new Numbers(numbers)),
    );
  };
  const nested = (depth: number): Arbitrary<unknown> =>
    depth === 0 ? scalar : fc.oneof({ withCrossShrink: true }, scalar, containers(nested(depth - 1)));
  const shape = { values: nested(3), open: true };
  anything = Object.assign(shape, { element: shape });
  return anything;
}

function dates(): Arbitrary<Date> {
  return fastCheck()
    .nat(2 ** 42)
    .map((time) => new Date(time));
}

const whole = (): Arbitrary<number> => fastCheck().integer({ min: -1000, max: 1000 });

/** Fractions that even a 32-bit float holds exactly. */
const quarters = (): Arbitrary<number> => whole().map((count) => count / 4);

function structShape(fields: ReadonlyMap<string, Shape>): Shape {
  const parts = [...fields.values()].map(({ values }) => values);
  if (parts.includes(undefined)) return { fields };
  return { fields, values: recordsOf([...fields.keys()], parts as Arbitrary<unknown>[]) };
}

function recordsOf(names: string[], parts: Arbitrary<unknown>[]): Arbitrary<Fields> {
  return fastCheck()
    .tuple(...parts)
    .map((values) => Object.fromEntries(names.map((name, index) => [name, values[index]])));
}

function listsOf(elements: Arbitrary<unknown>, identify?: (element: unknown) => unknown): Arbitrary<unknown[]> {
  const fc = fastCheck();
  return identify
    ? fc.uniqueArray(elements, { maxLength: 5, selector: identify })
    : fc.array(elements, { maxLength: 5 });
}

/** What the built-in and the declared types have besides what every type has. */
interface Declared extends Type {
  readonly fields?: ReadonlyMap<string, Type>;
  readonly element?: Type;
  readonly identify?: (element: unknown) => unknown;
  readonly isFlag?: boolean;
  readonly values?: Readonly<Record<string, number>>;
}

/** The values of a type that has no parts. A field with a default has a copy of its type, with the same `convert`. */
function scalarsOf({ convert, isFlag, values }: Declared): Arbitrary<unknown> | undefined {
  const fc = fastCheck();
  const simplestFirst = (...choices: Arbitrary<unknown>[]) => fc.oneof({ withCrossShrink: true }, ...choices);
  if (convert === types.int.convert) return simplestFirst(whole(), fc.integer());
  if (convert === types.real.convert) return simplestFirst(quarters(), fc.double({ min: -1e9, max: 1e9, noNaN: true }));
  if (convert === types.bool.convert) return fc.boolean();
  if (convert === types.string.convert) return simplestFirst(fc.string(), fc.string({ unit: "grapheme" }));
  if (convert === types.date.convert) return dates();
  if (isFlag === undefined) return undefined;
  const members = Object.values(values!);
  if (!isFlag) return fc.constantFrom(...members);
  return fc.subarray(members).map((chosen) => chosen.reduce((mask, bits) => (mask | bits) >>> 0, 0));
}

/** The shape of a declared type. `example` is a value of it, which shows what a class has for fields. */
export function shapeOfType(type: Declared, example?: unknown): Shape {
  const { fields, element, identify, convert } = type;
  const codec = codecOf(type);
  if (codec !== undefined) return shapeOfType(codec.type ?? typeOfExample(type, example), example);
  if (type.isHost !== undefined) return {};
  if (convert === types.variant.convert) return example === undefined ? variantShape() : shapeOfExample(example);
  if (fields !== undefined) {
    const channels = convert === types.color.convert ? fastCheck().nat(255) : undefined;
    const shapeOfField = (name: string, field: Type): Shape =>
      channels ? { values: channels.map((byte) => byte / 255) } : shapeOfType(field, (example as Fields)?.[name]);
    return structShape(new Map([...fields].map(([name, field]) => [name, shapeOfField(name, field)])));
  }
  if (element !== undefined) {
    const shape = shapeOfType(element, (example as unknown[] | undefined)?.[0]);
    return { element: shape, values: shape.values && listsOf(shape.values, identify) };
  }
  const values = scalarsOf(type);
  return values ? { values } : shapeOfExample(example ?? instanceOf(type));
}

/** The plain form of a codec that has no `type` is known only by an example. */
function typeOfExample({ name }: Type, example: unknown): Type {
  if (example !== undefined) return types.variant;
  return fail("TYPE_MISMATCH", [name], "cannot be generated, because it has no `type`. Give defineCodec() one.");
}

function instanceOf(type: Type): unknown {
  try {
    return type.create();
  } catch (error) {
    return fail(
      "TYPE_MISMATCH",
      [type.name],
      `cannot be generated, because its constructor needs arguments (${String(error)}). Build an arbitrary for it with fast-check.`,
    );
  }
}

/** The values of a declared type, with what has no literal too: instances with random fields, and defaults. */
export function valuesOfType(type: Declared): Arbitrary<unknown> {
  const { fields, element, identify } = type;
  const shape = shapeOfType(type);
  if (shape.values !== undefined) return shape.values;
  if (fields !== undefined) return recordsOf([...fields.keys()], [...fields.values()].map(valuesOfType));
  if (element !== undefined) return listsOf(valuesOfType(element), identify);
  const settable = [...(shape.fields ?? [])].filter(([, field]) => field.values && !field.fixed);
  return recordsOf(
    settable.map(([name]) => name),
    settable.map(([, field]) => field.values!),
  ).map((parts) => (settable.length === 0 ? type.create() : Object.assign(type.create() as object, parts)));
}

function scalarsLike(example: unknown): Arbitrary<unknown> | undefined {
  if (typeof example === "number") return Number.isInteger(example) ? whole() : quarters();
  if (typeof example === "bigint") return whole().map(BigInt);
  if (typeof example === "string") return fastCheck().string();
  return typeof example === "boolean" ? fastCheck().boolean() : undefined;
}

/** The shape of values like `example`: the same fields, with the same types. A host need take no other. */
export function shapeOfExample(example: unknown, depth = 0): Shape {
  const form = formOf(example);
  if (form === "scalar") return { values: scalarsLike(example) };
  if (form === "date") return { values: dates() };
  if (depth >= MAX_DEPTH) return {};
  const parts = partsOf(example);
  if (form === "record") {
    return structShape(new Map(parts.map(([name, part]) => [name as string, shapeOfExample(part, depth + 1)])));
  }
  if (form === "instance") {
    // Following accessors that have no setter would not end: `inverse` gives an instance, which has an `inverse`.
    const field = (name: string, part: unknown): Shape =>
      isWritable(example as object, name)
        ? shapeOfExample(part, depth + 1)
        : { ...(formOf(part) !== "instance" && shapeOfExample(part, depth + 1)), fixed: true };
    return { fields: new Map(parts.map(([name, part]) => [name as string, field(name as string, part)])) };
  }
  if (form === "numbers") return {};
  const element = parts.length === 0 ? {} : shapeOfExample(parts[0]![1], depth + 1);
  return { element, values: form === "list" ? element.values && listsOf(element.values) : undefined };
}
