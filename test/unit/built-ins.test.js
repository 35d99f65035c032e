import assert from "node:assert/strict";
import { observable } from "mobx";
import { createStore } from "solid-js/store/dist/store.js";
import { test } from "vitest";
import { batch, detach, equals, reference, restore, snapshot, subscribe, update, wrap } from "writeback";
import { Host, notified, sharing, warningsOf } from "./hosts.js";

const same = assert.deepEqual;

test("a subclass of Date is a date, as under fake timers", () => {
  class ClockDate extends Date {}
  const first = new ClockDate(0),
    host = sharing(first);
  wrap(host).value.setUTCFullYear(2000);
  same([host.sets, +first, host.value.getUTCFullYear()], [1, 0, 2000]);
});

test("a date keeps its milliseconds through the Date constructor", () => {
  same(+new Date(wrap({ day: new Date(1789) }).day), 1789);
});

test("a subclass of Array keeps its class and fields, and its own methods run", () => {
  class Recent extends Array {
    push(item) {
      if (this.length === 2) this.shift();
      return super.push(item);
    }
  }
  const host = sharing(Object.assign(Recent.of(1, 2), { title: "mine" }));
  wrap(host).value.push(3);
  same([[...host.value], host.value.title, host.value instanceof Recent, host.sets], [[2, 3], "mine", true, 1]);
});

test("an array that is itself a Proxy keeps its extra and overridden methods", () => {
  const extras = (raw) => ({
    raw,
    put(i, n) {
      this.raw[i] = n;
    },
    includes: (n) => raw.some((m) => m === Number(n)),
  });
  const smart = (raw) =>
    new Proxy(raw, { get: (_, key) => (Object.hasOwn(extras(raw), key) ? extras(raw) : raw)[key] });
  let held = smart([1, 2]);
  const w = wrap({
    get nums() {
      return held;
    },
    set nums(nums) {
      held = smart([...nums]);
    },
  });
  w.nums.put(0, 5);
  same([[...held], w.nums.includes("2")], [[5, 2], true]);
});

test("the entries of a subclass of Map write back", () => {
  let told = 0;
  class Tracked extends Map {
    set(key, value) {
      told++;
      return super.set(key, value);
    }
  }
  const host = sharing(new Tracked([["k", { x: 1 }]]));
  told = 0;
  wrap(host).value.get("k").x = 2;
  same([told + host.sets > 0, host.value.get("k").x, host.value instanceof Tracked], [true, 2, true]);
});

test("a write keeps its siblings' accessors and hidden fields", () => {
  const host = sharing(
    Object.defineProperty(
      {
        n: 1,
        get total() {
          return this.n * 5;
        },
      },
      "id",
      { value: 7 },
    ),
  );
  wrap(host).value.n = 2;
  same([host.value.total, host.value.id], [10, 7]);
});

test("a write to a view of live memory is observed", () => {
  const memory = new WebAssembly.Memory({ initial: 1 }),
    view = () => new Float32Array(memory.buffer, 0, 3);
  const w = wrap({}, { properties: { pos: { get: view, set: (_, pos) => view().set(pos), notify: () => () => {} } } });
  let heard = 0;
  subscribe(w.pos, () => heard++);
  w.pos[0] = 7;
  memory.grow(1);
  same([heard, w.pos.length, w.pos[0]], [1, 3, 7]);
});

test("a list finds the element that was made from an object", () => {
  const host = new Host([]),
    w = wrap(host),
    item = { id: 1 };
  w.value.push(item, { id: 2 });
  w.value.splice(w.value.indexOf(item), 1);
  same(host.value, [{ id: 2 }]);
});

test("a reference that is a Map's key is found again", () => {
  const row = wrap(new Host([{ id: 1 }])).value[0],
    { notes } = wrap({ notes: new Map() });
  notes.set(row, "a");
  notes.set(row, "b");
  same([notes.get(row), notes.size], ["b", 1]);
});

test("a write to an heir of a reference stays on the heir", () => {
  const host = new Host({ size: 1 }),
    options = Object.create(wrap(host).value);
  options.size = 9;
  same([host.value.size, Object.keys(options)], [1, ["size"]]);
});

test("an iterator goes on after a destructuring", () => {
  const lines = wrap({ lines: ["header", "a", "b"] }).lines.values();
  const [header] = lines;
  same([header, [...lines]], ["header", ["a", "b"]]);
});

