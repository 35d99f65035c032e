import { expect, test, vi } from "vitest";
import { batch } from "writeback";
import { createHistory } from "writeback/history";
import { settled } from "writeback/remote";
import { failsAfterEffect, open } from "../remote/store.js";
import { countSteps, tasks } from "./support.js";

async function withHistory(initial) {
  const onError = vi.fn();
  const { store, ref } = await open(initial, { onError });
  return { store, ref, onError, history: createHistory(ref) };
}

test("undo leaves what a second writer stored, whether or not it has been read", async () => {
  const { store, ref, history } = await withHistory({ name: "a", size: 1, list: tasks(1, 2) });
  batch(() => {
    Object.assign(ref, { name: "ours", size: 2 });
    ref.list.push(...tasks(3));
    ref.list.reverse();
  });
  await settled(ref);
  store.change((value) => (value.name = "theirs"));
  await settled(ref);
  store.value.list.find(({ id }) => id === 1).done = true;
  store.value.list.push(...tasks(4));
  history.undo();
  await settled(ref);
  expect(store.value).toEqual({ name: "theirs", size: 1, list: [{ id: 1, done: true }, ...tasks(2, 4)] });
  expect(history.canUndo).toBe(false);
});

test("writes that go out together are still a step each", async () => {
  const { store, ref, history } = await withHistory({ list: ["a"] });
  ref.list.push("b");
  ref.list[1] = "c";
  ref.list.shift();
  history.undo();
  history.undo();
  await settled(ref);
  expect([store.value.list, countSteps(history)]).toEqual([["a", "b"], 1]);
});

test("an edit that is refused leaves the history, and the steps around it stay", async () => {
  const { store, ref, history } = await withHistory({ text: "", size: 1, list: tasks(1, 2) });
  ref.size = 2;
  await settled(ref);
  store.hold();
  store.failures.update.push(new Error("refused"));
  ref.list.shift();
  ref.text = "refused";
  const refusal = expect(settled(ref)).rejects.toThrow("refused");
  await store.answer(0);
  ref.text = "later";
  await store.resume();
  await refusal;
  history.undo();
  expect([ref.text, ref.size, countSteps(history)]).toEqual(["", 2, 1]);
  await settled(ref);
  expect(store.value).toEqual({ text: "", size: 1, list: tasks(1, 2) });
});

test("an edit that is dropped with a row that they deleted leaves the history, and the others stay", async () => {
  const { store, ref, history } = await withHistory({ size: 1, list: tasks(1, 2) });
  store.value.list.shift();
  ref.size = 2;
  ref.list[0].done = true;
  ref.list[1].done = true;
  await expect(settled(ref)).rejects.toMatchObject({ code: "STALE_REFERENCE" });
  expect(countSteps(history)).toBe(2);
  await settled(ref);
  expect(store.value).toEqual({ size: 1, list: tasks(2) });
});

test("an edit whose write failed after it took effect stays", async () => {
  const { store, ref, history } = await withHistory({ size: 1 });
  store.failures.update.push(failsAfterEffect("timeout"));
  ref.size = 2;
  await expect(settled(ref)).rejects.toThrow("timeout");
  expect([countSteps(history), ref.size]).toEqual([1, 1]);
});

test("an undo that is refused reaches settled and onError, and can be tried again", async () => {
  const { store, ref, history, onError } = await withHistory({ list: tasks(1, 2) });
  ref.list.shift();
  await settled(ref);
  store.failures.update.push(new Error("refused"));
  history.undo();
  await expect(settled(ref)).rejects.toThrow("refused");
  expect([onError.mock.calls.length, history.canUndo, history.canRedo]).toEqual([1, true, false]);
  history.undo();
  await settled(ref);
  expect(store.value.list).toEqual(tasks(1, 2));
});

test("an edit that is refused after it was undone cannot be redone", async () => {
  const { store, ref, history } = await withHistory({ size: 1 });
  store.hold();
  store.failures.update.push(new Error("refused"));
  ref.size = 2;
  await store.answer(0);
  history.undo();
  await store.resume();
  expect([ref.size, history.canUndo, history.canRedo]).toEqual([1, false, false]);
});
