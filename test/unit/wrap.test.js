import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { describeReference, detach, dispose, equals, invalidate, isReference } from "writeback";
import { reference, statement, types, unwrap, wrap } from "writeback";
import { containsProxy, createHost, expectCode, font, rows, same, wrapped } from "./support.js";

describe("wrap", () => {
  test("gives one wrapper for each host, and unwrap gives the host", () => {
    const host = { a: 1 };
    expect(wrap(host)).toBe(wrap(host));
    expect(wrap(wrap(host))).toBe(wrap(host));
    expect(wrap(host, {})).not.toBe(wrap(host));
    expect(unwrap(wrap(host))).toBe(host);
  });

  test("reads nothing until a property is used", () => {
    const state = wrapped({ a: {}, b: {} }, { notify: true });
    expect(state.gets).toBe(0);
  });

  test("handles inherited accessors and methods that use private fields", () => {
    class Base {
      #font = font();
      get font() {
        return { ...this.#font };
      }
      set font(value) {
        this.#font = value;
      }
      describe() {
        return this.#font;
      }
    }
    const w = wrap(new (class extends Base {})());
    w.font.bold = true;
    expect(w).toBeInstanceOf(Base);
    expect([w.describe().bold, isReference(w.describe())]).toEqual([true, false]);
  });

  test("gives methods plain arguments, and leaves other arguments their identity", () => {
    const take = vi.fn();
    const child = new (class Child {})();
    const w = wrap({ font: font(), child, take });
    const buffer = [1];
    const cyclic = { inner: new Map([["font", w.font]]) };
    cyclic.self = cyclic;
    w.take(buffer, [{ deep: w.font }], w.child, cyclic, w.take);
    const [first, second, third, fourth, fifth] = take.mock.calls[0];
    expect([first === buffer, third === child, fourth.self === fourth, fifth === take]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect([second, containsProxy(second), containsProxy(fourth.inner)]).toEqual([[{ deep: font() }], false, false]);
  });

  test("adds declared properties", () => {
    const host = { stored: { x: 1 } };
    const w = wrap(host, { properties: { at: { get: (h) => ({ ...h.stored }), set: (h, v) => (h.stored = v) } } });
    w.at.x++;
    expect([host, "at" in w, Object.keys(w)]).toEqual([{ stored: { x: 2 } }, true, ["stored", "at"]]);
  });

  test("works on a frozen host", () => {
    const w = wrap(Object.freeze({ font: font() }));
    expect({ ...w }).toEqual({ font: font() });
    expectCode(() => (w.font.bold = true), "READ_ONLY");
  });

  test("prints and serialises as its host", () => {
    const w = wrap({ a: { b: [1] } });
    expect([inspect(w), JSON.stringify(w)]).toEqual(["{ a: { b: [ 1 ] } }", '{"a":{"b":[1]}}']);
  });

  test("never wraps promises, patterns or functions from a getter", () => {
    const values = { promise: Promise.resolve(), pattern: /a/, error: new Error("a"), callback() {} };
    const { w } = wrapped({ ...values, inside: values }, { copy: same });
    for (const [name, value] of Object.entries(values))
      expect([w[name] === value, w.inside[name] === value]).toEqual([true, true]);
  });

  test("treats plain data from another realm as values", () => {
    const state = wrapped({ a: runInNewContext("({ list: [{}], day: new Date(0), map: new Map() })") }, { copy: same });
    state.w.a.list[0].x = 1;
    state.w.a.day.setTime(1);
    state.w.a.map.set(1, 2);
    expect(state.sets).toBe(3);
  });

  test("writes through its own setter when a getter passes on a reference", () => {
    const inner = wrapped({ font: font() });
    const outer = wrapped({ font: 0 }, { copy: () => inner.w.font });
    outer.w.font.bold = true;
    expect([inner.sets, outer.data.font.bold]).toEqual([0, true]);
  });

  test("works on a host that is a Proxy with no list of names", () => {
    const stored = { font: font() };
    const host = new Proxy(
      {},
      { get: (_, name) => structuredClone(stored[name]), set: (_, name, value) => Reflect.set(stored, name, value) },
    );
    wrap(host).font.bold = true;
    expect(stored.font.bold).toBe(true);
  });

  test("sets a property whose getter throws", () => {
    const state = wrapped({ a: undefined }, { copy: (value) => value.valueOf() });
    state.w.a = 1;
    expect(state.w.a).toBe(1);
  });

  test("calls reset for undefined and for delete", () => {
    const host = { size: 5 };
    const w = wrap(host, { properties: { size: { reset: (h) => (h.size = 1), notify: () => () => {} } } });
    for (const reset of [() => (w.size = undefined), () => delete w.size]) {
      w.size = 7;
      expect(w.size).toBe(7);
      reset();
      expect(w.size).toBe(1);
    }
  });
});

describe("bad input", () => {
  test("an unknown name throws with the nearest, in sloppy mode too", () => {
    const { w } = wrapped({ font: font() }, { options: { properties: { font: { type: types.font } } } });
    expect(expectCode(() => new Function("w", "w.fnot = 1")(w), "UNKNOWN_PROPERTY").message).toContain('"font"');
    const error = expectCode(() => (w.font.pixelsize = 1), "UNKNOWN_PROPERTY");
    expect(error.message).toBe('Host.font.pixelsize is not a field of font. Did you mean "pixelSize"?');
    expect(error.path).toEqual(["font", "pixelsize"]);
  });

  test.for([
    ["property3", "propert3"],
    ["widths", "WIDTHS_"],
    ["height", "hieght"],
    ["x", "z"],
  ])("the nearest name is %s for %s", ([nearest, wrong]) => {
    const w = wrap({ property1: 0, property3: 0, width: 0, widths: 0, weights: 0, height: 0, x: 0 });
    expect(() => (w[wrong] = 1)).toThrow(`Did you mean "${nearest}"?`);
  });

  test("strict: false lets a host take new names", () => {
    const host = {};
    const w = wrap(host, { strict: false });
    w.added = { n: 1 };
    w.added.n++;
    expect(host).toEqual({ added: { n: 2 } });
    delete w.added;
    expect(host).toEqual({});
  });

  test("a value with no setter is read-only at any depth", () => {
    const w = wrap({
      get style() {
        return { list: [1] };
      },
    });
    expectCode(() => w.style.list.push(2), "READ_ONLY");
    expectCode(() => (w.style = {}), "READ_ONLY");
  });

  test("no prototype can be reached or replaced", () => {
    const w = wrap({ a: {}, list: [], map: new Map() }, { strict: false });
    for (const target of [w, w.a, w.list, w.map]) {
      expect(target.__proto__).toBeUndefined();
      expectCode(() => Object.setPrototypeOf(target, {}), "READ_ONLY");
    }
    expectCode(() => (w.__proto__ = {}), "UNKNOWN_PROPERTY");
    w.a.__proto__ = { polluted: true };
    expect([w.a.polluted, w.a.constructor, w.list.constructor]).toEqual([undefined, Object, Array]);
  });

  test("cyclic values are copied, compared and edited without hanging", () => {
    const ring = () => {
      const value = { n: 0, list: [] };
      value.list.push(value);
      return value;
    };
    const state = wrapped({ a: null });
    state.w.a = ring();
    state.w.a = ring();
    const copy = detach(state.w.a);
    expect([state.sets, copy.list[0] === copy, equals(state.w.a, ring())]).toEqual([1, true, true]);
    state.w.a.list[0].n = 1;
    expect(state.data.a.list[0].n).toBe(1);
  });

  test("nesting stops at 1,000 levels", () => {
    const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ inner }), 0);
    const { w } = wrapped({ a: null }, { copy: same });
    w.a = nested(1000);
    expectCode(() => (w.a = nested(1001)), "LIMIT");
    const loop = {};
    loop.inner = loop;
    w.a = loop;
    expectCode(() => Array.from({ length: 1001 }).reduce((outer) => outer.inner, w.a), "LIMIT");
  });

  test("a list does not grow past 2^24", () => {
    const { w, data } = wrapped({ list: [] });
    expectCode(() => (w.list.length = 2 ** 24 + 1), "LIMIT");
    expectCode(() => (w.list[2 ** 24] = 1), "LIMIT");
    expectCode(() => (w.list.length = -1), "TYPE_MISMATCH");
    expectCode(() => (w.list[-1] = 1), "UNKNOWN_PROPERTY");
    expect(data.list).toEqual([]);
  });

  test.for([
    [() => wrap(5), "TYPE_MISMATCH"],
    [() => wrap([]), "TYPE_MISMATCH"],
    [() => wrap({}, { stric: false }), "UNKNOWN_PROPERTY"],
    [() => wrap({}, { semantics: "value" }), "TYPE_MISMATCH"],
    [() => wrap({ a: 1 }, { properties: { a: { notfy: "x" } } }), "UNKNOWN_PROPERTY"],
    [() => wrap({ a: 1 }, { properties: { a: { type: "int" } } }), "TYPE_MISMATCH"],
    [() => wrap({ a: 1 }, { properties: { a: { notify: "changed" } } }).a, "TYPE_MISMATCH"],
    [() => reference({ get: () => 5 }), "TYPE_MISMATCH"],
    [() => reference({}), "TYPE_MISMATCH"],
    [() => unwrap(wrap({ a: {} }).a), "TYPE_MISMATCH"],
    [() => describeReference({}), "TYPE_MISMATCH"],
    [() => invalidate(wrap({ a: 1 }), "b"), "UNKNOWN_PROPERTY"],
    [() => dispose({}), "TYPE_MISMATCH"],
  ])("%s is refused", ([action, code]) => {
    expectCode(action, code);
  });

  test("listeners that write back to each other without end are a loop", () => {
    const { w, host } = wrapped({ a: 0, b: 0 });
    host.on("aChanged", () => w.b++);
    host.on("bChanged", () => w.a++);
    expect(expectCode(() => w.a++, "BINDING_LOOP").message).toMatch(/Host\.a → Host\.b|Host\.b → Host\.a/);
  });
});

