import { describe, expect, test, vi } from "vitest";
import {
  applyChanges,
  batch,
  equals,
  invalidate,
  Property,
  restore,
  snapshot,
  subscribe,
  update,
  wrap,
} from "writeback";
import { inHeapOf } from "../unit/heap.js";
import { rows, sharing } from "../unit/hosts.js";
import { expectCode } from "../unit/support.js";

const nested = (levels, leaf, around = (a) => ({ a })) => Array.from({ length: levels }).reduce(around, leaf);

describe("in a heap of 512 MB", () => {
  /** Each shape makes a value that has `n` and `m` somewhere in it. */
  const SHAPES = `
    const nested = ${nested};
    const linked = (count, neighboursOf) => (n, m) => {
      const cells = Array.from({ length: count }, () => ({ n: 0, m: 0 }));
      cells.forEach((cell, index) => (cell.to = neighboursOf(index).flatMap((other) => cells[other] ?? [])));
      Object.assign(cells.at(-1), { n, m });
      return cells;
    };
    const shapes = {
      grid: linked(400, (index) => [index - 1, index + 1, index - 20, index + 20]),
      clique: linked(60, () => [...Array(60).keys()]),
      star: linked(1000, (index) => (index === 0 ? [...Array(1000).keys()] : [0])),
      doubling: (n, m) => nested(60, { n, m }, (half) => ({ left: half, right: half })),
      wide: (n, m) => nested(4, { n, m }, (part) => Array(300).fill(part)),
      objects: (n, m) => nested(998, { n, m }),
      lists: (n, m) => nested(998, [n, m], (inner) => [inner]),
      maps: (n, m) => nested(998, { n, m }, (inner) => new Map([["a", inner]])),
      sets: (n, m) => nested(998, { n, m }, (inner) => new Set([inner])),
    };`;

  /** The names of the shapes for which `works` gives false. It runs in a process of its own, and sees only `wb`. */
  function failuresOf(works, skipped = []) {
    return inHeapOf(
      512,
      `${SHAPES}
      shapes.sparse = (n, m) => Object.assign([], { 3: 1, 2e6: { n, m } });
      const failures = [];
      for (const [name, shape] of Object.entries(shapes)) {
        if (!${JSON.stringify(skipped)}.includes(name) && !(await (${works})(shape))) failures.push(name);
      }
      return failures;`,
    );
  }

  test("linked and deep values are copied, restored and assigned by a change", () => {
    const failures = inHeapOf(
      512,
      `${SHAPES}
      return Object.keys(shapes).filter((name) => {
        const [first, second] = [shapes[name](0), shapes[name](1)];
        const host = { value: first };
        const form = wb.wrap(host, { notify: false });
        const saved = wb.snapshot(form);
        wb.applyChanges(form, [{ op: "replace", path: ["value"], value: second }]);
        const isChanged = wb.equals(wb.snapshot(form).value, second);
        wb.restore(form, saved);
        return !isChanged || !wb.equals(host.value, first);
      });`,
    );
    expect(failures).toEqual([]);
  });

  test("their changes are reported, and a mirror takes all of them or throws LIMIT and takes none", () => {
    const works = `(shape) => {
      const [form, mirror] = [wb.wrap({ value: shape(0) }, { notify: false }), { value: shape(0) }];
      let changes;
      wb.subscribe(form, (reported) => (changes = reported));
      form.value = shape(1);
      try {
        wb.applyChanges(wb.wrap(mirror, { notify: false }), changes);
      } catch (error) {
        return error.code === "LIMIT" && wb.equals(mirror.value, shape(0));
      }
      return wb.equals(mirror.value, shape(1));
    }`;
    expect(failuresOf(works)).toEqual([]);
  });

  // A member of a Set that both sides replaced is two members, so Sets have no one merged value.
  test("they are merged in a batch and on a remote", () => {
    const works = `async (shape) => {
      const { remote, settled } = await import("writeback/remote");
      let stored = shape(0, 0);
      const host = { get: () => ({ value: stored }), set: ({ value }) => (stored = value) };
      let changed;
      const form = wb.reference({ ...host, notify: (listener) => ((changed = listener), () => {}) });
      wb.batch(() => {
        form.value = shape(1, 0);
        stored = shape(0, 2);
        changed();
      });
      const isMergedInBatch = wb.equals(stored, shape(1, 2));
      const later = await remote(host);
      later.value = shape(3, 2);
      stored = shape(1, 4);
      await settled(later);
      return isMergedInBatch && wb.equals(stored, shape(3, 4));
    }`;
    expect(failuresOf(works, ["sets"])).toEqual([]);
  });

  test("their assignment is undone and redone", () => {
    const works = `async (shape) => {
      const { createHistory } = await import("writeback/history");
      const host = { value: shape(0) };
      const form = wb.wrap(host, { notify: false });
      const history = createHistory(form);
      form.value = shape(1);
      history.undo();
      const isUndone = wb.equals(host.value, shape(0));
      history.redo();
      return isUndone && wb.equals(host.value, shape(1));
    }`;
    expect(failuresOf(works)).toEqual([]);
  });

  test("a sparse list is carried by a change, inserted into, and restored", () => {
    const states = inHeapOf(
      512,
      `const host = { list: [] };
      const form = wb.wrap(host);
      wb.applyChanges(form, [{ op: "replace", path: ["list"], value: Object.assign(Array(16e6), { 15e6: "a" }) }]);
      const saved = wb.snapshot(form);
      wb.applyChanges(form, [{ op: "add", path: ["list", 9e6], value: "b" }]);
      const changed = { ...host.list };
      wb.restore(form, saved);
      return [changed, { ...host.list }];`,
    );
    expect(states).toEqual([{ 9000000: "b", 15000001: "a" }, { 15000000: "a" }]);
  });
});

