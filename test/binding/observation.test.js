import { describe, expect, test, vi } from "vitest";
import assert from "node:assert/strict";
import { batch, defineObject, invalidate, Property, snapshot, statement, subscribe, update, wrap } from "writeback";
import { Vec } from "../unit/hosts.js";
import { collect, createHost, font, rows, same, wrapped } from "../unit/support.js";

/** Observes a binding, and gives a function that says how often it has run again. */
function reruns(read) {
  const binding = vi.fn(read);
  Property.bound(binding).onValueChanged(() => {});
  return () => binding.mock.calls.length - 1;
}

const initial = () => ({ font: font(), list: rows(3), map: new Map([["a", 1]]), day: new Date(0) });

/** Each gives a wrapper, and a way to change its value as its owner would, with one bare notification. */
const owners = {
  "a host that copies"() {
    const { w, host } = wrapped({ value: initial() }, { notify: true });
    return [w, (edit) => (host.value = edited(host.value, edit))];
  },
  "a host that edits in place"() {
    const { w, host, data } = wrapped({ value: initial() }, { notify: true, copy: same });
    return [w, (edit) => (edit(data.value), host.valueChanged.emit())];
  },
  "a reference"() {
    const { w } = wrapped({ value: initial() }, { notify: true, copy: same });
    return [w, (edit) => edit(w.value)];
  },
  "a binding"() {
    const source = new Property(initial());
    return [Property.bound(() => source.value), (edit) => edit(source.value)];
  },
  "a defined object"() {
    const object = new (defineObject({ name: "A", properties: { value: { default: initial() } } }))();
    return [object, (edit) => edit(object.value)];
  },
};

const edited = (value, edit) => (edit(value), value);

describe.for(Object.entries(owners))("when the change comes from %s", ([, create]) => {
  test.for([
    [(v) => v.font.family, (v) => (v.font.bold = true), (v) => (v.font.family = "Serif")],
    [(v) => v.list[1].n, (v) => (v.list[0].n = 9), (v) => (v.list[1].n = 9)],
    [(v) => v.list[0].n, (v) => v.list.push({}), (v) => v.list.reverse()],
    [(v) => v.list.length, (v) => (v.list[0].n = 9), (v) => v.list.pop()],
    [(v) => v.list.map(({ n }) => n), (v) => (v.list[0].other = 1), (v) => v.list.shift()],
    [(v) => Object.keys(v.font), (v) => (v.font.bold = true), (v) => delete v.font.bold],
    [(v) => "size" in v.font, (v) => (v.font.other = 1), (v) => (v.font.size = undefined)],
    [(v) => JSON.stringify(v.list), (v) => (v.font.bold = true), (v) => (v.list[2].n = 9)],
    [(v) => v.map.get("a"), (v) => v.map.set("b", 1), (v) => v.map.delete("a")],
    [(v) => v.map.size, (v) => v.map.set("a", 2), (v) => v.map.clear()],
    [(v) => v.day.getTime(), (v) => (v.font.bold = true), (v) => v.day.setTime(5)],
  ])("%s runs again only for a change to what it read", ([read, irrelevant, relevant]) => {
    const [w, change] = create();
    const count = reruns(() => read(w.value));
    change(irrelevant);
    expect(count()).toBe(0);
    change(relevant);
    expect(count()).toBe(1);
  });

  test("subscribe reports each change by its path, and a push or shift as one", () => {
    const [w, change] = create();
    const seen = [];
    subscribe(w.value, (changes) => seen.push(changes));
    change((v) => (v.list[1].n = 9));
    change((v) => v.list.push({ n: 3 }));
    change((v) => v.list.shift());
    change((v) => v.map.delete("a"));
    expect(seen).toEqual([
      [{ op: "replace", path: ["list", 1, "n"], value: 9, previous: 1 }],
      [{ op: "add", path: ["list", 3], value: { n: 3 }, previous: undefined }],
      [{ op: "remove", path: ["list", 0], value: undefined, previous: { n: 0 } }],
      [{ op: "remove", path: ["map", "a"], value: undefined, previous: 1 }],
    ]);
  });

  test("a snapshot is frozen, stays the same object, and shares what did not change", () => {
    const [w, change] = create();
    const before = snapshot(w.value);
    expect([snapshot(w.value) === before, Object.isFrozen(before.list[0])]).toEqual([true, true]);
    change((v) => v.list.shift());
    const after = snapshot(w.value);
    expect([before, after.list]).toEqual([initial(), rows(3).slice(1)]);
    expect([after.font === before.font, after.list[0] === before.list[1]]).toEqual([true, true]);
  });
});

