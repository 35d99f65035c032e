import { effect } from "@vue/reactivity";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  batch,
  bind,
  connectEngine,
  defineValueType,
  Property,
  restore,
  sequenceOf,
  snapshot,
  subscribe,
  types,
  update,
  wrap,
} from "writeback";
import { createHistory } from "writeback/history";
import { engine } from "writeback/vue";
import { inHeapOf } from "../unit/heap.js";
import { createHost, expectCode } from "../unit/support.js";
import { countSteps, HABITS, open, tasks } from "./support.js";

function form(initial, behaviour, options) {
  const { host, data } = createHost(initial, { notify: true, ...behaviour });
  const w = wrap(host);
  return { host, data, w, history: createHistory(w, options) };
}

function refuse() {
  throw new Error("locked");
}

describe("what a step is", () => {
  test("a write is a step, and so is a batch over two properties", () => {
    const { data, w, history } = form({ title: "a", font: { size: 12 } });
    w.title = "b";
    w.title = "c";
    batch(() => {
      w.font.size = 20;
      w.title = "d";
      w.font.size = 30;
    });
    const after = (go) => (history[go](), `${data.title}${data.font.size}`);
    const moves = ["undo", "undo", "undo", "undo", "redo", "redo", "redo", "redo"];
    expect(moves.map(after)).toEqual(["c12", "b12", "a12", "a12", "b12", "c12", "d30", "d30"]);
  });

  test("an update and a restore are one step each", () => {
    const { data, w, history } = form({ title: "a", tags: ["x"] });
    const saved = snapshot(w);
    update(w.tags, (tags) => tags.push("y") + tags.shift());
    w.title = "b";
    restore(w, saved);
    history.undo();
    expect([structuredClone(data), countSteps(history)]).toEqual([{ title: "b", tags: ["y"] }, 2]);
  });

  test("a write that changes nothing, or that the host ignores or refuses, is no step and leaves redo", () => {
    const { store, value, history } = open({ size: 1 });
    value.size = 2;
    history.undo();
    value.size = 1;
    batch(() => value.size++ + value.size--);
    store.admit = () => ({ size: 1 });
    value.size = 3;
    store.admit = refuse;
    expect(() => (value.size = 4)).toThrow("locked");
    expect([history.canUndo, history.canRedo]).toEqual([false, true]);
  });

  test("a batch that puts a property back after using another is no step, and leaves redo", () => {
    const { w, history } = form({ a: 1, b: 1 });
    w.b = 2;
    history.undo();
    batch(() => {
      w.a = 2;
      w.a -= w.b;
    });
    expect([history.canUndo, history.canRedo]).toEqual([false, true]);
  });

  test.each(["change", false])("a write is recorded as the host clamped it, with notify: %s", (notify) => {
    const { store, value, history } = open({ size: 1 }, { notify });
    store.admit = ({ size }) => ({ size: Math.min(size, 10) });
    value.size = 99;
    history.undo();
    expect(store.value).toEqual({ size: 1 });
    history.redo();
    expect(store.value).toEqual({ size: 10 });
  });

  test("a write that the host stored before its listener threw is a step", () => {
    const { store, value, history } = open({ size: 1 });
    store.once("change", refuse);
    expect(() => (value.size = 2)).toThrow("locked");
    history.undo();
    expect(store.value).toEqual({ size: 1 });
  });

  test("what listeners write in answer belongs to the step, and to its undo", () => {
    const { data, w, history } = form({ list: [1], total: 1, edits: 0 });
    subscribe(w.list, () => {
      w.total = w.list.reduce((a, b) => a + b);
      w.edits++;
    });
    w.list.push(2);
    history.undo();
    expect([data.list, data.total, history.canUndo, history.canRedo]).toEqual([[1], 1, false, true]);
    history.redo();
    expect([data.list, data.total, countSteps(history)]).toEqual([[1, 2], 3, 1]);
  });

  test("a correction that a listener of the host makes is part of the write", () => {
    const { store, value, history } = open([1, 2]);
    store.on("change", () => value.length > 2 && value.shift());
    value.push(3);
    expect([store.value, countSteps(history), store.value]).toEqual([[2, 3], 1, [1, 2]]);
  });

  test("bindings are not recorded, and follow an undo", () => {
    const { data, w, history } = form({ size: 1, double: 0, box: { width: 0, label: "a" } });
    bind(w, "double", () => w.size * 2);
    bind(w.box, "width", () => w.size * 3);
    expect(history.canUndo).toBe(false);
    batch(() => {
      w.box.label = "b";
      w.size = 2;
    });
    history.undo();
    expect([data, history.canUndo]).toEqual([{ size: 1, double: 2, box: { width: 3, label: "a" } }, false]);
    w.size = 5;
    expect([data.double, data.box.width]).toEqual([10, 15]);
  });

  test("an undo leaves a binding that was made since", () => {
    const [size, source] = [new Property(1), new Property(2)];
    const history = createHistory(size);
    size.value = 2;
    size.setBinding(() => source.value);
    history.undo();
    source.value = 3;
    expect(size.value).toBe(3);
  });

  test("a value that cannot be copied is written all the same, with a warning", () => {
    const deep = Array.from({ length: 1500 }).reduce((inner) => ({ inner }), {});
    const [host, onWarning] = [{ value: { deep, size: 1 } }, vi.fn()];
    const w = wrap(host, { onWarning });
    const history = createHistory(w);
    w.value.size = 2;
    expect([host.value.size, history.canUndo]).toEqual([2, false]);
    expect(onWarning.mock.calls[0][0]).toMatch(/Object\.value cannot be undone.*1000 levels/);
  });
});

