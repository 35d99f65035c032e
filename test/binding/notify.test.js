import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { describe, expect, test, vi } from "vitest";
import {
  batch,
  bind,
  detach,
  dispose,
  invalidate,
  metaObject,
  Property,
  reference,
  Signal,
  subscribe,
  wrap,
} from "writeback";
import { checkHost } from "writeback/testing";
import { expectCode } from "../unit/support.js";

function resultsOf(binding) {
  const seen = [];
  Property.bound(binding).subscribe((value) => seen.push(value));
  return seen;
}

describe("a host with no NOTIFY", () => {
  test("with no NOTIFY, observers follow derived getters and methods that go through the wrapper", () => {
    class Cart {
      #items = [1];
      get items() {
        return [...this.#items];
      }
      set items(items) {
        this.#items = items;
      }
      get total() {
        return this.#items.reduce((a, b) => a + b);
      }
      add(n) {
        this.#items.push(n);
      }
    }
    const cart = wrap(new Cart(), { onWarning() {} }),
      seen = [];
    Property.bound(() => cart.total).subscribe((total) => seen.push(total));
    cart.items.push(2);
    cart.add(3);
    assert.deepEqual(seen, [1, 3, 6]);
  });

  test("a subscriber to a wrapper hears of a new name", () => {
    const w = wrap({ a: 1 }, { strict: false, onWarning() {} }),
      paths = [];
    subscribe(w, (changes) => paths.push(...changes.map(({ path }) => path)));
    w.b = 2;
    assert.deepEqual(paths, [["b"]]);
  });

  test("a method that edits a field in place, adds a name or throws is heard, once for a batch", () => {
    const w = wrap({
      items: [],
      add(n) {
        this.items.push(n);
      },
      name() {
        this.title = "a";
        throw new Error("late");
      },
    });
    const seen = [];
    subscribe(w, (changes) => seen.push(changes.map(({ op, path }) => [op, ...path].join(" "))));
    batch(() => [1, 2].forEach((n) => w.add(n)));
    expect(() => w.name()).toThrow("late");
    delete w.title;
    expect(seen).toEqual([["add items 0", "add items 1"], ["add title"], ["remove title"]]);
  });

  test("a method that changes nothing runs no binding, and an unobserved getter is left alone", () => {
    const unobserved = vi.fn();
    const w = wrap(
      {
        n: 1,
        peek() {},
        get other() {
          return unobserved();
        },
      },
      { notify: false },
    );
    const binding = vi.fn(() => w.n);
    void w.other;
    resultsOf(binding);
    unobserved.mockClear();
    w.peek();
    expect([binding.mock.calls.length, unobserved.mock.calls.length]).toEqual([1, 0]);
  });

  test("a getter that always differs, or that calls its wrapper, makes no loop", () => {
    let ticks = 0;
    const w = wrap(
      {
        get now() {
          return ++ticks;
        },
        get one() {
          return w.log();
        },
        log: () => 1,
      },
      { notify: false },
    );
    const seen = resultsOf(() => w.now + w.log() + w.one);
    w.log();
    expect(seen).toHaveLength(2);
  });

  test.for([
    [undefined, 1],
    [{ notify: false }, 0],
    [{ properties: { n: { notify: false } } }, 0],
  ])("with %j, a binding warns %i times and hears invalidate", ([options, warnings]) => {
    const [host, onWarning] = [{ n: 1 }, vi.fn()];
    const w = wrap(host, { ...options, onWarning });
    const seen = resultsOf(() => w.n);
    host.n = 2;
    invalidate(w, "n");
    expect([seen, onWarning.mock.calls.length]).toEqual([[1, 2], warnings]);
  });
});

describe("events", () => {
  test("properties that share an event change together", () => {
    const host = Object.assign(new EventEmitter(), { pos: { x: 0 }, size: { w: 1 } }),
      seen = [];
    const w = wrap(host, { properties: { pos: { notify: "change" }, size: { notify: "change" } } });
    Property.bound(() => w.pos.x + w.size.w).onValueChanged((right) => seen.push(right));
    Object.assign(host, { pos: { x: 5 }, size: { w: 50 } }).emit("change");
    assert.deepEqual([seen, host.listenerCount("change")], [[55], 1]);
  });

  test("an emitter that imitates addEventListener keeps its other listeners", () => {
    const host = Object.assign(new EventEmitter(), { value: [1] });
    Object.assign(host, {
      addEventListener: (type, listener) => host.on(type, listener),
      removeEventListener: (type) => host.removeAllListeners(type),
    });
    host.on("change", () => {});
    const w = wrap(host, { properties: { value: { notify: "change" } } });
    void w.value[0];
    dispose(w);
    assert.deepEqual(host.listenerCount("change"), 1);
  });

  test.for([
    ["made at each read", (view) => view.subarray()],
    ["always the same", (view) => view],
  ])("a write to a view of live memory is observed, if the view is %s", ([, give]) => {
    const view = new Float32Array(3);
    const body = { get: () => ({ pos: give(view) }), set: (_, { pos }) => view.set(pos), notify: new Signal() };
    const w = wrap({}, { properties: { body } });
    const heard = vi.fn();
    subscribe(w.body, heard);
    const seen = resultsOf(() => w.body.pos[0]);
    w.body.pos[0] = 7;
    expect([heard.mock.calls.length, seen]).toEqual([1, [0, 7]]);
  });

  test("two wrappers share one listener, which lasts until both are disposed of", () => {
    const host = Object.assign(new EventEmitter(), { n: 1 });
    const [a, b] = [1, 2].map(() => wrap(host, { properties: { n: { notify: "change" } } }));
    expect([a.n, b.n, host.listenerCount("change")]).toEqual([1, 1, 1]);
    dispose(a);
    Object.assign(host, { n: 2 }).emit("change");
    expect(b.n).toBe(2);
    dispose(b);
    expect(host.listenerCount("change")).toBe(0);
  });

  test("a new wrapper listens again after the user has removed every listener", () => {
    const host = Object.assign(new EventEmitter(), { n: 1 });
    const [a, b] = [1, 2].map(() => wrap(host, { properties: { n: { notify: "change" } } }));
    void a.n;
    host.removeAllListeners();
    void b.n;
    Object.assign(host, { n: 2 }).emit("change");
    expect(b.n).toBe(2);
  });
});

describe("unsubscribing", () => {
  test("dispose ends a subscription of any usual shape", async () => {
    let live = 0;
    const end = () => live--;
    for (const handle of [{ dispose: end }, { [Symbol.dispose]: end }, { remove: end }, Promise.resolve(end)]) {
      dispose(reference({ get: () => ({}), notify: () => (live++, handle) }));
    }
    await new Promise(setImmediate);
    assert.deepEqual(live, 0);
  });

  test("dispose warns if there is no way, and leaves an emitter that was returned alone", () => {
    const emitter = Object.assign(new EventEmitter(), { remove: vi.fn(), destroy: vi.fn(), unsubscribe: vi.fn() });
    const onWarning = vi.fn();
    const w = wrap({ n: 1 }, { notify: (changed) => emitter.on("change", changed), onWarning });
    void w.n;
    dispose(w);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/Object\.n .*no way to unsubscribe/));
    for (const ending of [emitter.remove, emitter.destroy, emitter.unsubscribe]) expect(ending).not.toHaveBeenCalled();
  });

  test("a channel that has `on` and no `off` is ended by its unsubscribe", () => {
    const channel = { on: () => channel, unsubscribe: vi.fn() };
    dispose(reference({ get: () => ({}), notify: (changed) => channel.on("change", changed) }));
    expect(channel.unsubscribe).toHaveBeenCalledOnce();
  });

  test.for([
    ["at once", (changed) => changed],
    ["in a promise", async (changed) => changed],
  ])("the listener itself, given back %s, is no way to unsubscribe", async ([, notify]) => {
    const onWarning = vi.fn();
    const w = wrap({ n: 1 }, { notify, onWarning });
    void w.n;
    dispose(w);
    await new Promise(setImmediate);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/no way to unsubscribe/));
  });

  test("a change before an asynchronous subscription begins is not missed", async () => {
    let n = 1;
    const state = reference({ get: () => ({ n }), notify: async () => () => {} });
    n = 2;
    await Promise.resolve();
    expect(state.n).toBe(2);
  });
});

