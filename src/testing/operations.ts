import { isPrimitive } from "../reference/support/guards.js";
import { type Form, formOf, partsOf } from "./plain.js";
import { KEYS, type Shape } from "./shape.js";
import type { Operation } from "./step.js";

// Every way to change each form of value. The simplest come first, since that is where shrinking leads.

/** The random material of one edit. */
export interface Supply {
  /** Each is at least 0, and less than 1. */
  readonly numbers: readonly [number, number, number];
  /** Two values of a shape, or none if it has no literals. */
  values(shape: Shape | undefined): readonly unknown[];
}

const assign = (key: string | number, value: unknown): Operation => ({ action: "assign", key, args: [value] });
const remove = (key: string | number): Operation => ({ action: "delete", key, args: [] });
const call = (key: string, ...args: unknown[]): Operation => ({ action: "call", key, args });

// The default order would need every element to have a `toString`.
const byText = (a: unknown, b: unknown): number => JSON.stringify(a).localeCompare(JSON.stringify(b));

function ofRecord(record: object, shape: Shape, { numbers, values }: Supply): Operation[] {
  if (!shape.open) {
    return [...(shape.fields ?? [])].flatMap(([name, field]) =>
      field.fixed
        ? []
        : values(field)
            .slice(0, 1)
            .map((value) => assign(name, value)),
    );
  }
  const [value] = values(shape);
  const any = pick(KEYS, numbers[0])!;
  const own = pick(Object.keys(record), numbers[0]) ?? any;
  return [assign(own, value), assign(any, value), remove(own)];
}

/** The whole number below `count` that `fraction` stands for. */
function below(count: number, fraction: number): number {
  return Math.floor(count * fraction);
}

export function pick<T>(choices: readonly T[], fraction: number): T | undefined {
  return choices[below(choices.length, fraction)];
}

/** An index of the list, then two positions as methods take them: maybe from the end, maybe out of range. */
function positions(length: number, [first, second, third]: Supply["numbers"]): [number, number, number] {
  const count = 2 * length + 3;
  const position = (fraction: number): number => ((below(count, fraction) + length + 1) % count) - length - 1;
  return [below(length, first), position(second), position(third)];
}

function ofList(list: unknown[], shape: Shape, { numbers, values }: Supply): Operation[] {
  const { length } = list;
  const [index, from, to] = positions(length, numbers);
  const items = values(shape.element);
  const some = items.slice(0, below(3, numbers[2]));
  const [item] = items;
  const adding = [
    call("push", item),
    assign(index, item),
    call("unshift", item),
    call("push", ...some),
    call("splice", from, index, ...some),
    call("fill", item, from, to),
  ];
  // A typed list would put defaults where a plain one has holes.
  const withHoles = [remove(index), assign("length", length + index), assign(length + index, item)];
  return [
    ...(items.length > 0 ? adding : []),
    call("pop"),
    call("shift"),
    call("reverse"),
    list.every((element) => formOf(element) === "scalar") ? call("sort") : call("sort", byText),
    call("splice", index, 1),
    call("copyWithin", index, from, to),
    assign("length", Math.max(length - index, 0)),
    ...(shape.open ? withHoles : []),
  ];
}

function ofNumbers(array: Uint8Array, _: Shape, { numbers }: Supply): Operation[] {
  const [index, from, to] = positions(array.length, numbers);
  const small = below(13, numbers[2]);
  const number = array[Symbol.toStringTag].startsWith("Big") ? BigInt(small) : small;
  const indexed = array.length > 0 ? [assign(index, number), call("set", [number], index)] : [];
  return [...indexed, call("fill", number, from), call("reverse"), call("sort"), call("copyWithin", index, from, to)];
}

/** A key or a member that a literal can name, if there is one. */
function literalKey(collection: Map<unknown, unknown> | Set<unknown>, fraction: number): unknown[] {
  const keys = [...collection.keys()].filter((key) => isPrimitive(key) && typeof key !== "symbol");
  return keys.length === 0 ? [] : [pick(keys, fraction)];
}

function ofMap(map: Map<unknown, unknown>, shape: Shape, { numbers, values }: Supply): Operation[] {
  const known = literalKey(map, numbers[0]);
  const fresh = typeof known[0] === "number" ? below(120, numbers[1]) : pick(KEYS, numbers[1]);
  const setting = values(shape.element)
    .slice(0, 1)
    .flatMap((value) => [...known, fresh].map((key) => call("set", key, value)));
  return [...setting, ...[...known, fresh].map((key) => call("delete", key)), call("clear")];
}

function ofSet(set: Set<unknown>, shape: Shape, { numbers, values }: Supply): Operation[] {
  return [
    ...values(shape.element).map((value) => call("add", value)),
    ...literalKey(set, numbers[0]).flatMap((member) => [call("delete", member), call("add", member)]),
    call("clear"),
  ];
}

function ofDate(_date: Date, _shape: Shape, { numbers: [first, second] }: Supply): Operation[] {
  return [
    call("setUTCDate", 1 + below(28, first)),
    call("setUTCHours", below(24, first), below(60, second)),
    call("setUTCFullYear", 1970 + below(120, first)),
    call("setUTCMilliseconds", below(1000, first)),
    call("setTime", below(120, first) * 86_400_000),
  ];
}

const tables: Record<Form, (value: never, shape: Shape, supply: Supply) => Operation[]> = {
  scalar: () => [],
  record: ofRecord,
  instance: (instance, shape, supply) => (shape.open ? [] : ofRecord(instance, shape, supply)),
  list: ofList,
  numbers: ofNumbers,
  map: ofMap,
  set: ofSet,
  date: ofDate,
};

export function operationsOn(value: unknown, shape: Shape, supply: Supply): Operation[] {
  return tables[formOf(value)](value as never, shape, supply);
}

/** The parts that an edit can go into, each with its shape. */
export function editableParts(value: unknown, shape: Shape): [key: unknown, part: unknown, shape: Shape][] {
  return partsOf(value).flatMap(([key, part]): [unknown, unknown, Shape][] => {
    const inner = shape.fields?.get(key as string) ?? shape.element;
    return inner === undefined || !isPrimitive(key) || formOf(part) === "scalar" ? [] : [[key, part, inner]];
  });
}
