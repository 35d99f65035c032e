import { EventEmitter } from "node:events";
import { describe, expect, test, vi } from "vitest";
import {
  batch,
  defineCodec,
  defineObject,
  defineValueType,
  detach,
  metaObject,
  Property,
  reference,
  restore,
  sequenceOf,
  snapshot,
  statement,
  subscribe,
  types,
  update,
  wrap,
} from "writeback";
import { sharing } from "../hosts.js";
import { deepFreeze, expectCode } from "../support.js";
import { pointText, Time, typed } from "./support.js";

const json = (more) => defineCodec({ name: "Json", decode: JSON.parse, encode: (v) => JSON.stringify(v), ...more });
const isoDate = (more) =>
  defineCodec({ name: "IsoDate", decode: (text) => new Date(text), encode: (date) => date.toJSON(), ...more });

describe("a codec", () => {
  test("hands out the plain form, and gives the host its own with the one before it", () => {
    const encode = vi.fn(({ x, y }) => `${x},${y}`);
    const { host, w } = typed("01, 2", pointText({ encode }));
    w.value.x = 5;
    w.value = { x: 7, y: 8 };
    expect([host.value, host.sets]).toEqual(["7,8", 2]);
    expect(encode.mock.calls.map(([, previous]) => previous)).toEqual(["01, 2", "5,2"]);
  });

  test("calls no setter for a write that leaves the plain form as it is", () => {
    const { host, w } = typed("01, 2", pointText());
    w.value.y = 2;
    w.value = { x: 1, y: 2 };
    update(w.value, (at) => (at.x++, at.x--));
    expect([detach(w.value), host.sets]).toEqual([{ x: 1, y: 2 }, 0]);
  });

  test("serves a data property", () => {
    const host = { value: "1,2" };
    wrap(host, { properties: { value: pointText() } }).value.y = 3;
    expect(host).toEqual({ value: "1,3" });
  });

  test("serves reference(), where its type converts and guards the plain form", () => {
    let text = "1,2";
    const at = reference({ type: pointText({ type: types.point }), get: () => text, set: (next) => (text = next) });
    at.x = "5";
    expectCode(() => (at.z = 1), "UNKNOWN_PROPERTY");
    expectCode(() => (at.y = {}), "TYPE_MISMATCH");
    expect([at.x, text]).toEqual([5, "5,2"]);
  });

  test("may have a primitive as its plain form", () => {
    const cents = defineCodec({ name: "Cents", type: types.real, decode: (n) => n / 100, encode: (n) => n * 100 });
    const { host, w } = typed(250, cents);
    w.value += 1;
    expect(host.value).toBe(350);
    w.value = "0";
    expect([host.value, w.value]).toEqual([0, 0]);
  });

  test("decodes a reference that the getter passes on", () => {
    const inner = wrap(sharing([1, 2]));
    const type = defineCodec({ name: "Pair", decode: ([x, y]) => ({ x, y }), encode: ({ x, y }) => [x, y] });
    reference({ type, get: () => inner.value, set: (next) => (inner.value = next) }).x = 5;
    expect(detach(inner.value)).toEqual([5, 2]);
  });

  test.each([null, undefined])("is bypassed by %s, both ways, even if it has a type", (nothing) => {
    const encode = vi.fn((date) => date.toJSON());
    const { host, w } = typed(nothing, isoDate({ type: types.date, encode }));
    expect(w.value).toBe(nothing);
    w.value = "2030-01-31";
    w.value = nothing;
    expect([host.value, host.sets, encode.mock.calls]).toEqual([nothing, 2, [[new Date("2030-01-31"), undefined]]]);
  });

  test("shows what a host that clamps has kept", () => {
    let text = "1,2";
    const at = reference({ type: pointText(), get: () => text, set: (next) => (text = next.replace(/\d{3}/, "99")) });
    at.x = 500;
    at.y = 3;
    expect([at.x, text]).toEqual([99, "99,3"]);
  });

  test("is asked to decode again only after a NOTIFY", () => {
    const host = Object.assign(new EventEmitter(), { value: "[1]" });
    const decode = vi.fn((text) => JSON.parse(text));
    const w = wrap(host, { properties: { value: { type: json({ decode }), notify: "change" } } });
    const first = Property.bound(() => w.value[0]);
    expect([first.value, w.value.length, decode.mock.calls.length]).toEqual([1, 1, 1]);
    host.value = "[2]";
    host.emit("change");
    expect([first.value, decode.mock.calls.length]).toEqual([2, 2]);
  });

  test('keeps to "statement" and "copy" semantics', () => {
    const { host, w } = typed(["9 Tokyo", "9 Paris"], sequenceOf(Time), { semantics: "statement" });
    statement(() => (w.value[1].hour = 11));
    statement(() => w.value[0]).hour = 1;
    const copies = wrap(host, { properties: { value: sequenceOf(Time) }, semantics: "copy" });
    const copy = copies.value;
    copy.push({ hour: 2 });
    expect([host.value, host.sets]).toEqual([["9 Tokyo", "11 Paris"], 1]);
    copies.value = copy;
    expect(host.value).toEqual(["9 Tokyo", "11 Paris", "2 UTC"]);
  });

  test("shows only the plain form to observers, snapshots, restore and the merge of a batch", () => {
    const { host, w } = typed("1,2", pointText(), { notify: false });
    const saved = snapshot(w.value);
    const changes = [];
    subscribe(w.value, (list) => changes.push(...list.map(({ path, value }) => [path, value])));
    w.value.x = 5;
    expect([saved, changes]).toEqual([{ x: 1, y: 2 }, [[["x"], 5]]]);
    batch(() => {
      w.value.x = 6;
      wrap({ move: () => (host.value = "5,9") }).move();
    });
    expect(host.value).toBe("6,9");
    restore(w.value, saved);
    expect(host.value).toBe("1,2");
  });
});

