// Lists that several writers edit, and the elements that they hold.
import { describe, expect, test } from "vitest";
import { defineValueType, detach, sequenceOf, types } from "writeback";
import { settled } from "writeback/remote";
import { expectCode } from "../unit/support.js";
import { open, pause } from "./store.js";

const row = (text, more) => ({ text, done: false, ...more });
const texts = (rows) => rows.map(({ text }) => text);
const Row = defineValueType({ name: "Row", fields: { text: types.string, done: types.bool } });

describe.each([
  ["no key", undefined],
  ["a key", sequenceOf(Row, { key: "text" })],
])("a held element of a list with %s", (_, type) => {
  test.each([
    ["inserts before it", (rows) => rows.unshift(row("new"))],
    ["removes before it", (rows) => rows.shift()],
    ["reverses the list", (rows) => rows.reverse()],
    ["removes one row and adds another", (rows) => rows.push(row("new", void rows.shift()))],
  ])("stays on its row when another writer %s", async (_, change) => {
    const { store, ref } = await open([row("a"), row("b"), row("c"), row("d")], { type });
    const held = ref[1];
    store.change(change);
    await settled(ref);
    held.done = true;
    await settled(ref);
    expect(texts(store.value.filter(({ done }) => done))).toEqual(["b"]);
  });

  test("goes stale when another writer removes it", async () => {
    const { store, ref } = await open([row("a"), row("b")], { type });
    const held = ref[0];
    store.change((rows) => rows.shift());
    await settled(ref);
    expectCode(() => (held.done = true), "STALE_REFERENCE");
  });

  test("goes back to its index when a move is refused", async () => {
    const { store, ref } = await open([row("a"), row("b")], { type });
    const held = ref[0];
    store.failures.update.push(new Error("full"));
    ref.reverse();
    await expect(settled(ref)).rejects.toThrow("full");
    expect(ref[0]).toBe(held);
  });
});

test("a held element is not taken for a row with another id at its index", async () => {
  const { store, ref } = await open([{ id: 1 }, { id: 2 }]);
  const held = ref[1];
  store.change((rows) => (rows[1] = { id: 3 }));
  await settled(ref);
  expectCode(() => (held.done = true), "STALE_REFERENCE");
});

test("our new row is told from an equal one that another writer added", async () => {
  const { store, ref } = await open([]);
  store.value.push(row(""));
  store.hold();
  ref.push(row(""));
  const held = ref[0];
  await pause();
  held.text = "ours";
  await store.resume();
  held.done = true;
  await settled(ref);
  expect(store.value).toEqual([row(""), row("ours", { done: true })]);
});

test("a row that we changed beyond recognition and moved still gets their edit", async () => {
  const { store, ref } = await open([{ n: 1 }, { n: 2 }, { n: 3 }]);
  store.hold();
  store.change((rows) => rows.push({ n: 4 }));
  await pause();
  ref[0].n = 10;
  ref[1].n = 20;
  ref.reverse();
  await store.answer();
  store.value[0].theirs = true;
  await store.resume();
  expect(store.value).toEqual([{ n: 3 }, { n: 20 }, { n: 10, theirs: true }, { n: 4 }]);
});

test("what we know of a waiting edit outlasts a read that finds other changes", async () => {
  const { store, ref } = await open({ rows: [{ n: 1 }, { n: 2 }], other: 0 });
  store.hold();
  store.change((value) => value.other++);
  await pause();
  ref.rows[0].n = 10;
  ref.rows[1].n = 20;
  ref.rows.reverse();
  await store.answer();
  store.value.rows[0].theirs = true;
  await store.resume();
  expect(store.value.rows).toEqual([{ n: 20 }, { n: 10, theirs: true }]);
});

test("their edit to a row that we removed does not land on the row that we added", async () => {
  const { store, ref } = await open([row("a")]);
  store.value[0].done = true;
  ref.pop();
  ref.push(row("b"));
  await settled(ref);
  expect(store.value).toEqual([row("b")]);
});

test("a row that we overwrote with an edited copy keeps their edit", async () => {
  const { store, ref } = await open([row("a")]);
  store.value[0].done = true;
  ref[0] = { ...detach(ref[0]), text: "b" };
  await settled(ref);
  expect(store.value).toEqual([row("b", { done: true })]);
});

test.each([
  ["text", (name) => name],
  ["names", (name) => ({ name })],
  ["rows", (name) => row(name, { tags: [] })],
])("two writers who each take the one item of a queue of %s and add another keep both", async (_, item) => {
  const { store, ref } = await open([item("old")]);
  store.value = [item("theirs")];
  ref.shift();
  ref.push(item("ours"));
  await settled(ref);
  expect(store.value).toEqual([item("theirs"), item("ours")]);
});

test("where both overwrite one index, ours wins and the length stays", async () => {
  const { store, ref } = await open([0, 0]);
  store.value = [5, 6];
  ref[0] = 1;
  await settled(ref);
  expect(store.value).toEqual([1, 6]);
});

test("an edit to a row whose insertion was refused lands on no other row", async () => {
  const errors = [];
  const { store, ref } = await open([], { onError: (error) => errors.push(error.code ?? error.message) });
  store.value.push(row("theirs"));
  store.failures.update.push(new Error("full"));
  store.hold();
  ref.push(row("ours"));
  await pause();
  ref[0].done = true;
  await store.resume();
  expect([store.value, errors]).toEqual([[row("theirs")], ["full", "STALE_REFERENCE"]]);
});

test.each([row("a"), { id: 0, done: false }])(
  "the row %o stays removed though another writer edited it",
  async (first) => {
    const { store, ref } = await open([{ ...first }]);
    store.value[0].done = true;
    ref.pop();
    await settled(ref);
    expect(store.value).toEqual([]);
  },
);

test.each([
  ["one row if it is the key", sequenceOf(types.variant, { key: "id" }), ["ours"]],
  ["both rows if the list has no key", undefined, ["theirs", "ours"]],
])("two writers who push one id keep %s", async (_, type, wanted) => {
  const { store, ref } = await open([], { type });
  store.value.push(row("theirs", { id: 1 }));
  ref.push(row("ours", { id: 1 }));
  await settled(ref);
  expect(texts(store.value)).toEqual(wanted);
});

test("our edit of a primitive field that they deleted brings the field back", async () => {
  const { store, ref } = await open([row("a")]);
  delete store.value[0].done;
  ref[0].done = true;
  await settled(ref);
  expect(store.value).toEqual([row("a", { done: true })]);
});