describe("dirty flags", () => {
  test("an EventTarget event spares reads", () => {
    const state = createHost({ font: font() });
    const target = Object.defineProperties(new EventTarget(), {
      font: Object.getOwnPropertyDescriptor(state.host, "font"),
    });
    const w = wrap(target, { properties: { font: { notify: "change" } } });
    expect([w.font.bold, w.font.family, state.gets]).toEqual([false, "Sans", 1]);
    state.data.font.bold = true;
    target.dispatchEvent(new Event("change"));
    expect([w.font.bold, w.font.family, state.gets]).toEqual([true, "Sans", 2]);
  });

  test("a notify function is called once for each property used, and dispose ends it", () => {
    const stop = vi.fn();
    const notify = vi.fn(() => stop);
    const { w, host } = wrapped({ a: { b: {} }, unused: 1 }, { options: { notify } });
    const held = w.a.b;
    held.c = 1;
    expect(notify.mock.calls).toEqual([[expect.any(Function), host, "a"]]);
    dispose(w);
    expect([stop.mock.calls.length, held.c]).toEqual([1, 1]);
    expectCode(() => (held.c = 2), "STALE_REFERENCE");
    expectCode(() => (w.unused = 2), "STALE_REFERENCE");
    expectCode(() => delete w.a, "STALE_REFERENCE");
    expect([w.unused, notify.mock.calls.length]).toEqual([1, 1]);
  });

  test("a constant is read once, until it is invalidated", () => {
    const state = wrapped({ a: { n: 1 } }, { options: { properties: { a: { constant: true } } } });
    expect([state.w.a.n, state.w.a.n, state.gets]).toEqual([1, 1, 1]);
    state.data.a.n = 2;
    invalidate(state.w, "a");
    expect(state.w.a.n).toBe(2);
    expectCode(() => state.w.a.n++, "READ_ONLY");
  });

  test("describeReference reads nothing", () => {
    const state = wrapped({ series: [{ points: [] }] }, { notify: true });
    const { points } = state.w.series[0];
    state.host.series = [{ points: [1] }];
    const before = state.gets;
    const { parent, ...facts } = describeReference(points);
    expect(state.gets).toBe(before);
    expect(facts).toEqual({
      key: "points",
      path: ["series", 0, "points"],
      canWriteBack: true,
      isVariant: true,
      enforcesLocation: false,
      isAttached: true,
      isConnected: true,
      isDirty: true,
    });
    expect(parent).toBe(state.w.series[0]);
    expect(describeReference(state.w.series).parent).toBe(state.w);
    expect(describeReference(state.w.series.pop())).toMatchObject({ isAttached: false, canWriteBack: false });
  });
});

