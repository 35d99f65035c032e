import { describe, expect, test } from "vitest";
import { defineValueType, isReference, sequenceOf, types, unwrap } from "writeback";
import { expectCode, font, same, wrapped } from "./support.js";

const typed = (type, initial = type.create(), behaviour = {}) =>
  wrapped({ value: initial }, { ...behaviour, options: { properties: { value: { type } } } });

const Align = types.enumeration({ Left: 1, Right: 2 });
const Edges = types.flags("Top", "Bottom", "Left");

describe("conversion", () => {
  test.for([
    [types.int, "5", 5],
    [types.int, 2.7, 2],
    [types.int, -2.7, -2],
    [types.real, "1.5", 1.5],
    [types.string, 5, "5"],
    [types.bool, 1, true],
    [types.date, "2020-01-02T00:00:00Z", new Date(Date.UTC(2020, 0, 2))],
    [types.color, "#f00", { r: 1, g: 0, b: 0, a: 1 }],
    [types.color, "#00ff0000", { r: 0, g: 1, b: 0, a: 0 }],
    [types.font, { bold: true }, { family: "", pixelSize: 12, bold: true, italic: false }],
    [types.vector3d, { z: "3" }, { x: 0, y: 0, z: 3 }],
    [types.enumeration("light", "dark"), "dark", "dark"],
    [Align, "Right", 2],
    [Edges, ["Top", "Left"], 5],
    [Edges, "Top | Bottom", 3],
    [sequenceOf(types.int), new Float32Array([1.5]), [1]],
    [sequenceOf(types.point), [{ x: 1 }], [{ x: 1, y: 0 }]],
  ])("$0.name takes $1", ([type, given, expected]) => {
    const { w, data } = typed(type);
    w.value = given;
    expect(data.value).toEqual(expected);
  });

  test.for([
    [types.int, "abc"],
    [types.int, NaN],
    [types.int, ""],
    [types.int, null],
    [types.real, {}],
    [types.string, undefined],
    [types.bool, "yes"],
    [types.date, "soon 1"],
    [types.color, "red"],
    [types.point, [1, 2]],
    [types.point, { x: 1, y: "up" }],
    [types.object, 5],
    [Align, 3],
    [Edges, 8],
    [sequenceOf(types.int), [1, "x"]],
    [sequenceOf(types.string), "text"],
  ])("$0.name refuses $1, and nothing is written", ([type, given]) => {
    const state = typed(type);
    expectCode(() => (state.w.value = given), "TYPE_MISMATCH");
    expect(state.sets).toBe(0);
  });

  test("a push with one bad element writes none", () => {
    const { w, data } = typed(sequenceOf(types.int));
    expect(expectCode(() => w.value.push(1, "x"), "TYPE_MISMATCH").path).toEqual(["value", 1]);
    expect(data.value).toEqual([]);
  });
});

describe("structs", () => {
  const Style = defineValueType({
    name: "Style",
    fields: { font: types.font, tags: { type: sequenceOf(types.string), default: ["a"] }, width: 2 },
  });

  test("convert at any depth, and delete restores a default", () => {
    const { w, data } = typed(Style);
    w.value.font.pixelSize = "20";
    w.value.tags.push(1);
    w.value.width = "3";
    expect(data.value).toEqual({ font: { ...font(), family: "", pixelSize: 20 }, tags: ["a", "1"], width: 3 });
    delete w.value.tags;
    expect(data.value.tags).toEqual(["a"]);
  });

  test("refuse an unknown field in a whole value", () => {
    expect(expectCode(() => (typed(Style).w.value = { widht: 1 }), "UNKNOWN_PROPERTY").message).toContain('"width"');
  });

  test("ignore the order of their fields when deciding whether anything changed", () => {
    const state = typed(types.point, { y: 2, x: 1 });
    state.w.value = { x: 1, y: 2 };
    expect(state.sets).toBe(0);
  });

  test("read an instance with accessors through their declared fields", () => {
    class Point {
      get x() {
        return 1;
      }
      get y() {
        return 2;
      }
    }
    const { w, data } = typed(types.point, new Point(), { copy: same });
    expect({ ...w.value }).toEqual({ x: 1, y: 2 });
    w.value.x = 5;
    expect(data.value).toStrictEqual({ x: 5, y: 2 });
  });

  test.for([
    () => defineValueType({ name: "A", fields: { a: { type: types.int, default: "x" } } }),
    () => defineValueType({ name: "A", fields: { a: null } }),
    () => defineValueType({ name: "A", class: Map }),
    () => defineValueType({ fields: {} }),
    () => sequenceOf("int"),
    () => sequenceOf(types.point, { key: "id" }),
    () => types.enumeration(),
  ])("%s is refused", (declare) => {
    expectCode(declare, "TYPE_MISMATCH");
  });
});

describe("typed lists", () => {
  test("have no holes", () => {
    const { w, data } = typed(sequenceOf(types.int), [1]);
    w.value.length = 2;
    w.value[3] = 4;
    delete w.value[0];
    expect(data.value).toStrictEqual([0, 0, 0, 4]);
  });

  test.for(["id", (row) => row.id])("follow the key %s when the host reorders them", (key) => {
    const Row = defineValueType({ name: "Row", fields: { id: types.int, n: types.int } });
    const list = (...ids) => ids.map((id) => ({ id, n: 0 }));
    const { w, host, data } = typed(sequenceOf(Row, { key }), list(1, 2, 3));
    const [first, second] = w.value;
    host.value = list(3, 4, 1);
    first.n = 9;
    expect(data.value).toEqual([...list(3, 4), { id: 1, n: 9 }]);
    expect([w.value.indexOf(first), second.id]).toEqual([2, 2]);
    expectCode(() => second.n++, "STALE_REFERENCE");
  });
});

describe("identity", () => {
  test("types.object makes a plain object a host", () => {
    const child = { font: font() };
    const state = typed(types.object, null, { copy: same });
    state.w.value = child;
    state.w.value.font.bold = true;
    expect([state.sets, child.font.bold, unwrap(state.w.value) === child]).toEqual([1, true, true]);
  });

  test("types.opaque is neither copied nor wrapped", () => {
    const blob = { big: [] };
    const { w } = typed(types.opaque, null, { copy: same });
    w.value = blob;
    expect([w.value === blob, isReference(w.value)]).toEqual([true, false]);
  });
});
