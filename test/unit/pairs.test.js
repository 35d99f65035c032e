import { EventEmitter } from "node:events";
import { describe, expect, test } from "vitest";
import { batch, bind, describeReference, dispose, invalidate, isReference, Property, restore } from "writeback";
import { snapshot, statement, subscribe, types, unwrap, update, wrap } from "writeback";
import { Sprite, warningsOf } from "./hosts.js";
import { collect, expectCode } from "./support.js";

/** Shares what it holds, and lists the arguments of its writes. */
class Store extends EventEmitter {
  calls = [];
  constructor(...entries) {
    super();
    this.data = new Map(entries);
  }
  read(key) {
    return this.data.get(key);
  }
  write(key, value) {
    this.calls.push([key, value]);
    this.data.set(key, value);
  }
}

const AT = { getAt: true };
const READ = { read: { set: "write", keys: 1 } };

function onChange(changed, host) {
  host.on("change", changed);
  return () => host.off("change", changed);
}

function follow(read) {
  const seen = [];
  Property.bound(read).subscribe((value) => seen.push(value));
  return seen;
}

describe("a pair", () => {
  test("joins getX to setX, and nothing is joined that is not named", () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: AT });
    w.getAt().x = 1;
    wrap(host).getAt().x = 7;
    wrap(host, { strict: false }).getAt().x = 8;
    expect([host.getAt(), host.sets, isReference(w.getBounds())]).toEqual([{ x: 1, y: 0 }, 1, false]);
  });

  test.for([
    ["get", "set"],
    ["get_at", "set_at"],
    ["GetAt", "SetAt"],
  ])("joins %s to %s", ([getter, setter]) => {
    let stored = [];
    const host = { [getter]: () => [...stored], [setter]: (next) => (stored = next) };
    wrap(host, { pairs: { [getter]: true } })
      [getter]()
      .push(1);
    expect(stored).toEqual([1]);
  });

  test("leaves the same function alone under another name, and on another object", () => {
    const [host, other] = [new Sprite(), new Sprite()];
    host.position = host.getAt;
    const w = wrap(host, { pairs: AT });
    const { getAt } = w;
    expect([w.position(), w.getAt(), getAt(), getAt.call(other)].map(isReference)).toEqual([false, true, true, false]);
    expect([w.getAt === getAt, unwrap(getAt) === host.getAt]).toEqual([true, true]);
  });

  test("gives a result that follows its place, writes from the current value, and shows what the host kept", () => {
    const host = new Sprite();
    const at = wrap(host, { pairs: { getAt: { set: (sprite, to) => sprite.setAt(to, true) } } }).getAt();
    host.setAt({ x: 1, y: 2 });
    at.x = 500;
    at.y = 2;
    expect([at.x, host.getAt(), host.sets]).toEqual([100, { x: 100, y: 2 }, 2]);
  });

  test('has the "statement" and "copy" semantics of its wrapper', () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: AT, semantics: "statement" });
    statement(() => (w.getAt().x = 1));
    const held = statement(() => w.getAt());
    held.y = 2;
    const copy = wrap(host, { pairs: AT, semantics: "copy" }).getAt();
    copy.y = 3;
    expect([host.getAt(), host.sets, held.y, copy.y]).toEqual([{ x: 1, y: 0 }, 1, 2, 3]);
  });

  test("calls its setter once for a batch, and before another method runs", () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: AT });
    batch(() => {
      w.getAt().x = 1;
      w.getAt().y = w.getAt().x + 1;
    });
    expect([host.getAt(), host.sets]).toEqual([{ x: 1, y: 2 }, 1]);
    batch(() => {
      w.getAt().x = 5;
      w.setAt({ x: 6, y: 6 });
      w.getAt().y = 7;
    });
    expect(host.getAt()).toEqual({ x: 6, y: 7 });
  });

  test("converts by its type, and names the call in errors and paths", () => {
    const store = new Store(["at", { x: 0, y: 0 }]);
    const at = wrap(store, { pairs: { read: { ...READ.read, type: types.point } } }).read("at");
    at.x = "5";
    expect(store.read("at")).toEqual({ x: 5, y: 0 });
    expect(expectCode(() => (at.z = 1), "UNKNOWN_PROPERTY").message).toContain('Store.read("at").z ');
    expect(describeReference(at).path).toEqual(['read("at")']);
  });

  test("loses nothing if its setter throws: the host and held elements stay, and the next write lands", () => {
    const store = new Store(["list", [{ n: 0 }, { n: 1 }]]);
    const set = (host, key, list) => {
      if (list.length > 2) throw new RangeError("full");
      host.write(key, list);
    };
    const list = wrap(store, { pairs: { read: { keys: 1, set } } }).read("list");
    const held = list[1];
    expect(() => list.unshift({ n: 2 })).toThrow("full");
    held.n = 5;
    expect(store.calls).toEqual([["list", [{ n: 0 }, { n: 5 }]]]);
  });

  test("serves update and bind", () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: AT, notify: "change" });
    const x = new Property(1);
    update(w.getAt(), (at) => Object.assign(at, { x: 9, y: 9 }));
    expect(host.sets).toBe(1);
    bind(w.getAt(), "x", () => x.value);
    x.value = 2;
    w.getAt().x = 3;
    x.value = 4;
    expect(host.getAt()).toEqual({ x: 3, y: 9 });
  });

  test("is left out of the snapshot, the changes and the restore of its wrapper", () => {
    const at = new Sprite();
    const host = { name: "a", getAt: () => at.getAt(), setAt: (to) => at.setAt(to) };
    const w = wrap(host, { pairs: AT });
    const changes = [];
    subscribe(w, (list) => changes.push(...list));
    const saved = snapshot(w);
    w.getAt().x = 1;
    restore(w, saved);
    expect([saved, changes, at.getAt().x]).toEqual([{ name: "a" }, [], 1]);
  });
});