describe("places", () => {
  test("a variant follows another struct, is stale for a list, and comes back", () => {
    const { w, host, data } = wrapped({ value: { x: 1 } });
    const held = w.value;
    host.value = { width: 2 };
    expect({ ...held }).toEqual({ width: 2 });
    host.value = [1];
    expect(held.width).toBe(2);
    expectCode(() => (held.width = 3), "STALE_REFERENCE");
    expect(w.value).toEqual([1]);
    host.value = { width: 4 };
    held.width++;
    expect(data.value).toEqual({ width: 5 });
  });

  test("a swap without detach warns once", () => {
    const onWarning = vi.fn();
    const { w } = wrapped({ a: { n: 1 }, b: { n: 2 } }, { options: { onWarning } });
    for (const n of [3, 4]) {
      const saved = w.a;
      w.a = { n };
      w.b = saved;
    }
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/Host\.a .*detach/)]]);
  });

  test("taking the place again, or using detach, gives no warning", () => {
    const onWarning = vi.fn();
    const { w, data } = wrapped({ a: { n: 1 }, b: { n: 2 } }, { options: { onWarning } });
    [w.a, w.b] = [detach(w.b), detach(w.a)];
    expect(data).toEqual({ a: { n: 2 }, b: { n: 1 } });
    w.b = w.a;
    expect(onWarning).not.toHaveBeenCalled();
  });

  test("spreading a value over itself keeps the identity of its other parts", () => {
    const { w, data } = wrapped({ user: { name: "a", address: { city: "b" } } }, { copy: same });
    const { address } = data.user;
    w.user = { ...w.user, name: "c" };
    expect([data.user.name, data.user.address === address]).toEqual(["c", true]);
  });

  test("a lone place writes back, whatever the semantics of its parts", () => {
    let value = { count: 0, rows: rows(1) };
    const state = reference({ get: () => value, set: (next) => (value = next), semantics: "copy" });
    state.count++;
    state.rows[0].n = 5;
    expect(value).toEqual({ count: 1, rows: rows(1) });
  });

  test("detach of a wrapper copies its properties", () => {
    expect(structuredClone(detach(wrap({ a: { b: [1] }, method() {} })))).toEqual({ a: { b: [1] } });
    expect(detach(wrapped({ n: 1 }, { notify: true }).w)).toEqual({ n: 1 });
  });
});