describe("codecs within other types", () => {
  const point = pointText();
  const Line = defineValueType({ name: "Line", fields: { from: point, to: point, width: 1 } });

  test("a field that was not edited goes back as the host gave it", () => {
    const { host, w } = typed(deepFreeze({ from: "01, 2", to: "03, 4", width: 1 }), Line);
    w.value.width = 2;
    expect(host.value).toEqual({ from: "01, 2", to: "03, 4", width: 2 });
    w.value.to.x = 9;
    w.value = { from: { x: 1, y: 2 }, to: w.value.to, width: 3 };
    expect([host.value, host.sets]).toEqual([{ from: "01, 2", to: "9,4", width: 3 }, 3]);
  });

  test("a field's default is a plain value, and is encoded", () => {
    const Pin = defineValueType({ name: "Pin", fields: { at: { type: point, default: { x: 1, y: 1 } }, end: point } });
    const { host, w } = typed([], sequenceOf(Pin));
    w.value.push({});
    expect(host.value).toEqual([{ at: "1,1", end: undefined }]);
  });

  test("a struct may come as an instance of a class", () => {
    class Stroke {
      from = "01, 2";
      to = "03, 4";
      width = 1;
    }
    const { host, w } = typed(new Stroke(), Line);
    w.value.to.y = 0;
    expect(host.value).toEqual({ from: "01, 2", to: "3,0", width: 1 });
  });

  test("a codec's type may have codecs, and each level gets its own previous form", () => {
    const encode = vi.fn((value) => JSON.stringify(value));
    const Day = defineValueType({ name: "Day", fields: { times: sequenceOf(Time), name: "" } });
    const text = '{ "times": ["9 Tokyo", "9 Paris"], "name": "a" }';
    const { host, w } = typed([text, text], sequenceOf(json({ type: Day, encode })));
    w.value[1].times[1].hour = 11;
    expect(host.value).toEqual([text, '{"times":["9 Tokyo","11 Paris"],"name":"a"}']);
    expect(encode.mock.calls.map(([, previous]) => previous)).toEqual([text]);
  });

  test("a codec's type may be a codec", () => {
    const { host, w } = typed('"9 Tokyo"', json({ type: Time }));
    w.value.hour++;
    expect(host.value).toBe('"10 Tokyo"');
  });

  test("a date in a list is edited by its methods", () => {
    const { host, w } = typed(["2030-01-01", null, "2031-01-01"], sequenceOf(isoDate()));
    w.value[2].setUTCMonth(5);
    expect(host.value).toEqual(["2030-01-01", null, "2031-06-01T00:00:00.000Z"]);
  });

  test("an edit inside an instance of an undeclared class is encoded, and only that", () => {
    class Counter {
      #count;
      constructor(count) {
        this.#count = count;
      }
      get count() {
        return this.#count;
      }
      set count(next) {
        this.#count = next;
      }
    }
    const bare = defineCodec({ name: "Bare", decode: (text) => new Counter(+text), encode: (c) => `${c.count}` });
    const boxed = defineCodec({ name: "Boxed", decode: (text) => [new Counter(+text)], encode: ([c]) => `${c.count}` });
    const Both = defineValueType({ name: "Both", fields: { bare, boxed } });
    const { host, w } = typed({ bare: "01", boxed: "02" }, Both);
    w.value.bare.count++;
    expect(host.value).toEqual({ bare: "2", boxed: "02" });
    w.value.boxed[0].count++;
    expect(host.value).toEqual({ bare: "2", boxed: "3" });
  });
});

