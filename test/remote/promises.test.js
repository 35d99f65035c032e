// What `wrap` and `reference` do when they meet a promise.
import { afterEach, describe, expect, test, vi } from "vitest";
import { batch, reference, update, wrap } from "writeback";
import { expectCode } from "../unit/support.js";
import { open, pause } from "./store.js";

afterEach(() => vi.restoreAllMocks());

const ways = {
  reference: (get, set) => reference({ get, set }),
  wrap: (get, set) => wrap({}, { properties: { value: { get, set: (_, next) => set(next) } } }).value,
};

describe.each(Object.entries(ways))("%s with a setter that returns a promise", (_, create) => {
  function open({ isLate = true, copy = (value) => value } = {}) {
    const host = { saved: { a: 1, b: 1, list: [], font: { size: 1 } } };
    async function set(next) {
      if (isLate) await undefined;
      host.saved = next;
    }
    return { host, value: create(() => copy(host.saved), set) };
  }

  test.each([
    ["another field", (value) => (value.b = 2)],
    ["a deeper field", (value) => (value.font.size = 2)],
    ["a method", (value) => value.list.push(1)],
    ["a deletion", (value) => delete value.b],
    ["a batch", (value) => batch(() => (value.b = 2))],
    ["an update", (value) => update(value, (draft) => (draft.b = 2))],
  ])("%s would undo the unfinished write, so it throws and names remote", async (_, edit) => {
    for (const options of [{}, { copy: structuredClone }]) {
      const { host, value } = open(options);
      value.a = 2;
      expect(expectCode(() => edit(value), "STALE_REFERENCE").message).toMatch(/remote/);
      await pause();
      expect(host.saved).toEqual({ a: 2, b: 1, list: [], font: { size: 1 } });
    }
  });

  test("a second push throws", () => {
    const { value } = open();
    value.list.push(1);
    expectCode(() => value.list.push(2), "STALE_REFERENCE");
  });

  test("writing the same field again replaces the unfinished write, and warns once", async () => {
    const warned = vi.spyOn(console, "warn").mockImplementation(() => {});
    const { host, value } = open();
    for (const size of [2, 3, 4]) value.font.size = size;
    await pause();
    expect(host.saved.font.size).toBe(4);
    expect(warned.mock.calls).toEqual([[expect.stringMatching(/font\.size is written again.*remote/)]]);
  });

  test("writes that wait for each other, or share a batch, all land", async () => {
    const { host, value } = open();
    batch(() => Object.assign(value, { a: 2, b: 2 }));
    await pause();
    value.list.push(1);
    await pause();
    expect(host.saved).toMatchObject({ a: 2, b: 2, list: [1] });
  });

  test("if it stores at once, writes need not wait", () => {
    const { host, value } = open({ isLate: false });
    value.a = 2;
    value.b = 2;
    expect(host.saved).toMatchObject({ a: 2, b: 2 });
  });

  test("if it stores at once, it may clamp back to the old value behind a getter that copies", () => {
    let stored = { volume: 10, muted: true };
    const audio = create(
      () => ({ ...stored }),
      async (next) => (stored = { ...next, volume: Math.min(10, next.volume) }),
    );
    audio.volume++;
    audio.muted = false;
    expect(stored).toEqual({ volume: 10, muted: false });
  });

  test("a rejection reaches the console", async () => {
    const [logged, error] = [vi.spyOn(console, "error").mockImplementation(() => {}), new Error("full")];
    create(
      () => ({ a: 1 }),
      () => Promise.reject(error),
    ).a = 2;
    await pause();
    expect(logged.mock.calls).toEqual([[error]]);
  });
});

test("a declared getter that gives a promise, beside a setter, warns once and names remote", () => {
  const onWarning = vi.fn();
  const w = wrap({}, { onWarning, properties: { pos: { get: async () => ({ x: 1 }), set: async () => {} } } });
  w.pos.x = 2;
  w.pos.x = 3;
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/remote/)]]);
});

test("a promise that is only read is handed out with no warning", async () => {
  const onWarning = vi.fn();
  const w = wrap({}, { onWarning, properties: { ready: { get: async () => 1 } } });
  expect([await w.ready, onWarning.mock.calls]).toEqual([1, []]);
});

test("reference() refuses a getter that gives a promise, and names remote", () => {
  expect(() => reference({ get: async () => ({}) })).toThrow(/remote/);
});

test("an onWarning that throws at the end of a job does not keep a remote from sending its edits", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const error = new Error("warnings are errors here");
  const onWarning = () => {
    throw error;
  };
  const { store, ref } = await open({ count: 0 });
  await pause();
  const w = wrap({ tags: undefined }, { onWarning });
  (w.tags ??= []).push("lost");
  ref.count = 1;
  await pause();
  expect(store.value).toEqual({ count: 1 });
  expect(logged.mock.calls).toEqual([[error]]);
});