describe("what is past a limit leaves nothing written", () => {
  const atSixteenths = Object.fromEntries(Array.from({ length: 16 }, (_, part) => [part * 2 ** 27, part]));
  const PAST = {
    "a value that is too deep": () => nested(2000, {}),
    "a sparse list that is too long": () => Object.assign([], atSixteenths, { length: 2 ** 31 }),
    "a list that is repeated too often": () => Array(5000).fill(Array(5000).fill(0)),
  };

  test.each(Object.keys(PAST))("%s", (name) => {
    const host = { a: 1, b: {} };
    const first = { op: "replace", path: ["a"], value: 2 };
    expectCode(() => applyChanges(wrap(host), [first, { op: "add", path: ["b", "x"], value: PAST[name]() }]), "LIMIT");
    expectCode(() => restore(wrap(host), { a: 2, b: { x: PAST[name]() } }), "LIMIT");
    expect(host).toEqual({ a: 1, b: {} });
  });

  test("a path and its value count together", () => {
    const host = { a: 1, b: nested(600, {}) };
    const path = ["b", ...Array(600).fill("a"), "x"];
    const adding = (levels) => [
      { op: "replace", path: ["a"], value: 2 },
      { op: "add", path, value: nested(levels, 0) },
    ];
    expectCode(() => applyChanges(wrap(host), adding(400)), "LIMIT");
    expect(host.a).toBe(1);
    applyChanges(wrap(host), adding(399));
    expect(host.a).toBe(2);
  });

  test("a waiting edit to a sparse list whose rows the host has moved", () => {
    const sparse = (index) => Object.assign(Array(200_000), { [index]: { id: 1 } });
    const host = { list: sparse(0) };
    const { list } = wrap(host, { notify: false });
    const edit = () => {
      list[0].done = true;
      host.list = sparse(5);
      invalidate(list);
    };
    expectCode(() => batch(edit), "LIMIT");
    expect({ ...host.list }).toEqual({ 5: { id: 1 } });
  });

  test("a path that goes round a cycle for too long", () => {
    const host = { ring: {} };
    host.ring.next = host.ring;
    const path = ["ring", ...Array(100_000).fill("next")];
    expectCode(() => applyChanges(wrap(host), [{ op: "replace", path, value: 1 }]), "LIMIT");
    expect(host.ring.next).toBe(host.ring);
  });
});

test.each([
  ["from the front", () => 1],
  ["from the back", (done, count) => count - done],
])("applyChanges clears a long list %s without moving the rest at each change", (_, indexAt) => {
  const count = 2000;
  const host = sharing([{ id: "first" }, ...Array(count).keys(), { id: "last" }]);
  const { value: list } = wrap(host);
  const last = list.at(-1);
  const changes = Array.from({ length: count }, (__, done) => ({ op: "remove", path: [indexAt(done, count)] }));
  const splice = vi.spyOn(Array.prototype, "splice");
  applyChanges(list, changes);
  const splices = splice.mock.calls.length;
  splice.mockRestore();
  expect(splices).toBeLessThan(5);
  last.id = "held";
  expect([host.value, host.sets]).toEqual([rows("first", "held"), 2]);
});