describe.each(Object.keys(HABITS))("beside another writer, on a host that %s", (habit) => {
  test.each(["change", false])("what the host changes outlasts undo and redo, with notify: %s", (notify) => {
    const { store, value, history } = open({ ours: 0, theirs: 0, both: 0 }, { habit, notify });
    store.edit((held) => Object.assign(held, { theirs: 1, ours: 5 }));
    expect(history.canUndo).toBe(false);
    batch(() => Object.assign(value, { ours: 6, both: 1 }));
    store.edit((held) => Object.assign(held, { theirs: 2, both: 2 }));
    history.undo();
    expect([store.value, history.canUndo]).toEqual([{ ours: 5, theirs: 2, both: 2 }, false]);
    store.edit((held) => (held.theirs = 3));
    history.redo();
    expect(store.value).toEqual({ ours: 6, theirs: 3, both: 2 });
  });

  test("a step of which nothing stands is used up", () => {
    const { store, value, history } = open({ a: 0, b: 0 }, { habit });
    value.a = 1;
    value.b = 1;
    store.edit((held) => (held.b = 2));
    history.undo();
    expect([store.value, store.sets, history.canUndo, history.canRedo]).toEqual([{ a: 1, b: 2 }, 2, true, false]);
  });

  test("undo finds its row after an insertion, a reorder and an edit", () => {
    const { store, value, history } = open(tasks(1, 2, 3), { habit });
    value[0].done = true;
    store.edit((held) => {
      held[0].note = "theirs";
      held.reverse().unshift({ id: 4, done: true });
    });
    history.undo();
    expect(store.value).toEqual([{ id: 4, done: true }, ...tasks(3, 2), { id: 1, done: false, note: "theirs" }]);
  });

  test("a row that we added goes with their edits, and redo returns both", () => {
    const { store, value, history } = open(tasks(1), { habit });
    value.push(...tasks(2));
    store.edit((held) => {
      held[1].note = "theirs";
      held.push(...tasks(3));
    });
    history.undo();
    expect(store.value).toEqual(tasks(1, 3));
    history.redo();
    expect(store.value).toEqual([...tasks(1), { id: 2, done: false, note: "theirs" }, ...tasks(3)]);
  });

  test("a row that we moved goes back with their edits", () => {
    const { store, value, history } = open(tasks(1, 2, 3, 4), { habit });
    batch(() => value.push(value.shift()));
    store.edit((held) => {
      held[3].done = true;
      held.splice(1, 1);
    });
    history.undo();
    expect(store.value).toEqual([{ id: 1, done: true }, ...tasks(2, 4)]);
  });

  test("a row that they deleted stays deleted", () => {
    const { store, value, history } = open(tasks(1, 2), { habit });
    value[0].done = true;
    store.edit((held) => held.shift());
    history.undo();
    expect(store.value).toEqual(tasks(2));
  });

  test("a row that we removed and they have put back is not there twice after undo", () => {
    const { store, value, history } = open(tasks(1, 2, 3), { habit });
    value.splice(0, 2);
    store.edit((held) => held.push({ id: 1, done: true }));
    history.undo();
    expect(store.value).toEqual([...tasks(2, 3), { id: 1, done: true }]);
  });

  test("a row that we pushed in place of one that we removed is not taken for an edit of it", () => {
    const { store, value, history } = open([{ title: "old", tag: "x" }], { habit });
    batch(() => value.pop() && value.push({ title: "new", tag: "x" }));
    store.edit((held) => (held[0].note = "of the new one"));
    history.undo();
    expect(store.value).toEqual([{ title: "old", tag: "x" }]);
  });

  test("an assigned value is taken back field by field, and a deleted key returns to its place", () => {
    const { store, value, history } = open({ font: { family: "Sans", size: 1, bold: false } }, { habit });
    value.font = { size: 2, bold: true };
    store.edit((held) => (held.font.size = 3));
    history.undo();
    expect(JSON.stringify(store.value.font)).toBe('{"family":"Sans","size":3,"bold":false}');
  });

  test("lists of primitives, Maps, Sets, dates and typed arrays keep what the other writer did", () => {
    const initial = () => ({
      list: [1, 2],
      map: new Map([["a", { n: 1 }]]),
      set: new Set(["a"]),
      dates: [new Date(1), new Date(1)],
      bytes: new Uint8Array(2),
    });
    const theirs = (held) => {
      held.list.unshift(0);
      held.map.set("theirs", 1);
      held.set.add("theirs");
      held.dates[1].setTime(3);
      held.bytes[1] = 3;
    };
    const { store, value, history } = open(initial(), { habit });
    batch(() => {
      value.list[1] = 5;
      value.list.push(6);
      value.map.get("a").n = 2;
      value.map.set("ours", 1);
      value.set.delete("a");
      value.set.add("ours");
      for (const date of value.dates) date.setTime(2);
      value.bytes[0] = 2;
    });
    store.edit(theirs);
    history.undo();
    const expected = initial();
    theirs(expected);
    expect(store.value).toEqual(expected);
  });

  test("cancel undoes every step since clear in one setter call, and one redo returns them", () => {
    const { store, value, history } = open({ name: "a", tags: [], theirs: 0 }, { habit });
    value.name = "saved";
    history.clear();
    value.name = "b";
    value.tags.push("ours");
    store.edit((held) => (held.theirs = 1));
    value.name = "c";
    store.sets = 0;
    history.cancel();
    expect([store.value, store.sets, history.canUndo]).toEqual([{ name: "saved", tags: [], theirs: 1 }, 1, false]);
    history.redo();
    expect([store.value, history.canRedo]).toEqual([{ name: "c", tags: ["ours"], theirs: 1 }, false]);
  });
});