describe("keys", () => {
  test("name the place, and go to the setter before the value", () => {
    const keys = [1, "1", 1n, Symbol("1"), Symbol("1"), null, undefined, Number.NaN];
    const store = new Store(...keys.map((key) => [key, { n: -1 }]));
    const w = wrap(store, { pairs: READ });
    const places = keys.map((key) => w.read(key));
    places.forEach((place, n) => (place.n = n));
    expect(store.calls).toEqual(keys.map((key, n) => [key, { n }]));
    expect(keys.every((key, n) => w.read(key) === places[n])).toBe(true);
    expect(w.read("none")).toBe(undefined);
  });

  test("are told apart as a Map's are", () => {
    const keys = [NaN, 0, "0", 0n, Symbol("a"), Symbol("a"), null, "null", undefined, "", false, "__proto__"];
    const map = new Map(keys.map((key) => [key, []]));
    const w = wrap(map, { pairs: { get: { keys: 1 } } });
    const lists = keys.map((key) => w.get(key));
    lists.forEach((list, index) => list.push(index));
    expect([...map]).toEqual(keys.map((key, index) => [key, [index]]));
    expect([w.get(NaN) === lists[0], w.get(-0) === lists[1]]).toEqual([true, true]);
  });

  test("may be several", () => {
    const calls = [];
    const grid = { cell: (row, column) => ({ row, column }) };
    const w = wrap(grid, { pairs: { cell: { keys: 2, set: (...args) => calls.push(args) } } });
    const first = w.cell("a,b", "c");
    expect(w.cell("a", "b,c").row).toBe("a");
    first.n = 1;
    expect(calls).toEqual([[grid, "a,b", "c", { row: "a,b", column: "c", n: 1 }]]);
  });

  test("that are too many, too few or no primitives make an ordinary call", () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: AT });
    const target = {};
    batch(() => {
      w.getAt().x = 1;
      expect(w.getAt(target)).toBe(target);
    });
    expect(target).toEqual({ x: 1, y: 0 });
    const keyed = wrap(new Store(["k", {}], [target, {}], [undefined, {}]), { pairs: READ });
    const results = [keyed.read("k"), keyed.read("k", null), keyed.read(), keyed.read(target)];
    expect(results.map(isReference)).toEqual([true, false, false, false]);
  });

  test("that overlap keep the order of their writes in a batch", () => {
    let data = { a: { b: { n: 0 }, m: 0 } };
    const host = {
      get: (key) => structuredClone(key === "a" ? data.a : data.a.b),
      set: (key, value) => (data = { a: key === "a" ? value : { ...data.a, b: value } }),
    };
    const w = wrap(host, { pairs: { get: { keys: 1 } } });
    batch(() => {
      w.get("a").m++;
      w.get("a.b").n++;
      w.get("a").b.n++;
    });
    expect(data).toEqual({ a: { b: { n: 2 }, m: 1 } });
  });

  test("each get an edit to an instance that they share", () => {
    const todo = new (class Todo {
      done = false;
    })();
    const store = new Store(["a", [todo]], ["b", [todo]], ["c", [todo]]);
    const w = wrap(store, { pairs: READ });
    const [held] = ["a", "b", "c"].map((key) => w.read(key)[0]);
    held.done = true;
    expect(store.calls.map(([key]) => key).toSorted()).toEqual(["a", "b", "c"]);
  });

  test("that no one holds or observes leave nothing behind, and the others live on", async () => {
    const stored = new Map();
    const host = Object.assign(new EventEmitter(), {
      read: (key) => ({ n: stored.get(key) ?? 0 }),
      write: (key, { n }) => key.length < 9 && stored.set(key, n),
    });
    const w = wrap(host, { pairs: READ, notify: onChange });
    const held = w.read("held");
    const seen = [];
    subscribe(w.read("observed"), ([change]) => seen.push(change.value));
    const heap = () => collect().then(() => process.memoryUsage().heapUsed);
    const before = await heap();
    // The keys alone come to 10 MB.
    for (let n = 0; n < 2000; n++) w.read(Buffer.alloc(5000, `${n};`).toString()).n = 1;
    expect(host.listenerCount("change")).toBe(1);
    expect((await heap()) - before).toBeLessThan(3e6);
    held.n = 1;
    stored.set("observed", 2);
    host.emit("change");
    expect([w.read("held").n, seen]).toEqual([1, [2]]);
  });

  test("end their subscription when the last place has been collected, and begin another", async () => {
    const store = new Store(["k", { n: 0 }]);
    const w = wrap(store, { pairs: READ, notify: onChange });
    w.read("k").n = 1;
    await collect();
    expect(store.listenerCount("change")).toBe(0);
    expect([w.read("k").n, store.listenerCount("change")]).toEqual([1, 1]);
  });
});

