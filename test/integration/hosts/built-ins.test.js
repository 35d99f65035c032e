import { deserialize, EJSON, serialize } from "bson";
import mongoose from "mongoose";
import { isReactive, reactive, readonly } from "vue";
import { afterEach, describe, expect, test, vi } from "vitest";
import { batch, detach, reference, update, wrap } from "writeback";
import { runRecipe } from "./recipe.js";

describe("mongoose", () => {
  const { ObjectId } = mongoose.Types;
  const ID = "0123456789abcdef01234567";
  const Sheet = mongoose.model("Sheet", {
    nums: [Number],
    ids: [ObjectId],
    rows: [{ n: Number }],
    map: { type: Map, of: Object },
    due: Date,
  });

  function open() {
    const saved = { nums: [1, 2], ids: [ID], rows: [{ _id: ID, n: 1 }], map: { k: { x: 1 } }, due: new Date(1789) };
    const doc = Sheet.hydrate(saved);
    // What the driver would send, as the database would read it.
    return { doc, w: wrap(doc), changes: () => deserialize(serialize(doc.$getChanges())) };
  }

  test("the recipe marks a Mixed value and a date as modified", async () => {
    const { doc } = await runRecipe("stores", "mongoose");
    expect(doc.modifiedPaths()).toEqual(["meta", "due"]);
    expect(doc.$getChanges()).toEqual({ $set: { meta: { size: { width: 2 } }, due: new Date("2030-01-01") } });
  });

  test.for([
    ["set", (w) => w.nums.set(0, 5), { $set: { "nums.0": 5 } }],
    ["addToSet", (w) => w.nums.addToSet(2, 3), { $addToSet: { nums: { $each: [3] } } }],
    ["push", (w) => w.nums.push("3"), { $push: { nums: { $each: [3] } } }],
    ["pull", (w) => w.nums.pull(1), { $pullAll: { nums: [1] } }],
    ["sort", (w) => w.nums.sort((a, b) => b - a), { $set: { nums: [2, 1] } }],
    ["an index", (w) => (w.nums[1] = 7), { $set: { nums: [1, 7] } }],
    ["length", (w) => (w.nums.length = 1), { $set: { nums: [1] } }],
    ["a subdocument", (w) => (w.rows[0].n = 2), { $set: { "rows.0.n": 2 } }],
    ["a subdocument found by id", (w) => (w.rows.id(ID).n = 2), { $set: { "rows.0.n": 2 } }],
    ["an entry of a Map", (w) => (w.map.get("k").x = 2), { $set: { "map.k": { x: 2 } } }],
    ["a loop over a Map", (w) => w.map.forEach((entry) => entry.x++), { $set: { "map.k": { x: 2 } } }],
    ["a new entry", (w) => w.map.set("j", { x: 3 }), { $set: { "map.j": { x: 3 } } }],
    ["a deleted entry", (w) => w.map.delete("k"), { $unset: { "map.k": 1 } }],
    ["a date", (w) => w.due.setUTCSeconds(2), { $set: { due: new Date(2789) } }],
  ])("saves %s", ([, edit, expected]) => {
    const { w, changes } = open();
    edit(w);
    const { $inc: _version, ...saved } = changes();
    expect(saved).toEqual(expected);
  });

  test("an index and then its own method, in one batch, are both saved", () => {
    const { w, doc, changes } = open();
    batch(() => {
      w.nums[0] = 5;
      w.nums.addToSet(5, 6);
    });
    expect([doc.modifiedPaths(), changes().$set]).toEqual([["nums"], { nums: [5, 2, 6] }]);
  });

  test("reading modifies nothing, and an id is found by its text", () => {
    const { w, doc } = open();
    const found = [w.ids.includes(ID), w.ids.includes(new ObjectId(ID)), w.map.has("k"), w.map.get("none")];
    expect(found).toEqual([true, true, true, undefined]);
    expect([w.nums.map(String), detach(w.nums), JSON.stringify(w.map)].join()).toBe('1,2,1,2,{"k":{"x":1}}');
    expect(doc.modifiedPaths()).toEqual([]);
  });

  test("a failed update leaves the data as it was", () => {
    const { w, doc } = open();
    const recipe = (nums) => {
      nums.addToSet(3);
      throw new Error("no");
    };
    expect(() => update(w.nums, recipe)).toThrow("no");
    expect([[...doc.nums], doc.$getChanges().$addToSet]).toEqual([[1, 2], undefined]);
  });

  test("takes a date reference of another host as a date", () => {
    const { doc, changes } = open();
    doc.due = wrap({ at: new Date(5001) }).at;
    expect(changes()).toEqual({ $set: { due: new Date(5001) } });
  });
});

test("BSON stores a date reference as a date, alone or within a reference", () => {
  const event = wrap({ at: new Date(1789) });
  const bytes = serialize({ at: event.at });
  const { log } = wrap({ log: { entries: [{ at: new Date(1789) }] } });
  expect(deserialize(bytes)).toStrictEqual({ at: new Date(1789) });
  expect(deserialize(serialize(log))).toStrictEqual({ entries: [{ at: new Date(1789) }] });
  expect(EJSON.stringify({ at: event.at })).toBe(EJSON.stringify({ at: new Date(1789) }));
});

describe("under fake timers", () => {
  afterEach(() => vi.useRealTimers());

  test("a new date is edited with no declaration", () => {
    vi.useFakeTimers({ now: 1789, toFake: ["Date"] });
    const host = { due: new Date() };
    wrap(host).due.setUTCFullYear(2030);
    expect(host.due.toISOString()).toBe("2030-01-01T00:00:01.789Z");
  });

  test.for(["before", "after"])("a date made %s they began goes to the setter as a copy", (when) => {
    const real = new Date(1789);
    vi.useFakeTimers({ now: 1789 });
    const first = when === "before" ? real : new Date();
    const given = [];
    const due = reference({ get: () => given.at(-1) ?? first, set: (date) => given.push(date) });
    due.setUTCSeconds(2);
    due.setUTCSeconds(2);
    expect([+first, given.map(Number), +new Date(due), Object.keys(due)]).toEqual([1789, [2789], 2789, []]);
  });
});

test("a reactive array of Vue is copied, and not edited through its own methods", () => {
  const list = reactive([{ n: 1 }]);
  const given = [];
  const rows = reference({ get: () => readonly(list), set: (next) => given.push(next) });
  rows.push({ n: 2 });
  rows.forEach((row) => row.n++);
  expect([list, given, given.some(isReactive)]).toEqual([[{ n: 1 }], [[{ n: 1 }, { n: 2 }], [{ n: 2 }]], false]);
});
