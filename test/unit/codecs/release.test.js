import assert from "node:assert/strict";
import { expect, test } from "vitest";
import { batch, defineCodec, defineValueType, detach, dispose, reference, sequenceOf, wrap } from "writeback";
import { collect } from "../support.js";
import { typed } from "./support.js";

/** Stands in for native memory. Using or freeing a vector that has been freed throws. */
function vectors() {
  const live = new Set();
  class Vector {
    #items;
    constructor(items) {
      this.#items = [...items];
      live.add(this);
    }
    items() {
      assert.ok(live.has(this), "used after release");
      return [...this.#items];
    }
    delete() {
      assert.ok(live.delete(this), "released twice");
    }
  }
  const without = (word, items) => (assert.ok(!items.includes(word), word), items);
  const previous = [];
  const type = defineCodec({
    name: "Vector",
    decode: (vector) => without("unreadable", vector.items()),
    encode: (items, before) => (previous.push(before?.items()), new Vector(without("unfit", items))),
    release: (vector) => vector.delete(),
  });
  /** Has a list of vectors, which it copies both ways. */
  const copying = (stored) => ({
    stored,
    get value() {
      return this.stored.map((items) => new Vector(items));
    },
    set value(next) {
      this.beforeStoring?.();
      this.stored = next.map((vector) => without("refused", vector.items()));
    },
  });
  const wrapList = (host) => wrap(host, { properties: { value: sequenceOf(type) } });
  return { live, Vector, type, previous, copying, wrapList };
}

test("all that encode and a copying getter make is freed once, even if encode or the setter throws", () => {
  const { live, copying, wrapList } = vectors();
  const host = copying([[0], [1]]);
  const w = wrapList(host);
  for (let count = 1; count <= 20; count++) w.value[0][0] = count;
  expect(live.size).toBe(0);
  expect(() => w.value[0].push("refused")).toThrow("refused");
  expect(() => w.value.push([2], ["unfit"])).toThrow("unfit");
  expect(live.size).toBe(2);
  dispose(w);
  expect([host.stored, detach(w.value), live.size]).toEqual([[[20], [1]], [[20], [1]], 0]);
});

test("a decode that throws leaves no handle behind", () => {
  const { live, copying, wrapList } = vectors();
  expect(() => wrapList(copying([[0], ["unreadable"], [2]])).value).toThrow("unreadable");
  expect(live.size).toBe(0);
});

test("the last read is freed when its wrapper is collected", async () => {
  const { live, copying, wrapList } = vectors();
  expect([wrapList(copying([[0]])).value.length, live.size]).toEqual([1, 1]);
  await collect();
  expect(live.size).toBe(0);
});

test("what a getter shares is the host's", () => {
  const { live, Vector, type } = vectors();
  let own = new Vector([1]);
  const set = (next) => {
    own.delete();
    own = new Vector(next.items());
  };
  const list = reference({ type, get: () => own, set });
  list.push(2);
  list.push(3);
  dispose(list);
  expect([own.items(), live.size]).toEqual([[1, 2, 3], 1]);
});

test("so is what the setter keeps and the getter hands back", () => {
  const { live, Vector, type } = vectors();
  const { host, w } = typed([], sequenceOf(type));
  host.value = [new Vector([1])];
  w.value.push([2]);
  dispose(w);
  expect([host.value.map((vector) => vector.items()), live.size]).toEqual([[[1], [2]], 2]);
});

test("a listener that reads during the setter frees nothing that the setter was given", () => {
  const { live, copying, wrapList } = vectors();
  const host = copying([[0], [1]]);
  const w = wrapList(host);
  host.beforeStoring = () => detach(w.value);
  w.value[0].push(5);
  expect([host.stored, live.size]).toEqual([[[0, 5], [1]], 0]);
});

test("previous is alive, and is the row's own, after a merge and after an assignment", () => {
  const { copying, wrapList, previous } = vectors();
  const host = copying([[0], [1]]);
  const w = wrapList(host);
  batch(() => {
    w.value[1].push(5);
    wrap({ insert: () => host.stored.unshift([7]) }).insert();
  });
  w.value = w.value.slice(1);
  expect([host.stored, previous]).toEqual([[[0], [1, 5]], [[1]]]);
});

test("a row that is put back by a later write is encoded anew, because its handle has gone", () => {
  const { copying, wrapList, previous } = vectors();
  const host = copying([[0], [1]]);
  const list = wrapList(host).value;
  list.push(list.shift());
  expect([host.stored, previous]).toEqual([[[1], [0]], [undefined]]);
});

test("the handles that an outer codec takes out of its form are freed too", () => {
  const { live, Vector, type } = vectors();
  const table = defineCodec({
    name: "Table",
    type: sequenceOf(type),
    decode: (outer) => outer.items().map((items) => new Vector(items)),
    encode: (rows) => new Vector(rows.map((row) => row.items())),
    release: (outer) => outer.delete(),
  });
  let stored = [[0], [1]];
  const rows = reference({ type: table, get: () => new Vector(stored), set: (next) => (stored = next.items()) });
  rows[1].push(2);
  expect([stored, live.size]).toEqual([[[0], [1, 2]], 0]);
});

test("instances of a declared class beside a codec's handles are freed too", () => {
  const { live, Vector, type } = vectors();
  const clone = (vector) => new Vector(vector.items());
  const declared = defineValueType({ name: "Vector", class: Vector, clone, release: (vector) => vector.delete() });
  let stored = { coded: [0], declared: [1] };
  const both = reference({
    type: defineValueType({ name: "Both", fields: { coded: type, declared } }),
    get: () => ({ coded: new Vector(stored.coded), declared: new Vector(stored.declared) }),
    set: (next) => (stored = { coded: next.coded.items(), declared: next.declared.items() }),
  });
  both.coded.push(2);
  both.coded.push(3);
  dispose(both);
  expect([stored, live.size]).toEqual([{ coded: [0, 2, 3], declared: [1] }, 0]);
});

test("a handle may be a bare address", () => {
  const heap = new Map();
  let next = 8;
  const allocate = (items) => (heap.set(next, [...items]), next++);
  const release = (address) => assert.ok(heap.delete(address));
  const type = defineCodec({ name: "Block", decode: (address) => [...heap.get(address)], encode: allocate, release });
  let stored = [1];
  reference({ type, get: () => allocate(stored), set: (address) => (stored = heap.get(address)) }).push(2);
  expect([stored, heap.size]).toEqual([[1, 2], 0]);
});