describe("a binding on a paired getter", () => {
  test.for([false, "change"])("follows calls through the wrapper, with notify: %s", (notify) => {
    const w = wrap(new Sprite(), { pairs: AT, notify });
    const seen = follow(() => w.getAt().x);
    w.setAt({ x: 1, y: 0 });
    w.getAt().x = 2;
    w.getAt().y = 2;
    w.setAt({ x: 3, y: 2 }, true);
    expect(seen).toEqual([0, 1, 2, 3]);
  });

  test.for([false, "change"])("follows a key that gets its first value, with notify: %s", (notify) => {
    const w = wrap(new Store(), { pairs: READ, notify });
    const seen = follow(() => w.read("k")?.n);
    w.write("other", { n: 5 });
    w.write("k", { n: 1 });
    expect(seen).toEqual([undefined, 1]);
  });

  test("rests though it calls another method itself", () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: AT, notify: "change" });
    const seen = follow(() => snapshot(w.getAt()).x + w.getBounds().width);
    host.setAt({ x: 1, y: 0 });
    host.setAt({ x: 2, y: 0 });
    expect(seen).toEqual([1, 2, 3]);
  });

  test("hears a NOTIFY, which spares clean reads and ends with dispose", () => {
    const host = new Sprite();
    const w = wrap(host, { pairs: { getAt: { notify: onChange } } });
    const seen = follow(() => w.getAt().x);
    host.setAt({ x: 4, y: 0 });
    const { gets } = host;
    const at = w.getAt();
    expect([seen, at.x, host.gets]).toEqual([[0, 4], 4, gets]);
    dispose(w);
    expect(host.listenerCount("change")).toBe(0);
    expectCode(() => (at.x = 1), "STALE_REFERENCE");
    expectCode(() => (w.getAt().x = 1), "STALE_REFERENCE");
  });

  test("hears invalidate, with the getter's name or none", () => {
    const store = new Store(["k", 0]);
    const w = wrap(store, { pairs: READ, notify: false });
    const seen = follow(() => w.read("k"));
    store.write("k", 1);
    invalidate(w, "read");
    store.write("k", 2);
    invalidate(w);
    expect(seen).toEqual([0, 1, 2]);
  });

  test("is warned of once if there is no NOTIFY, however many keys it reads", async () => {
    const w = wrap(new Store(), { pairs: READ });
    const warnings = await warningsOf(() => follow(() => [w.read("a"), w.read("b")].join()));
    expect(warnings.match(/no way to notify/g)).toHaveLength(1);
  });
});