describe("held elements", () => {
  test.each([
    ["with ids", tasks(1, 2, 3)],
    ["that look alike", [{ done: false }, { done: false }, { done: false }]],
  ])("stay on rows %s", (_, initial) => {
    const { store, value, history } = open(structuredClone(initial));
    const selected = value[2];
    value.shift();
    value.unshift({ done: false }, { done: false });
    for (const go of ["undo", "undo", "redo", "undo"]) history[go]();
    selected.done = true;
    expect(store.value).toEqual(initial.with(2, { ...initial[2], done: true }));
  });

  test("stay on a row whose key is undone", () => {
    const { store, value, history } = open(tasks(1, 2), { type: sequenceOf(types.variant, { key: "id" }) });
    const [selected] = value;
    selected.id = 7;
    history.undo();
    selected.done = true;
    expect(store.value).toEqual([{ id: 1, done: true }, ...tasks(2)]);
  });
});

describe("a refusal", () => {
  test("of an undo or a redo throws, and the step stays", () => {
    const { store, value, history } = open({ size: 1 });
    value.size = 2;
    const { admit } = store;
    for (const [go, size] of [
      ["undo", 1],
      ["redo", 2],
    ]) {
      const before = [value.size, history.canUndo, history.canRedo];
      store.admit = refuse;
      expect(history[go]).toThrow("locked");
      expect([value.size, history.canUndo, history.canRedo]).toEqual(before);
      store.admit = admit;
      history[go]();
      expect(store.value).toEqual({ size });
    }
  });

  test.each(["undo", "cancel"])("in the middle of %s leaves every property as it was", (go) => {
    let isLocked = false;
    const accept = (value) => (isLocked && typeof value === "string" ? refuse() : value);
    const { data, w, history } = form({ title: "a", list: tasks(1, 2) }, { accept });
    batch(() => {
      w.title = "b";
      w.list.shift();
    });
    isLocked = true;
    expect(history[go]).toThrow("locked");
    expect([data, history.canUndo, history.canRedo]).toEqual([{ title: "b", list: tasks(2) }, true, false]);
    isLocked = false;
    history[go]();
    expect([data, history.canUndo]).toEqual([{ title: "a", list: tasks(1, 2) }, false]);
  });

  test("in the middle of a batch leaves a step of what was accepted", () => {
    const { data, w, history } = form({ a: 1, b: 1 }, { accept: (value) => (value === 3 ? refuse() : value) });
    expect(() => batch(() => Object.assign(w, { a: 2, b: 3 }))).toThrow("locked");
    expect([countSteps(history), data]).toEqual([1, { a: 1, b: 1 }]);
  });

  test("is avoided where one setter depends on another, since cancel goes back in order", () => {
    const host = {
      max: 10,
      held: 8,
      get value() {
        return this.held;
      },
      set value(next) {
        this.held = next > this.max ? refuse() : next;
      },
    };
    const w = wrap(host);
    const history = createHistory(w);
    w.value = 1;
    w.max = 2;
    w.value = 2;
    history.cancel();
    expect([host.value, host.max]).toEqual([8, 10]);
  });
});