describe("observation", () => {
  test("does not walk subtrees that kept their identity", () => {
    let reads = 0;
    const counted = (n) => Object.defineProperty({}, "n", { enumerable: true, get: () => (reads++, n) });
    const { w, host } = wrapped(
      { list: Array.from({ length: 100 }, (_, n) => counted(n)) },
      { notify: true, copy: same },
    );
    const counts = w.list.map((row) => reruns(() => row.n));
    const listener = vi.fn();
    subscribe(w.list, listener);
    reads = 0;
    host.list = host.list.with(7, { n: -1 });
    expect(counts.map((count) => count()).join("")).toBe("1".padStart(8, "0").padEnd(100, "0"));
    expect(listener).toHaveBeenCalledOnce();
    expect(reads).toBeLessThan(5);
  });

  test("follows a held element as it moves, leaves and comes back", () => {
    const { w } = wrapped({ list: rows(3) }, { notify: true });
    const row = w.list[1];
    const seen = [];
    Property.bound(() => row.n).onValueChanged((n) => seen.push(n));
    w.list.shift();
    w.list[0].n = 5;
    w.list.shift();
    row.n = 6;
    w.list.push(row);
    w.list[1].n = 7;
    expect(seen).toEqual([5, 6, 7]);
  });

  test('is precise under "statement" semantics', () => {
    const { w } = wrapped({ style: { font: font() } }, { notify: true, options: { semantics: "statement" } });
    const count = reruns(() => w.style.font.family);
    statement(() => (w.style.font.bold = true));
    statement(() => (w.style.font.family = "Serif"));
    expect(count()).toBe(1);
  });

  test("a write does not subscribe, though what else a recipe reads does", () => {
    const { w } = wrapped({ list: rows(2) }, { notify: true });
    const step = new Property(1);
    const count = reruns(() => {
      w.list.push({ n: 0 });
      w.list.sort((a, b) => a.n - b.n);
      update(w.list, (list) => (list[0].n += step.value));
    });
    w.list[0].n = 50;
    w.list.pop();
    expect(count()).toBe(0);
    step.value = 2;
    expect(count()).toBe(1);
  });

  test("a batch that shifts and pushes is reported once, as two changes", () => {
    const { w } = wrapped({ list: rows(50) }, { notify: true });
    const listener = vi.fn();
    subscribe(w.list, listener);
    batch(() => (w.list.shift(), w.list.push({ n: 50 })));
    expect(listener.mock.calls.map(([changes]) => changes.map(({ op, path }) => [op, ...path]))).toEqual([
      [
        ["remove", 0],
        ["add", 49],
      ],
    ]);
  });

  test("subscribe covers every property of a wrapper, and changes that invalidate announces", () => {
    const host = { a: 1, b: { c: 1 } };
    const paths = [];
    const stop = subscribe(wrap(host), (changes) => paths.push(changes.map(({ path }) => path.join("."))));
    wrap(host).a = 2;
    host.b.c = 2;
    invalidate(wrap(host));
    stop();
    wrap(host).a = 3;
    expect([paths, snapshot(wrap(host))]).toEqual([[["a"], ["b.c"]], host]);
  });

  test("a snapshot in use is given again after its references were dropped", async () => {
    const w = wrap(createHost({ font: font() }).host);
    const before = snapshot(w.font);
    await collect();
    expect(snapshot(w.font)).toBe(before);
  });

  test("a snapshot is stable when the copy holds fresh instances", () => {
    const w = wrap({
      get shape() {
        return { at: new Vec(), link: new URL("file:///a"), pattern: /x/ };
      },
    });
    assert.ok(snapshot(w.shape) === snapshot(w.shape));
  });

  test("a new order of keys is a change", () => {
    const { w } = wrapped({ order: { b: 1, a: 2 } }, { notify: true });
    const listener = vi.fn();
    subscribe(w.order, listener);
    w.order = { a: 2, b: 1 };
    expect([Object.keys(snapshot(w.order)), listener.mock.calls[0][0][0].path]).toEqual([["a", "b"], []]);
  });

  test("a cyclic value can be snapshotted and observed", () => {
    const ring = { n: 0 };
    ring.self = ring;
    const { w } = wrapped({ ring }, { notify: true });
    const listener = vi.fn();
    subscribe(w.ring, listener);
    w.ring.n = 1;
    expect(listener.mock.calls[0][0][0]).toMatchObject({ path: ["n"], value: 1 });
  });
});