test("restore keeps a held element of a linked value attached, and links the rest once", () => {
  const ring = (n) => {
    const cells = [{ n }, { n }, { n }];
    cells.forEach((cell, index) => (cell.next = cells[(index + 1) % 3]));
    return cells;
  };
  const host = sharing(ring(1));
  const { value: cells } = wrap(host);
  const [held] = cells;
  restore(cells, ring(0));
  expect(host.value[1].next).toBe(host.value[2]);
  held.n = 5;
  expect(host.value.map(({ n }) => n)).toEqual([5, 0, 0]);
});

describe("the results are the same on both sides of", () => {
  test.each([65_000, 70_000])("the number of holes that are visited: %i", (length) => {
    const host = sharing(Object.assign(Array(length), { [length - 1]: { n: 0 } }));
    const { value: list } = wrap(host);
    const [saved, held] = [snapshot(list), list[length - 1]];
    held.n = 1;
    list[3] = undefined;
    expect(Object.keys(host.value)).toEqual(["3", `${length - 1}`]);
    restore(list, saved);
    expect(Object.entries(host.value)).toEqual([[`${length - 1}`, { n: 0 }]]);
    applyChanges(list, [{ op: "remove", path: [0] }]);
    held.n = 2;
    expect(Object.entries(host.value)).toEqual([[`${length - 2}`, { n: 2 }]]);
  });

  test.each([
    [1, 2],
    [1, 200],
    [8, 2],
    [8, 200],
  ])("what a comparison remembers: a cycle %i levels down, with %i more parts", (levels, parts) => {
    const cycle = (n) => {
      const outer = { inner: { filler: [...Array(parts).keys()] }, n };
      outer.inner.outer = outer;
      return { first: nested(levels, outer), second: outer.inner };
    };
    expect([equals(cycle(0), cycle(0)), equals(cycle(0), cycle(1))]).toEqual([true, false]);
    const host = sharing(cycle(0));
    const form = wrap(host, { notify: false });
    snapshot(form);
    host.value = cycle(1);
    invalidate(form);
    expect(snapshot(form).value.second.outer.n).toBe(1);
  });

  test.each([
    [8, 256],
    [40, 1],
  ])("what a report may cost: a part that is shared at each of %i levels gives %i changes", (levels, count) => {
    const doubling = (n) => nested(levels, { n }, (half) => ({ left: half, right: half }));
    const [host, mirror] = [sharing(doubling(0)), sharing(doubling(0))];
    const form = wrap(host, { notify: false });
    const reports = [];
    subscribe(form.value, (changes) => reports.push(changes));
    host.value = doubling(1);
    invalidate(form);
    applyChanges(wrap(mirror).value, reports[0]);
    expect([reports.length, reports[0].length, equals(mirror.value, doubling(1))]).toEqual([1, count, true]);
  });
});

test.each([1, 3, 4, 30])("a snapshot shares the copied rows that moved by %i", (count) => {
  const ids = [...Array(40).keys()];
  const [form, mirror] = [new Property(rows(...ids)), sharing(rows(...ids))];
  subscribe(form, (changes) => applyChanges(wrap(mirror).value, changes));
  const earlier = new Set(snapshot(form));
  const moved = rows(...ids.slice(count), "a", ...ids.slice(0, count));
  form.value = moved;
  expect([mirror.value, snapshot(form)]).toEqual([moved, moved]);
  expect(snapshot(form).filter((row) => !earlier.has(row))).toEqual(rows("a"));
});

describe("edits after a snapshot reach subscribers and later snapshots", () => {
  const TARGETS = {
    Property: () => new Property({ title: "a", body: "a" }),
    wrapper: () => wrap(sharing({ title: "a", body: "a" }), { notify: false }),
  };
  const GROUPS = { update, batch: (value, edit) => batch(() => edit(value)) };
  for (const [group, within] of Object.entries(GROUPS)) {
    test.each(Object.keys(TARGETS))(`within ${group}, on a %s`, (name) => {
      const { value } = TARGETS[name]();
      const mirror = { title: "a", body: "a" };
      subscribe(value, (changes) => applyChanges(wrap(mirror), changes));
      within(value, (draft) => {
        draft.title = "b";
        snapshot(draft);
        draft.body = "b";
      });
      expect([mirror.body, snapshot(value).body]).toEqual(["b", "b"]);
    });
  }
});