describe("inside a batch", () => {
  test("undo takes back what the batch has written so far, and what follows is a new step", () => {
    const { store, value, history } = open({ a: 0, b: 0 });
    batch(() => {
      value.a = 1;
      history.undo();
      value.b = 1;
    });
    expect([store.value, history.canRedo, countSteps(history)]).toEqual([{ a: 0, b: 1 }, false, 1]);
  });

  test("what was written before createHistory or clear is no step", () => {
    const { value } = open({ a: 0 });
    const history = batch(() => (value.a++, createHistory(value)));
    expect(history.canUndo).toBe(false);
    batch(() => (value.a++, history.clear()));
    expect(history.canUndo).toBe(false);
  });

  test("undo is refused within update, and the step stays", () => {
    const { value, history } = open({ a: 0 });
    value.a = 1;
    expectCode(() => update(value, history.undo), "LIMIT");
    expect([value.a, countSteps(history), value.a]).toEqual([1, 1, 0]);
  });
});

describe("groupWithin", () => {
  function withClock(...args) {
    vi.useFakeTimers();
    onTestFinished(vi.useRealTimers);
    return form(args[0], undefined, { groupWithin: 200 });
  }

  test("quick writes to one leaf are one step, and a pause or another leaf begins the next", () => {
    const { data, w, history } = withClock({ note: { text: "", size: 1 } });
    for (const [wait, text] of [
      [0, "a"],
      [199, "ab"],
      [199, "abc"],
      [200, "abcd"],
    ]) {
      vi.advanceTimersByTime(wait);
      w.note.text = text;
    }
    w.note.size = 2;
    const undone = () => (history.undo(), `${data.note.text}${data.note.size}`);
    expect([undone(), undone(), undone()]).toEqual(["abcd1", "abc1", "1"]);
  });

  test("an accessor of an instance is one leaf, together with the field behind it", () => {
    class Angle {
      degrees = 0;
      unit = "turn";
      get turns() {
        return this.degrees / 360;
      }
      set turns(turns) {
        this.degrees = turns * 360;
      }
    }
    defineValueType({ name: "Angle", class: Angle, clone: (angle) => Object.assign(new Angle(), angle) });
    vi.useFakeTimers();
    onTestFinished(vi.useRealTimers);
    const w = wrap({ angle: new Angle() });
    const history = createHistory(w, { groupWithin: 200 });
    for (const turns of [1, 2, 3]) w.angle.turns = turns;
    w.angle.unit = "degree";
    expect([countSteps(history), w.angle.degrees]).toEqual([2, 0]);
  });

  test("pushes, batches of two leaves, and writes on either side of an undo are not grouped", () => {
    const { w, history } = withClock({ list: [], a: 0, b: 0 });
    w.list.push(1);
    w.list.push(2);
    w.a = 1;
    batch(() => Object.assign(w, { a: 2, b: 2 }));
    w.a = 3;
    w.b = 3;
    history.undo();
    w.a = 4;
    expect(countSteps(history)).toBe(6);
  });

  test("a group survives another writer and a listener that answers, and one that ends as it began is no step", () => {
    const { host, data, w, history } = withClock({ note: { text: "", theirs: 0 }, length: 0, size: 1 });
    subscribe(w.note, () => (w.length = w.note.text.length));
    w.note.text = "a";
    host.note = { text: "a", theirs: 1 };
    w.note.text = "ab";
    w.size++;
    w.size--;
    expect([countSteps(history), data]).toEqual([1, { note: { text: "", theirs: 1 }, length: 0, size: 1 }]);
  });
});

