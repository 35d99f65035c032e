// Hosts whose getters and setters remake what they are given: they renumber rows, and copy what cannot be compared.
import assert from "node:assert/strict";
import { test } from "vitest";
import { batch, reference, unwrap, update, wrap } from "writeback";
import { remote, settled } from "writeback/remote";

const same = assert.deepEqual;
const copying = (held) => ({
  get value() {
    return structuredClone(held);
  },
  set value(next) {
    held = structuredClone(next);
  },
});
const unrelated = wrap({
  get z() {
    return 1;
  },
  f: (n) => n + 1,
});
async function remoteOver(host) {
  const ref = await remote({
    get: async () => host.value,
    set: async (next) => {
      host.value = next;
    },
  });
  return [ref, () => settled(ref)];
}

test("a held row stays right when the host numbers its rows", () => {
  let names = ["a", "b", "c", "d"];
  const w = wrap({
    get rows() {
      return names.map((name, id) => ({ id, name }));
    },
    set rows(rows) {
      names = rows.map((row) => row.name);
    },
  });
  for (const row of w.rows.filter((row) => row.name < "c")) w.rows.splice(w.rows.indexOf(row), 1);
  same(names, ["c", "d"]);
});

test("a held row stays right when the setter lays the rows out", () => {
  const layOut = (rows) => rows.map(({ name }, i) => ({ name, top: i * 10, bottom: i * 10 + 10 }));
  let held = layOut([{ name: "a" }, { name: "b" }, { name: "c" }]);
  const w = wrap({
      get rows() {
        return structuredClone(held);
      },
      set rows(rows) {
        held = layOut(rows);
      },
    }),
    b = w.rows[1];
  w.rows.shift();
  b.name = "B";
  same(
    held.map((row) => row.name),
    ["B", "c"],
  );
});

test("a held row stays right when the setter shifts every value", () => {
  let held = [{ x: 1 }, { x: 3 }];
  const w = wrap({
      get rows() {
        return structuredClone(held);
      },
      set rows(rows) {
        held = rows.map(({ x }) => ({ x: x - rows[0].x + 1 }));
      },
    }),
    first = w.rows[0];
  w.rows.unshift({ x: -1 });
  first.x = 2;
  same(held, [{ x: 1 }, { x: 2 }, { x: 5 }]);
});

test("a batch keeps a removal from a list of handles with private state", () => {
  class Handle {
    #n;
    constructor(n) {
      this.#n = n;
    }
    getN() {
      return this.#n;
    }
  }
  let held = [1, 2, 3];
  const w = wrap({
    get list() {
      return held.map((n) => new Handle(n));
    },
    set list(list) {
      held = list.map((h) => h.getN());
    },
  });
  batch(() => {
    w.list.pop();
    void unrelated.z;
  });
  same(held, [1, 2]);
});

test("removals of patterns stand in a batch, an assignment, a Set and an update", () => {
  const [a, b, c, e] = [0, 1, 2, 3].map(() => copying([/a/, /b/])),
    d = copying(new Set([/a/]));
  batch(() => {
    wrap(a).value.pop();
    wrap(b).value.pop();
  });
  batch(() => {
    wrap(c).value = [/c/];
    void unrelated.z;
  });
  batch(() => {
    wrap(d).value.clear();
    void unrelated.z;
  });
  update(wrap(e).value, (list) => {
    list.pop();
    void unrelated.z;
  });
  same([a.value, b.value, c.value, d.value.size, e.value], [[/a/], [/a/], [/c/], 0, [/a/]]);
});

test("a removal stands among equal rows that each carry a new function", () => {
  let held = [0, 0];
  const w = wrap({
    get rows() {
      return held.map((n) => ({ n, open() {} }));
    },
    set rows(rows) {
      held = rows.map((row) => row.n);
    },
  });
  batch(() => {
    w.rows.shift();
    unrelated.f();
    w.rows[0].n = 2;
  });
  same(held, [2]);
});

test("remote removes a buffer from a list, with no other writer", async () => {
  const host = copying([new ArrayBuffer(1), new ArrayBuffer(2)]),
    [list, settled] = await remoteOver(host);
  list.shift();
  await settled();
  same(
    host.value.map((buffer) => buffer.byteLength),
    [2],
  );
});

test("a batch clears a copied Map whose keys are objects", () => {
  const host = copying(new Map([[[0, 0], "tile"]]));
  batch(() => {
    wrap(host).value.clear();
    unrelated.f();
  });
  same(host.value.size, 0);
});

test("remote does not double an entry whose key is a date", async () => {
  const host = copying(new Map([[new Date(0), 1]])),
    [map, settled] = await remoteOver(host);
  for (const key of map.keys()) map.set(key, 2);
  await settled();
  same([...host.value.values()], [2]);
});

test("remote removes an element during the write that adds it, when the host normalises it", async () => {
  let text = "[]",
    duringSet = () => list.pop();
  const list = await remote({
    get: async () => JSON.parse(text),
    set: async (next) => {
      await Promise.resolve();
      text = JSON.stringify(next);
      duringSet();
      duringSet = () => {};
    },
  });
  list.push(new Date(0));
  await settled(list);
  await settled(list);
  same(text, "[]");
});

test("taking the first key does not freeze later reads from the wrapper", () => {
  const host = copying({ cache: new Map([["k", 1]]), n: 1 }),
    w = wrap(host);
  w.value.cache.keys().next();
  host.value = { cache: new Map(), n: 10 };
  w.value.n++;
  same(host.value.n, 11);
});

test("a store that is changed in the body of a loop is read afresh", () => {
  let state = { list: [1, 2, 3], total: 0, calls: 0 };
  const r = reference({
      get: () => state,
      set: (next) => {
        state = next;
      },
    }),
    seen = [];
  for (const n of r.list) {
    state = { ...state, total: state.total + n };
    seen.push(r.total);
  }
  same(seen, [1, 3, 6]);
});

test("an async setter may store at once, and clamp back to the old value", () => {
  let held = { n: 0, on: false };
  const r = reference({
    get: () => held,
    set: async (next) => {
      held = { ...next, n: Math.max(0, next.n) };
    },
  });
  r.n--;
  r.on = true;
  same(held, { n: 0, on: true });
});

test("a shared object that the host puts in place of one that we removed is kept", () => {
  const [a, b, c] = [() => "a", () => "b", () => "c"];
  const host = { list: [a, b] };
  batch(() => {
    wrap(host).list.shift();
    host.list = [c, b];
    unrelated.f();
  });
  same(host.list, [c, b]);
});

test("a getter that spreads its list is not merged again at each call to a bare host", () => {
  const looksAtRows = (length) => {
    let looks = 0;
    const counting = { ownKeys: (row) => (looks++, Reflect.ownKeys(row)) };
    let held = Array.from({ length }, (_, id) => new Proxy({ id, n: 0 }, counting));
    const rows = reference({ get: () => [...held], set: (next) => (held = next) });
    batch(() => rows.forEach((row) => (row.n = unwrap(unrelated).f(row.id))));
    same(held.at(-1).n, length);
    return looks;
  };
  assert.ok(looksAtRows(400) < 5 * looksAtRows(100));
});
