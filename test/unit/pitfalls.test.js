import { inspect } from "node:util";
import { expect, test } from "vitest";
import { defineValueType, dispose, wrap } from "writeback";
import { containsProxy, createHost, deepFreeze, font, rows, same, wrapped } from "./support.js";

test("a setter that skips the object it already has sees a new one", () => {
  const host = {
    current: font(),
    notified: 0,
    get font() {
      return this.current;
    },
    set font(value) {
      if (value === this.current) return;
      this.current = value;
      this.notified++;
    },
  };
  wrap(host).font.bold = true;
  expect([host.notified, host.current.bold]).toEqual([1, true]);
});

test("an old reference does not undo a newer change to a sibling", () => {
  const { w, data } = wrapped({ style: { color: "black", font: font() } });
  const held = w.style.font;
  w.style.color = "red";
  held.bold = true;
  expect(data.style).toEqual({ color: "red", font: { ...font(), bold: true } });
});

test("sorting 100 items is one setter call, and none if the comparator throws", () => {
  const items = Array.from({ length: 100 }, (_, index) => (index * 37) % 100);
  const state = wrapped({ list: [...items] }, { copy: same });
  let calls = 0;
  const failing = (a, b) => {
    if (++calls > 50) throw new Error("no order");
    return a - b;
  };
  expect(() => state.w.list.sort(failing)).toThrow("no order");
  expect([state.sets, state.data.list]).toEqual([0, items]);
  state.w.list.sort();
  expect([state.sets, state.data.list]).toEqual([1, items.toSorted()]);
});

test("a held element follows a shift", () => {
  const { w, data } = wrapped({ list: rows(4) });
  const element = w.list[2];
  w.list.shift();
  element.n = 9;
  expect(data.list).toEqual([{ n: 1 }, { n: 9 }, { n: 3 }]);
});

test("an element that is spliced out and in again moves as on a plain array", () => {
  const move = (list) => {
    const [element] = list.splice(0, 1);
    list.splice(2, 0, element);
    element.n = 9;
    return list;
  };
  const { w, data } = wrapped({ list: rows(4) });
  move(w.list);
  expect(data.list).toEqual(move(rows(4)));
});

test("a filtered list can be assigned back, and the host gets no Proxy", () => {
  const { w, data } = wrapped({ list: [null, ...rows(2)] });
  w.list = w.list.filter(Boolean);
  expect(w.list.indexOf(w.list[0])).toBe(0);
  expect([data.list, containsProxy(data.list)]).toEqual([rows(2), false]);
});

test("assigning one place to another copies", () => {
  const { w, data } = wrapped({ start: null, view: { center: { x: 1 } } }, { copy: same });
  w.start = w.view.center;
  w.view.center.x = 9;
  expect(data).toEqual({ start: { x: 1 }, view: { center: { x: 9 } } });
  expect(w.start.x).toBe(1);
});

test("data that the host freezes after wrapping can be listed, spread and written", () => {
  const { w, data } = wrapped({ a: { b: { c: 0 } } }, { copy: same });
  expect(w.a.b.c).toBe(0);
  deepFreeze(data.a);
  expect(Object.keys(w.a.b)).toEqual(["c"]);
  expect({ ...w.a }).toEqual({ b: { c: 0 } });
  w.a.b.c = 1;
  expect(data.a).toEqual({ b: { c: 1 } });
});

test.for([
  ["Date.setDate", new Date(2020, 0, 1), (value) => value.setDate(2)],
  ["a field of a Map's value", new Map([["k", { n: 1 }]]), (value) => value.get("k").n++],
  ["Set.add", new Set(), (value) => value.add(1)],
  ["an index of a typed array", new Uint8Array(2), (value) => (value[0] = 7)],
  ["fill on a typed array", new Uint8Array([1, 2]), (value) => value.fill(0)],
])("%s writes back once", ([, initial, edit]) => {
  const state = wrapped({ value: deepFreezeIfPossible(structuredClone(initial)) }, { copy: same });
  const before = state.data.value;
  edit(state.w.value);
  expect(before).toEqual(initial);
  edit(initial);
  expect([state.sets, state.data.value]).toEqual([1, initial]);
});

const deepFreezeIfPossible = (value) => (ArrayBuffer.isView(value) ? value : deepFreeze(value));

test("a method of a class with private fields runs and writes back", () => {
  class Money {
    #amount;
    constructor(amount) {
      this.#amount = amount;
    }
    add(amount) {
      this.#amount += amount;
    }
    getAmount() {
      return this.#amount;
    }
  }
  const state = wrapped({ price: new Money(1) }, { copy: (money) => new Money(money.getAmount()) });
  state.w.price.add(1);
  expect([state.w.price.getAmount(), state.data.price.getAmount(), state.sets]).toEqual([2, 2, 1]);
});

test("the console shows the current items and no internals", () => {
  const { w, host } = wrapped({ list: [1] });
  const { list } = w;
  host.list = [2, { three: 3 }];
  expect(inspect(list)).toBe(inspect([2, { three: 3 }]));
});

test("a reference passes toEqual, and awaiting it gives it back", async () => {
  const { w } = wrapped({ list: [1], font: font() });
  expect(w.list).toEqual([1]);
  expect(await w.font).toBe(w.font);
});

test("a parsed __proto__ key stays data", () => {
  const { w, data } = wrapped({ data: {} }, { copy: same });
  w.data = JSON.parse('{"__proto__":{"x":1}}');
  w.data.y = 2;
  w.data.__proto__.z = 3;
  expect([{}.x, {}.z, Object.getPrototypeOf(data.data)]).toEqual([undefined, undefined, Object.prototype]);
  expect(JSON.stringify(data.data)).toBe('{"__proto__":{"x":1,"z":3},"y":2}');
});

test.for([
  ["an event", false, { properties: { font: { notify: "fontChanged" } } }],
  ["a signal", true, undefined],
])("a listener on %s, added before wrap, sees the new value and its write is kept", ([, notify, options]) => {
  const { host, data } = createHost({ font: font() }, { notify });
  const seen = [];
  const listener = () => {
    seen.push(w.font.pixelSize);
    w.font.bold = w.font.pixelSize > 20;
  };
  if (notify) host.fontChanged.connect(listener);
  else host.on("fontChanged", listener);
  const w = wrap(host, options);
  expect(w.font.pixelSize).toBe(12);
  host.font = { ...font(), pixelSize: 30 };
  expect(data.font).toEqual({ ...font(), pixelSize: 30, bold: true });
  w.font.pixelSize = 10;
  expect(data.font).toEqual({ ...font(), pixelSize: 10 });
  expect(seen).toEqual([30, 30, 10, 10]);
});

test("100,000 edits of a struct with release free every copy once", () => {
  const live = new Set();
  class Handle {
    constructor(x) {
      this.x = x;
      live.add(this);
    }
  }
  defineValueType({
    name: "Handle",
    class: Handle,
    clone: ({ x }) => new Handle(x),
    release(handle) {
      if (!live.delete(handle)) throw new Error("freed twice");
    },
  });
  const { w, data } = wrapped({ point: 0 }, { copy: (x) => new Handle(x), accept: ({ x }) => x });
  for (let edit = 0; edit < 100_000; edit++) w.point.x++;
  expect([data.point, live.size]).toEqual([100_000, 1]);
  dispose(w);
  expect(live.size).toBe(0);
});