describe("canUndo and canRedo", () => {
  function play(count, history) {
    count.value = 1;
    history.undo();
    count.value = 2;
    history.clear();
  }
  const STATES = ["false false", "true false", "false true", "true false", "false false"];

  test("are tracked by a binding", () => {
    const [count, seen] = [new Property(0), []];
    const history = createHistory(count);
    Property.bound(() => `${history.canUndo} ${history.canRedo}`).subscribe((state) => seen.push(state));
    play(count, history);
    expect(seen).toEqual(STATES);
  });

  test("are tracked by an engine", () => {
    onTestFinished(connectEngine(engine));
    const [count, seen] = [new Property(0), []];
    const history = createHistory(count);
    effect(() => seen.push(`${history.canUndo} ${history.canRedo}`));
    play(count, history);
    expect(seen).toEqual(STATES);
  });

  test("are right by the time that a listener hears of the write", () => {
    const { value, history } = open({ a: 0 });
    const seen = [];
    subscribe(value, () => seen.push(history.canUndo));
    value.a = 1;
    history.undo();
    expect(seen).toEqual([true, false]);
  });
});

test("after dispose nothing is recorded or undone, and another history goes on", () => {
  const { value, history } = open({ a: 0 });
  const other = createHistory(value);
  value.a = 1;
  history.dispose();
  history.dispose();
  value.a = 2;
  history.undo();
  expect([value.a, history.canUndo]).toEqual([2, false]);
  other.cancel();
  expect(value.a).toBe(0);
});

test("a wrong target or option is refused, with the remedy", () => {
  const { value } = open({ a: 0 });
  expect(expectCode(() => createHistory({}), "TYPE_MISMATCH").message).toMatch(/createHistory\(\).*wrap\(\)/);
  expect(expectCode(() => createHistory(value.a), "TYPE_MISMATCH").message).toMatch(/the object that holds it/);
  expect(expectCode(() => createHistory(value, { groupwithin: 1 }), "UNKNOWN_PROPERTY").message).toMatch(/groupWithin/);
  for (const options of [500, null, { groupWithin: -1 }, { groupWithin: NaN }, { groupWithin: "500" }]) {
    expectCode(() => createHistory(value, options), "TYPE_MISMATCH");
  }
});

// A copy of the list for each step would take 800 MB.
test("10,000 steps on 10,000 rows take under 1.5 kB each, and cancel takes them all back", () => {
  const { bytes, isAsItWas } = inHeapOf(
    64,
    `const { createHistory } = await import("writeback/history");
    const list = new wb.Property(Array.from({ length: 10_000 }, (_, id) => ({ id, n: 0 })));
    const history = createHistory(list);
    const used = () => (gc(), process.memoryUsage().heapUsed);
    list.value[0].n = 1;
    const before = used();
    for (let step = 0; step < 10_000; step++) list.value[(step * 7) % 100].n++;
    const bytes = (used() - before) / 10_000;
    history.cancel();
    return { bytes, isAsItWas: list.value.every(({ n }) => n === 0) };`,
  );
  expect(bytes).toBeLessThan(1500);
  expect(isAsItWas).toBe(true);
});