test("a loop over a Set visits what it adds", () => {
  const host = new Host(new Set([1])),
    w = wrap(host);
  for (const n of w.value) if (n < 4) w.value.add(n + 1);
  same([...host.value], [1, 2, 3, 4]);
});

test("a method is the same function at each read", () => {
  const { list } = wrap({ list: [] });
  assert.ok(list.push === list.push);
});

test("a date that is held keeps step with writes, refusals and reads", () => {
  const host = sharing({ day: new Date(1001) });
  const w = wrap(host);
  const { day } = w.value;
  const times = [];
  const look = () => times.push(+new Date(day));
  day.setTime(2002);
  look();
  w.value = { day: new Date(3003) };
  look();
  assert.throws(() => update(day, (draft) => assert.fail(draft.setTime(9))));
  look();
  host.value = { day: new Date(4004) };
  same([structuredClone(w.value.day), times], [new Date(4004), [2002, 3003, 3003]]);
  assert.throws(() => (day.note = 1), { code: "UNKNOWN_PROPERTY" });
});

test("a setter of Date.prototype that is called on a reference warns", async () => {
  const { day } = wrap({ day: new Date(0) });
  assert.match(await warningsOf(() => [Date.prototype.setTime.call(day, 5), day.getTime()]), /day was changed/);
});

test("accessors and hidden fields last through many writes, a batch and freezing", () => {
  const id = Symbol("id");
  const part = Object.defineProperties(
    { n: 1 },
    {
      [id]: { value: 7 },
      twice: {
        get() {
          return this.n * 2;
        },
      },
    },
  );
  const host = sharing({ part: Object.freeze(part) });
  const w = wrap(host);
  w.value.part.n++;
  w.value.part.n++;
  batch(() => w.value.part.n++);
  same([host.value.part.twice, host.value.part[id], Object.keys(host.value.part), part.n], [8, 7, ["n"], 1]);
});

test("a setter within a value runs on the copy, and an edit to a hidden field is a write", () => {
  const first = Object.defineProperty(
    {
      font: { size: 1 },
      set size(size) {
        this.font.size = size;
      },
    },
    "id",
    { value: 7 },
  );
  const host = sharing(first);
  const w = wrap(host);
  update(w.value, (draft) => (draft.size = 2));
  update(w.value, (draft) => (draft.id = 8));
  same([first.font.size, host.value.font.size, host.value.id, host.sets], [1, 2, 8, 2]);
});

test("an object that the host gives in place of ours is looked at again", () => {
  const host = sharing({ n: 1 });
  const { value } = wrap(host);
  value.n = 2;
  host.value = Object.defineProperty({ n: 2 }, "id", { value: 7 });
  value.n = 3;
  same(host.value.id, 7);
});

test("the accessors that MobX adds are not kept, so its object is not edited in place", () => {
  const first = observable({ n: 1, list: [1] });
  const host = sharing(first);
  wrap(host).value.list.push(2);
  wrap(host).value.n = 2;
  same([first.n, [...first.list], host.value], [1, [1], { n: 2, list: [1, 2] }]);
});

test.for([2, 1000])("a list of %i keeps its named keys, and they can be written", (length) => {
  const host = sharing(Object.assign(Array(length).fill(0), { page: { n: 1 }, total: 5 }));
  const w = wrap(host);
  w.value.push(1);
  w.value.reverse();
  update(w.value, (list) => list.page.n++);
  w.value.total = 6;
  same([host.value.page, host.value.total, host.value[0]], [{ n: 2 }, 6, 1]);
});

test("a list finds what was assigned with it, and nothing that merely looks the same", () => {
  const w = wrap(new Host([]));
  const item = { id: 1 };
  w.value = [{ id: 0 }, item];
  same([w.value.lastIndexOf(item), w.value.includes(item), w.value.includes({ id: 1 })], [1, true, false]);
});

test("an element is a Map's key through edits, and a place is a new key when it is given another object", () => {
  const w = wrap(new Host({ rows: [{ id: 1 }], chosen: { id: 1 } }));
  const { notes } = wrap({ notes: new Map() });
  const [row] = w.value.rows;
  notes.set(row, "row").set(w.value.chosen, "first");
  row.id = 2;
  w.value.chosen = { id: 2 };
  notes.set(w.value.chosen, "second");
  same([notes.get(row), notes.get(w.value.chosen), notes.size], ["row", "second", 3]);
  same([notes.delete(row), notes.has(row)], [true, false]);
});