test.for([8, 255, 256, 2000])(
  "a binding hears that the setter replaced another of %i rows in the list it got",
  (count) => {
    const accept = (list) => Object.assign(list, { 0: { n: -1 } });
    const { w } = wrapped({ list: rows(count) }, { copy: same, notify: true, accept });
    const seen = [];
    Property.bound(() => w.list[0].n).subscribe((n) => seen.push(n));
    w.list[5].n = 9;
    expect(seen).toEqual([0, -1]);
  },
);

test("a binding that hands a date to native code follows it, wherever the date is", () => {
  const day = () => new Date("2030-06-01");
  const { w } = wrapped({ due: day(), list: [day()], map: new Map([[1, day()]]) }, { notify: true });
  const own = new Property(day());
  const dates = () => [w.due, ...w.list, w.map.get(1), own.value];
  const seen = [];
  Property.bound(() => String(dates().map((date) => new Date(date).getUTCDate()))).subscribe((text) => seen.push(text));
  for (const date of dates()) date.setUTCDate(2);
  expect(seen).toEqual(["1,1,1,1", "2,1,1,1", "2,2,1,1", "2,2,2,1", "2,2,2,2"]);
});

function inListener(action) {
  const trigger = new Property(false);
  trigger.onValueChanged(action);
  trigger.value = true;
}

test.for([
  ["an update", (action, value) => update(value, action)],
  ["a batch", (action) => batch(action)],
  ["a listener", inListener],
  ["a callback of a typed array", (action, value) => value.bytes.forEach(action)],
])("an edit that the host makes in place, and announces, is heard beside another change in %s", ([, within]) => {
  for (const order of [
    ["theirs", "ours"],
    ["ours", "theirs"],
    ["theirs", "replacement"],
    ["replacement", "theirs"],
  ]) {
    const initial = { stats: { hits: 0 }, n: 0, bytes: new Uint8Array(1) };
    const { w, host, data } = wrapped({ value: initial }, { copy: same, notify: true });
    const [seen, paths] = [[], []];
    Property.bound(() => w.value.stats.hits).subscribe((hits) => seen.push(hits));
    subscribe(w.value, (changes) => paths.push(...changes.map(({ path }) => path.join("."))));
    const edits = {
      ours: () => w.value.n++,
      replacement: () => (host.value = { ...data.value, n: 1 }),
      theirs() {
        data.value.stats.hits++;
        host.valueChanged.emit();
      },
    };
    within(() => order.forEach((side) => edits[side]()), w.value);
    expect(seen).toEqual([0, 1]);
    expect(paths.toSorted()).toEqual(["n", "stats.hits"]);
  }
});
