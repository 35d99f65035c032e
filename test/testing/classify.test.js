import { EventEmitter } from "node:events";
import { expect, test } from "vitest";
import { defineHost, defineObject, types, wrap } from "writeback";
import { classify } from "writeback/testing";
import { Sprite } from "../unit/hosts.js";
import { label, till } from "./hosts.js";

/** A host whose getter gives what `give` makes of its data. */
function hostThat(give) {
  const data = { n: 0, inner: { n: 0 } };
  const host = {
    sets: 0,
    get value() {
      return give(data);
    },
    set value(_) {
      host.sets++;
    },
  };
  return { host, data };
}

/** What really becomes of a bare write. */
function bareWrite({ host, data }) {
  try {
    host.value.n = 1;
  } catch {
    return "throws";
  }
  return data.n === 1 ? "skips the setter" : "is lost";
}

test.each([
  ["copies", [], structuredClone],
  ["copies", ["value.inner"], (data) => ({ ...data })],
  ["shares", [], (data) => data],
  ["freezes", ["value.inner"], Object.freeze],
  ["freezes", [], (data) => (Object.freeze(data.inner), Object.freeze(data))],
  ["freezes", [], (data) => Object.freeze(structuredClone(data))],
])("a getter that %s, leaving %j shared, is told from the others without a write", (getter, shared, give) => {
  const made = hostThat(give);
  const { value } = classify(made.host);
  expect([made.host.sets, made.data]).toEqual([0, { n: 0, inner: { n: 0 } }]);
  expect(value).toEqual({ getter, shared, bareWrite: bareWrite(made) });
});

test("data properties, primitives and getters that throw are told apart", () => {
  const host = Object.defineProperty({ data: {}, count: 1 }, "broken", { get: () => JSON.parse("") });
  expect(classify(host)).toMatchObject({
    data: { getter: "shares", bareWrite: "lands" },
    count: { getter: "gives no object", bareWrite: undefined },
    broken: { getter: "throws" },
  });
});

test("a frozen Map still counts as shared", () => {
  const map = Object.freeze(new Map());
  expect(classify(hostThat(() => map).host).value.bareWrite).toBe("skips the setter");
});

test("a wrapper is classified by its host, and signals are left out", () => {
  expect(classify(wrap(new (label())()))).toEqual({ font: { getter: "copies", bareWrite: "is lost", shared: [] } });
});

test("declared properties and class instances are classified too", () => {
  const options = { properties: { cost: { get: (host) => host.price } } };
  expect(classify(new (till())(), options)).toMatchObject({ price: { getter: "copies" }, cost: { getter: "copies" } });
});

test("the writes to a defined object land", () => {
  const Label = defineObject({ name: "Label", properties: { font: types.font } });
  expect(classify(new Label()).font).toMatchObject({ getter: "gives a reference", bareWrite: "lands" });
});

test("what is not a host is refused", () => {
  expect(() => classify(null)).toThrow("takes a host, not null");
  expect(() => classify(wrap({ a: {} }).a)).toThrow("not a reference");
  expect(() => classify({}, { propertes: {} })).toThrow('Did you mean "properties"');
});

test("an emitter's own fields are left out, and a data field named like a signal is not", () => {
  const host = Object.assign(new EventEmitter(), { font: {}, fontChanged: false });
  expect(Object.keys(classify(host))).toEqual(["font", "fontChanged"]);
});

test("a getX that copies, beside a setX, gets the line to paste", () => {
  const host = new Sprite();
  const { getAt, ...others } = classify(host);
  expect(getAt).toEqual({
    getter: "copies",
    bareWrite: "is lost",
    shared: [],
    advice: "If setAt() takes what getAt() gives, pass { pairs: { getAt: true } } to wrap().",
  });
  expect([Object.keys(others), host.sets]).toEqual([["gets", "sets"], 0]);
});

test("methods that give no copy are left out, and a parameter is pointed out", () => {
  const own = {};
  const getters = {
    Own: () => own,
    Count: () => 1,
    Later: () => Promise.reject(new Error("later")),
    Broken: () => JSON.parse(""),
    Into: (_index, _target) => expect.unreachable(),
    Cell: (index) => ({ index }),
  };
  const methods = Object.entries(getters).flatMap(([name, get]) => [
    [`get${name}`, get],
    [`set${name}`, () => expect.unreachable()],
  ]);
  expect(classify(Object.fromEntries(methods))).toEqual({
    getCell: expect.objectContaining({ advice: expect.stringContaining("{ keys: 1 }") }),
  });
});

test("a pair that is declared, for the host or its class, is classified and needs no advice", () => {
  class Shape extends Sprite {}
  defineHost({ class: Shape, pairs: { getAt: true }, properties: { size: { get: (shape) => shape.getBounds() } } });
  const copies = { getter: "copies", bareWrite: "is lost", shared: [] };
  expect(classify(new Sprite(), { pairs: { getAt: true } }).getAt).toEqual(copies);
  expect(classify(new Shape())).toEqual(expect.objectContaining({ getAt: copies, size: copies }));
  const shape = new Shape();
  expect(classify(hostThat(() => shape).host).value.advice).toContain("Shape is declared a host");
});