test("a copy of what Solid has observed does not lead Solid back to the original", () => {
  const [state, setState] = createStore({ page: { n: 1, list: [1] } });
  state.page.list.at(0);
  const page = reference({ get: () => state.page, set: (next) => setState({ page: next }) });
  page.n = 2;
  page.list.push(2);
  same([state.page.n, [...state.page.list]], [2, [1, 2]]);
});

test("a write to a view that the host keeps and refills is observed", () => {
  const view = new Float32Array(3);
  const w = wrap(
    {},
    { properties: { pos: { get: () => view, set: (_, pos) => view.set(pos), notify: () => () => {} } } },
  );
  let heard = 0;
  subscribe(w.pos, () => heard++);
  w.pos[0] = 7;
  same(heard, 1);
});

const hugeAndSparse = () => Object.assign([], { 1: { n: 1 }, 4e9: 1 });

test("a sparse array past the limit on length is refused at once", () => {
  const w = wrap({ list: [], page: {} });
  assert.throws(() => (w.list = hugeAndSparse()), { code: "LIMIT" });
  assert.throws(() => (w.page = { list: hugeAndSparse() }), { code: "LIMIT" });
  assert.throws(() => w.list.push(hugeAndSparse()), { code: "LIMIT" });
});

test("a huge sparse list is refused before its holes are visited, also in place of a held list", () => {
  const w = wrap({ list: [{}] });
  const held = w.list[0];
  let visits = 0;
  const has = (target, key) => (++visits > 1e6 ? assert.fail("visited the holes") : key in target);
  assert.throws(() => (w.list = new Proxy(hugeAndSparse(), { has })), { code: "LIMIT" });
  assert.equal(w.list[0], held);
});

test("a huge sparse list that the host has is read and edited by index, and refuses to be walked", () => {
  const host = sharing(hugeAndSparse());
  const { value: list } = wrap(host);
  list[1].n++;
  batch(() => list.push(5));
  same(
    [list.pop(), Object.entries(host.value)],
    [
      5,
      [
        ["1", { n: 2 }],
        ["4000000000", 1],
      ],
    ],
  );
  same([equals(list, detach(list)), Object.keys(list).length], [true, 2]);
  for (const walk of [() => list.forEach(Boolean), () => list.shift(), () => list.sort(), () => [...list]]) {
    assert.throws(walk, { code: "LIMIT" });
  }
  list.length = 1;
  same(host.value.length, 1);
});

test("a huge sparse list is observed and merged by index, and refuses to be restored", () => {
  const host = new Host(hugeAndSparse());
  const { value: list } = notified(host);
  const [saved, paths] = [snapshot(list), []];
  subscribe(list, (changes) => paths.push(...changes.map(({ path }) => path)));
  batch(() => {
    list[1].n = 2;
    host.value = Object.assign(hugeAndSparse(), { 2: "theirs" });
  });
  same([Object.values(host.value), paths], [[{ n: 2 }, "theirs", 1], [[]]]);
  assert.throws(() => restore(list, saved), { code: "LIMIT" });
});

test("meeting a Proxy around a typed array does not change how real ones are written", () => {
  detach({ imitation: new Proxy(new Int16Array(1), {}) });
  const first = new Int16Array(1);
  const host = sharing(first);
  wrap(host).value[0] = 7;
  same([host.sets, host.value[0], first[0]], [1, 7, 0]);
});

test.for([
  ["copyWithin", (list, one) => list.copyWithin(0, one), [2, 3, 3]],
  ["fill", (list, one) => list.fill(0, one), [1, 0, 0]],
  ["splice", (list, one) => list.splice(one, 1), [1, 3]],
  ["the count of splice", (list, one) => list.splice(0, one), [2, 3]],
])("%s works on the list as an argument's valueOf has left it", ([, edit, expected]) => {
  const host = { list: [1, 2, 3, 4] };
  const { list } = wrap(host);
  edit(list, { valueOf: () => (list.pop(), 1) });
  assert.deepEqual(host.list, expected);
});

test("a number whose valueOf writes to its typed array lands beside that write", () => {
  const host = { bytes: new Uint8Array(2) };
  const { bytes } = wrap(host);
  bytes[0] = { valueOf: () => (bytes[1] = 7) + 1 };
  assert.deepEqual([...host.bytes], [8, 7]);
});
