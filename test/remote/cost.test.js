import { expect, test } from "vitest";
import { subscribe } from "writeback";
import { settled } from "writeback/remote";
import { collect } from "../unit/support.js";
import { connect, createStore, open, pause } from "./store.js";

test("10,000 edits in one job are one write", async () => {
  const { store, ref } = await open({ count: 0, log: [] });
  for (let edit = 0; edit < 5000; edit++) ref.log.push(++ref.count);
  await settled(ref);
  expect([store.calls, store.value.count, store.value.log.length]).toEqual([["update", "get"], 5000, 5000]);
});

test("any number of NOTIFYs during a read cause one more read", async () => {
  const { store, ref } = await open({});
  store.hold();
  for (let round = 0; round < 100; round++) {
    store.change(() => {});
    await undefined;
  }
  await store.resume();
  await settled(ref);
  expect(store.calls).toEqual(["get", "get"]);
});

test("while the host does not answer, memory does not follow the number of edits", async () => {
  const { store, ref } = await open({ count: 0, rows: [{ n: 0 }, { n: 0 }] });
  store.hold();
  async function heapAfter(rounds) {
    for (let round = 0; round < rounds; round++) {
      ref.rows[0].n = ++ref.count;
      ref.rows.push({ n: 0 });
      ref.rows.shift();
      store.change(() => {});
      if (round % 100 === 0) await pause();
      // A WeakMap keeps room for as much garbage as gathers between two collections, and that depends on the engine.
      if (round % 1000 === 0) globalThis.gc();
    }
    await collect();
    return process.memoryUsage().heapUsed;
  }
  const before = await heapAfter(10_000);
  // Keeping even one small object for each of these 80,000 edits would take 2 MB.
  expect((await heapAfter(20_000)) - before).toBeLessThan(1_000_000);
  await store.resume();
  expect(store.value.count).toBe(30_000);
});

test("an idle remote makes no calls, and holds nothing that keeps a process alive", async () => {
  await pause();
  const resources = process.getActiveResourcesInfo();
  const { store, ref } = await open({ a: 1 });
  ref.a = 2;
  await settled(ref);
  expect(process.getActiveResourcesInfo()).toEqual(resources);
  store.calls.length = 0;
  await collect();
  expect([ref.a, store.calls]).toEqual([2, []]);
});

test("a remote that no one holds sends its edits, is collected, and unsubscribes", async () => {
  const store = createStore({ a: 1 });
  store.hold();
  void connect(store).then((ref) => void (ref.a = 2));
  await store.answer();
  await collect();
  await store.resume();
  await collect();
  expect([store.value.a, store.listeners.size]).toEqual([2, 0]);
});

test("a remote that is only observed lives on", async () => {
  const store = createStore({ a: 1 });
  const seen = [];
  await connect(store).then((ref) => void subscribe(ref, () => seen.push(ref.a)));
  await collect();
  store.change((value) => value.a++);
  await pause();
  expect(seen).toEqual([2]);
});