describe("a Signal or a Property as NOTIFY", () => {
  test("a host's bindable feeds the dirty flag, and wins over its signal", () => {
    const font = new Property({ size: 1 });
    let gets = 0;
    const w = wrap({
      get font() {
        gets++;
        return detach(font.value);
      },
      bindableFont: () => font,
      fontChanged: new Signal(),
    });
    void w.font.size;
    font.value = { size: 2 };
    gets = 0;
    assert.deepEqual([w.font.size, w.font.size, gets], [2, 2, 1]);
  });

  test.for([
    ["Signal", () => new Signal(), (signal) => signal.emit()],
    ["Property", () => new Property(0), (property) => property.value++],
  ])("a %s serves a property, a host and a reference", ([, create, announce]) => {
    const [host, notify] = [{ n: 1 }, create()];
    const targets = [
      wrap(host, { properties: { n: { notify } } }),
      wrap(host, { notify }),
      reference({ get: () => ({ ...host }), notify }),
    ];
    const seen = resultsOf(() => targets.map(({ n }) => n).join(""));
    host.n = 2;
    announce(notify);
    expect(seen).toEqual(["111", "222"]);
  });

  test("a write to a host's bindable shows at once inside a batch", () => {
    const n = new Property(1);
    const w = wrap({
      get n() {
        return n.value;
      },
      bindableN: () => n,
    });
    const read = batch(() => [2, 3].map((next) => ((n.value = next), w.n)));
    expect(read).toEqual([2, 3]);
  });

  test("a bound Property is followed with no glitch", () => {
    const source = new Property(1);
    const double = Property.bound(() => source.value * 2);
    const w = wrap({
      get n() {
        return double.value;
      },
      bindableN: () => double,
    });
    const copy = wrap({ n: 0 }, { notify: false });
    bind(copy, "n", () => w.n);
    const seen = resultsOf(() => [source.value, w.n, copy.n].join(""));
    source.value = 2;
    expect([seen, metaObject(w).property("n").isBindable]).toEqual([["122", "244"], true]);
  });

  test("checkHost listens to a host's bindable", async () => {
    class Host {
      #n = new Property(0);
      get n() {
        return this.#n.value;
      }
      set n(n) {
        this.#n.value = n;
      }
      bindableN() {
        return this.#n;
      }
    }
    await expect(checkHost({ create: () => new Host(), seed: 1 })).resolves.not.toThrow();
  });

  test("anything else is refused", () => {
    expectCode(() => wrap({ n: 1 }, { properties: { n: { notify: {} } } }), "TYPE_MISMATCH");
    expectCode(() => wrap({ n: 1 }, { notify: 5 }), "TYPE_MISMATCH");
    expectCode(() => wrap({ n: 1 }, { notify: "change" }), "TYPE_MISMATCH");
    expectCode(() => reference({ get: () => ({}), notify: true }), "TYPE_MISMATCH");
  });
});