test("after any other method a held result is read again, though no NOTIFY came", () => {
  const w = wrap(new Store(["k", { n: 0 }]), { pairs: READ, notify: "change" });
  const held = w.read("k");
  for (const n of [1, 2]) {
    w.write("k", { n });
    expect(held.n).toBe(n);
  }
});

test("after dispose of one result, the wrapper starts a new chain for its place", () => {
  const host = new Sprite();
  const w = wrap(host, { pairs: AT });
  const old = w.getAt();
  dispose(old);
  w.getAt().x = 1;
  expectCode(() => (old.x = 2), "STALE_REFERENCE");
  expect(host.getAt().x).toBe(1);
});

test.for([
  ["TYPE_MISMATCH", "wrap().pairs takes an object", "getAt"],
  ["TYPE_MISMATCH", "{ pairs: { getPosition: true } }", ["getAt"]],
  ["TYPE_MISMATCH", "{ pairs: { getPosition: true } }", new Map([["getAt", true]])],
  ["TYPE_MISMATCH", "Sprite.getAt takes true, or the settings", { getAt: 5 }],
  ["TYPE_MISMATCH", "Sprite.getAt takes true, or the settings", { getAt: ["setAt"] }],
  ["TYPE_MISMATCH", '{ set: "write" }', { getAt: "setAt" }],
  ["TYPE_MISMATCH", "Sprite.getAt.keys takes the number", { getAt: { keys: -1 } }],
  ["TYPE_MISMATCH", "Sprite.getAt.set takes a function", { getAt: { set: 5 } }],
  ["TYPE_MISMATCH", "Sprite.getAt.notify takes", { getAt: { notify: 5 } }],
  ["TYPE_MISMATCH", "Use types.real", { getAt: { type: Number } }],
  ["TYPE_MISMATCH", "Name its setter", { listeners: true }],
  ["UNKNOWN_PROPERTY", "Pass it as { type: … }", { getAt: types.point }],
  ["UNKNOWN_PROPERTY", 'Did you mean "keys"?', { getAt: { key: 1 } }],
  ["UNKNOWN_PROPERTY", 'is not a method of Sprite. Did you mean "getAt"?', { getAtt: true }],
  ["UNKNOWN_PROPERTY", 'Did you mean "setAt"?', { getAt: { set: "setAtt" } }],
  ["UNKNOWN_PROPERTY", 'Sprite.getBounds is paired with "setBounds"', { getBounds: true }],
])("bad pairs are refused with %s: %s", ([code, message, pairs]) => {
  expect(expectCode(() => wrap(new Sprite(), { pairs }), code).message).toContain(message);
});

test("a paired getter may be replaced, by another method or by data", () => {
  const w = wrap(new Sprite(), { pairs: AT });
  w.getAt = () => ({ x: 9, y: 0 });
  expect(w.getAt().x).toBe(9);
  w.getAt = null;
  expect(w.getAt).toBe(null);
});

test("a name cannot be both a pair and a property", () => {
  const error = expectCode(() => wrap(new Sprite(), { pairs: AT, properties: { getAt: {} } }), "TYPE_MISMATCH");
  expect(error.message).toContain("Sprite.getAt is in both");
});

test("a set that leaves out the host gets a warning", async () => {
  const store = new Store();
  const pairs = { read: { keys: 1, set: (key, value) => store.write(key, value) } };
  expect(await warningsOf(() => wrap(store, { pairs }))).toContain("Write set(host, key, value).");
});