describe('"statement" semantics', () => {
  const create = (behaviour) =>
    wrapped({ font: font(), list: rows(3) }, { ...behaviour, options: { semantics: "statement" } });

  test("a write outside any location names both remedies", () => {
    const { w } = create();
    expect(expectCode(() => (w.font.bold = true), "NO_LOCATION").message).toMatch(/statement\(.*"use writeback"/);
  });

  test("a held reference keeps its value when the host edits its own object", () => {
    const { w, data } = create({ copy: same });
    const held = statement(() => w.font);
    data.font.bold = true;
    held.pixelSize = 1;
    expect([held.bold, held.pixelSize, data.font.pixelSize]).toEqual([false, 1, 12]);
  });

  test("within a location an element follows its list, and a write reads back as the host holds it", () => {
    const { w, data } = create({ accept: (list) => list.map(({ n }) => ({ n: Math.min(n, 5) })) });
    statement(() => {
      const { list } = w;
      const element = list[2];
      list.shift();
      element.n = 9;
      expect([element.n, list]).toEqual([5, [{ n: 1 }, { n: 5 }]]);
    });
    expect(data.list).toEqual([{ n: 1 }, { n: 5 }]);
  });
});

test("a notify function gets the host and the name, though it has a rest parameter and is the host's subscribe", () => {
  const calls = [];
  const host = { font: {}, subscribe: (_changed, ...rest) => (calls.push(rest), () => {}) };
  const callsAtOnce = (changed, given = undefined, name = "") => (changed(), calls.push([given, name]), () => {});
  for (const notify of [host.subscribe, callsAtOnce]) wrap(host, { notify }).font.size = calls.length;
  expect(calls).toEqual([
    [host, "font"],
    [host, "font"],
  ]);
});

test("a subscribe that has room for one listener, and calls it at once, is subscribed once", () => {
  const host = {
    font: { size: 1 },
    subscribe(changed) {
      host.listener = changed;
      changed();
      return () => (host.listener = undefined);
    },
  };
  const w = wrap(host, { notify: host.subscribe });
  expect(w.font.size).toBe(1);
  host.font = { size: 2 };
  host.listener();
  expect(w.font.size).toBe(2);
});

test("a notify function that calls back at once gets the host, though that parameter has a default", () => {
  const hosts = [];
  function notify(changed, given = undefined) {
    hosts.push(given);
    changed();
    return () => {};
  }
  const host = { font: { size: 1 } };
  wrap(host, { notify }).font.size++;
  expect(hosts).toEqual([host]);
});