describe("a codec that throws", () => {
  test("in encode leaves the host and held elements as they were, and the next write lands", () => {
    const encode = ({ x, y }) => {
      if (x < 0) throw new RangeError("negative");
      return `${x},${y}`;
    };
    const { host, w } = typed(["01, 0", "02, 0"], sequenceOf(pointText({ encode })));
    const held = w.value[1];
    expect(() => (held.x = -1)).toThrow(RangeError);
    expect(() => w.value.unshift({ x: -1, y: 0 })).toThrow(RangeError);
    expect([host.value, host.sets, w.value.length, held.x]).toEqual([["01, 0", "02, 0"], 0, 2, 2]);
    held.y = 5;
    expect(host.value).toEqual(["01, 0", "2,5"]);
  });

  test("in decode fails reads and nested writes, and an assignment mends the property", () => {
    const { host, w } = typed("[1]", json());
    const held = w.value;
    host.value = "[1";
    expect(() => w.value).toThrow(SyntaxError);
    expect(() => held.push(2)).toThrow(SyntaxError);
    expect(host.value).toBe("[1");
    w.value = [3];
    held.push(4);
    expect(host.value).toBe("[3,4]");
  });
});

test.each([
  [() => {}, /^Json\.encode returned nothing\. Return/],
  [async () => "[]", /^Json\.encode returned a promise\..* remote\(\)/],
])("an encode that gives no form is refused, and the host keeps its value", (encode, message) => {
  const { host, w } = typed("[1]", json({ encode }));
  expect(expectCode(() => w.value.push(2), "TYPE_MISMATCH").message).toMatch(message);
  expect([host.value, detach(w.value)]).toEqual(["[1]", [1]]);
});

test("a decode that gives a promise is refused", () => {
  const { w } = typed("{}", json({ decode: async (text) => JSON.parse(text) }));
  const { message } = expectCode(() => (w.value.n = 1), "TYPE_MISMATCH");
  expect(message).toMatch(/^Json\.decode returned a promise\..* remote\(\)/);
});

describe("storage of the library's own", () => {
  const unused = () => expect.unreachable();
  const type = pointText({ type: types.point, decode: unused, encode: unused });

  test("a Property holds the plain form", () => {
    const at = new Property({ x: "1" }, { type });
    at.value.y = 2;
    expect(detach(at.value)).toEqual({ x: 1, y: 2 });
  });

  test.each([true, false])("so does a stored property of a defined object, with notify: %s", (notify) => {
    const pin = new (defineObject({ name: "Pin", properties: { at: { type, notify } } }))();
    pin.at.y = 2;
    expect(detach(pin.at)).toEqual({ x: 0, y: 2 });
  });

  test("the get and set of a defined object have the host's form, and its validator the plain one", () => {
    let stored = ["9 Tokyo", "8 Paris"];
    const times = {
      type: sequenceOf(Time),
      get: () => stored,
      set: (_, next) => (stored = next),
      validate: (list) => list.filter(({ hour }) => hour < 24),
    };
    new (defineObject({ name: "Clock", properties: { times } }))().times.push({ hour: 25 }, { hour: 1 });
    expect(stored).toEqual(["9 Tokyo", "8 Paris", "1 UTC"]);
  });
});

test("meta-objects describe the plain form under the codec's name", () => {
  const type = pointText({ type: types.point });
  const { host, w } = typed("1,2", type);
  const property = metaObject(w).property("value");
  expect([property.typeName, property.write(w, { x: "3" }), host.value]).toEqual(["PointText", true, "3,0"]);
  expect(metaObject(type).properties.map(({ name }) => name)).toEqual(["x", "y"]);
  expect(metaObject(w.value).property("y").writeOnGadget(w.value, 4)).toBe(true);
  expect(host.value).toBe("3,4");
});

test.each([
  [{ name: undefined }, "TYPE_MISMATCH", /^defineCodec\(\) needs a name\. Call it as/],
  [{ decode: undefined }, "TYPE_MISMATCH", /^defineCodec\(\) takes a function as "decode".* Call it as/],
  [{ encode: "text" }, "TYPE_MISMATCH", /^defineCodec\(\)\.encode takes a function.* Write it as/],
  [{ release: true }, "TYPE_MISMATCH", /^defineCodec\(\)\.release takes a function/],
  [{ type: Number }, "TYPE_MISMATCH", /^defineCodec\(\)\.type takes a type.* Use types\.real/],
  [{ relaese() {} }, "UNKNOWN_PROPERTY", /Did you mean "release"/],
])("defineCodec refuses %o with the place and a remedy", (wrong, code, message) => {
  expect(expectCode(() => json(wrong), code).message).toMatch(message);
});
