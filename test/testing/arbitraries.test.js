import fc from "fast-check";
import { expect, test } from "vitest";
import { defineCodec, defineValueType, detach, reference, sequenceOf, types, wrap } from "writeback";
import { arbitraryEdits, arbitraryValue } from "writeback/testing";
import { clone, everythingIn, familyOf, show, valueAt } from "../property/data.js";

const settings = { seed: 1, numRuns: 50 };
const Row = defineValueType({
  name: "Row",
  fields: { id: 0, label: "x", at: types.point, days: sequenceOf(types.date) },
});
const { enumeration, flags, ...builtIn } = types;
const declared = [
  ...Object.values(builtIn),
  enumeration("a", "b"),
  enumeration({ Left: 1, Right: 2 }),
  flags("Top", "Bottom"),
  sequenceOf(Row, { key: "id" }),
];

test.each(declared)("values of $name need no conversion, before or after edits", (type) => {
  const conforms = (value) => expect(type.convert(value, () => ["value"])).toBe(value);
  const property = fc.property(arbitraryValue(type), arbitraryEdits(type), (initial, edits) => {
    let value = initial;
    conforms(value);
    for (const edit of edits) {
      edit.fit(value)?.run(value);
      conforms((value = clone(value)));
    }
  });
  fc.assert(property, settings);
});

test("colors have channels from 0 to 1, and a keyed list has no key twice", () => {
  for (const color of fc.sample(arbitraryValue(types.color), settings)) {
    expect(Object.values(color).every((channel) => channel >= 0 && channel <= 1)).toBe(true);
  }
  const Flag = defineValueType({ name: "Flag", fields: { on: false } });
  const lengths = fc.sample(arbitraryValue(sequenceOf(Flag, { key: "on" })), settings).map(({ length }) => length);
  expect(Math.max(...lengths)).toBe(2);
});

test("a declared class gives instances with random fields", () => {
  class Pen {
    width = 1;
  }
  const type = defineValueType({ name: "Pen", class: Pen, clone: (pen) => Object.assign(new Pen(), pen) });
  const pens = fc.sample(arbitraryValue(sequenceOf(type)), settings).flat();
  expect(pens.every((pen) => pen instanceof Pen)).toBe(true);
  expect(new Set(pens.map(({ width }) => width)).size).toBeGreaterThan(10);
});

test("a value shrinks to the simplest that fails", () => {
  const { counterexample } = fc.check(
    fc.property(arbitraryValue(types.font), (font) => font.pixelSize <= 100),
    settings,
  );
  expect(counterexample).toEqual([{ family: "", pixelSize: 101, bold: false, italic: false }]);
});

/** Each step of many programs, with the value that it was fitted to. */
function* sampledSteps() {
  for (const [initial, edits] of fc.sample(fc.tuple(arbitraryValue(), arbitraryEdits()), { seed: 1, numRuns: 600 })) {
    let value = { initial };
    for (const edit of edits) {
      const step = edit.fit(value);
      yield [step, clone(value)];
      step.run(value);
      value = clone(value);
    }
  }
}

test("untyped programs reach every kind of value and every mutating array method", () => {
  const reached = new Set();
  for (const [step, value] of sampledSteps()) {
    reached.add(`${familyOf(valueAt(value, step.path))} ${step.action === "call" ? step.key : step.action}`);
    for (const part of everythingIn(value)) reached.add(familyOf(part));
  }
  const arrayMethods = ["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "copyWithin"];
  const others = ["record assign", "record delete", "Map set", "Map clear", "Set add", "Date setTime", "numbers fill"];
  expect([...reached]).toEqual(expect.arrayContaining([...arrayMethods.map((name) => `list ${name}`), ...others]));
});

test("the source of a step does what the step does", () => {
  for (const [step, value] of sampledSteps()) {
    const pasted = clone(value);
    new Function("value", step.source("value"))(pasted);
    step.run(value);
    expect(show(pasted), step.source("value")).toBe(show(value));
  }
});

test("a counterexample shows its edits as JavaScript", () => {
  const property = fc.property(arbitraryEdits(types.font), (edits) => {
    const w = wrap({ font: types.font.create() });
    for (const edit of edits) edit.fit(detach(w.font)).run(w.font);
    return !w.font.italic;
  });
  expect(() => fc.assert(property, settings)).toThrow("[[value.italic = true]]");
});

test("bad input is refused", () => {
  class Handle {
    constructor(address) {
      this.address = address.valueOf();
    }
  }
  const type = defineValueType({ name: "Handle", class: Handle, clone: ({ address }) => new Handle(address) });
  expect(() => arbitraryValue(type)).toThrow("its constructor needs arguments");
  expect(() => arbitraryValue("int")).toThrow("takes a type");
  expect(() => arbitraryEdits(types.font, { maxLenght: 1 })).toThrow('Did you mean "maxLength"');
});

test("a whole program does to one plain model what it does to a sound host, though fill repeats an object", () => {
  const type = sequenceOf(types.point);
  const agrees = (initial, edits) => {
    let saved = JSON.stringify(initial);
    const model = JSON.parse(saved);
    const points = reference({ type, get: () => JSON.parse(saved), set: (next) => (saved = JSON.stringify(next)) });
    for (const edit of edits) {
      const step = edit.fit(model);
      step.run(model);
      step.run(points);
    }
    expect(saved).toBe(JSON.stringify(model));
  };
  fc.assert(fc.property(arbitraryValue(type), arbitraryEdits(type), agrees), { seed: 1, numRuns: 500 });
});

test("a codec gives the values of its plain form, and needs a type for that", () => {
  const spec = { name: "Count", decode: Number, encode: String };
  const counts = fc.sample(arbitraryValue(sequenceOf(defineCodec({ ...spec, type: types.int }))), settings).flat();
  expect([counts.every(Number.isInteger), new Set(counts).size > 10]).toEqual([true, true]);
  expect(() => arbitraryValue(defineCodec(spec))).toThrow("Give defineCodec() one");
});

test.each([
  ["objects", () => Array.from({ length: 400 }, () => ({})), (step) => step.path[0]],
  ["numbers", () => Array.from({ length: 400 }, () => 0), (step) => step.key],
])("edits reach the far end of a long list of %s", (_, create, indexOf) => {
  const edits = fc.sample(arbitraryEdits(), settings).flat();
  expect(edits.some((edit) => indexOf(edit.fit(create())) > 300)).toBe(true);
});
