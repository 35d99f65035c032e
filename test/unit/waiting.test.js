// What becomes of a write while it waits in a batch or an update, and while its setter runs.
import { describe, expect, test } from "vitest";
import { batch, metaObject, reference, Signal, update, wrap } from "writeback";
import { Host, Label, notified, rows, sharing, Vec } from "./hosts.js";
import { expectCode } from "./support.js";

const refuse = () => {
  throw new RangeError("refused");
};

describe("a write that waits while other host code runs", () => {
  test.for([
    [1, "method"],
    [9, "method"],
    [100, "method"],
    [9, "getter"],
    [100, "getter"],
  ])("sees a change after %i calls of another host's %s that made none", ([count, sort]) => {
    for (const copy of [(value) => value, structuredClone]) {
      const data = { total: 0, rows: Array.from({ length: count }, () => ({ seen: false })) };
      const store = { data };
      const value = reference({ get: () => copy(store.data), set: (next) => (store.data = next) });
      let fee = 0;
      const charge = () => (data.total += fee);
      const service = wrap({ charge }, { properties: { charged: { get: charge } } });
      const call = () => (sort === "method" ? service.charge() : service.charged);
      batch(() => {
        for (let index = 0; index < count; index++) {
          value.rows[index].seen = true;
          call();
        }
        fee = 100;
        call();
        value.total += 1;
      });
      expect([store.data.total, store.data.rows.every(({ seen }) => seen)]).toEqual([101, true]);
    }
  });

  test("starts its next edit from what a method of another host has changed in place", () => {
    const state = { n: 0, m: 0 };
    const value = reference({ get: () => state, set: (next) => Object.assign(state, next) });
    const other = wrap({ bump: () => state.n++ });
    batch(() => {
      value.m = 1;
      other.bump();
      value.n++;
    });
    expect(state).toEqual({ n: 2, m: 1 });
  });

  test("reads its own data from a scratch object that lies inside a fresh one", () => {
    const scratch = {};
    const pose = {
      get: (body) => ({ at: Object.assign(scratch, body), seen: 0 }),
      set: (body, { at }) => Object.assign(body, at),
    };
    const bodies = [{ x: 1 }, { x: 10 }];
    const [a, b] = bodies.map((body) => wrap(body, { properties: { pose } }));
    batch(() => {
      for (let round = 0; round < 20; round++) [a, b].forEach((body) => body.pose.seen++);
      [a, b].forEach((body) => body.pose.at.x++);
    });
    expect(bodies).toEqual([{ x: 2 }, { x: 11 }]);
  });

  test("costs a few getter calls, however often a property with a NOTIFY is read", () => {
    const host = new Host(rows(...Array(200).keys()));
    const [w, label] = [wrap(host), wrap(new Label(), { notify: new Signal() })];
    batch(() => {
      for (let index = 0; index < 200; index++) w.value[index].size = label.size;
    });
    expect(host.gets).toBeLessThan(15);
    expect([host.sets, host.value.every((row) => row.size === 12)]).toEqual([1, true]);
  });

  test("still knows its rows after a merge that found nothing", () => {
    const host = new Host([
      { a: 1, b: 1 },
      { a: 2, b: 2 },
    ]);
    const w = notified(host);
    batch(() => {
      w.value.shift();
      Object.assign(w.value[0], { a: 1, b: 1 });
      host.emit("change");
      w.value[0].c = 1;
      host.value = [
        { a: 1, b: 1 },
        { a: 2, b: 2, theirs: true },
      ];
    });
    expect(host.value).toEqual([{ a: 1, b: 1, c: 1, theirs: true }]);
  });

  test("is merged field by field into an instance", () => {
    let held = new Vec();
    const open = () => reference({ get: () => held.clone(), set: (next) => (held = next) });
    const [p, q] = [open(), open()];
    batch(() => {
      p.x = 1;
      q.y = 2;
    });
    expect(held).toEqual(new Vec(1, 2));
  });

  test("is merged index by index into a typed array", () => {
    const host = new Host(new Uint8Array(2));
    const w = notified(host);
    batch(() => {
      w.value[0] = 1;
      host.value = Uint8Array.of(0, 2);
    });
    expect([...host.value]).toEqual([1, 2]);
  });

  test("wins where it assigned a place whole that the host has emptied", () => {
    const host = new Host({ user: { name: "a" } });
    const w = notified(host);
    batch(() => {
      w.value.user = { name: "b" };
      host.value = { user: null };
    });
    expect(host.value).toEqual({ user: { name: "b" } });
  });

  test("says which edit was dropped, and delivers the rest", () => {
    const host = new Host({ user: { name: "a" }, n: 0 });
    const w = notified(host);
    const edit = () => {
      w.value.user.name = "b";
      w.value.n = 1;
      host.value = { user: null, n: 0 };
    };
    expect(expectCode(() => batch(edit), "STALE_REFERENCE").path).toEqual(["value", "user"]);
    expect(host.value).toEqual({ user: null, n: 1 });
  });

  test("throws the getter's error at the end if the host can no longer be read", () => {
    let get = () => ({ n: 0 });
    const value = reference({ get: () => get(), set: () => expect.unreachable() });
    const other = wrap({ spoil: () => (get = refuse) });
    expect(() => batch(() => ((value.n = 1), other.spoil()))).toThrow("refused");
  });
});

describe("held elements are seated by what the host holds", () => {
  const through = (setter) => {
    const host = { list: rows("b", "c", "d") };
    const w = wrap(host, { properties: { value: { get: () => structuredClone(host.list), set: setter } } });
    return { host, w };
  };

  test("when the setter sorts", () => {
    const { host, w } = through((self, list) => (self.list = list.toSorted((a, b) => a.id.localeCompare(b.id))));
    const c = w.value[1];
    w.value.unshift({ id: "z" });
    c.hit = true;
    expect(host.list).toEqual([{ id: "b" }, { id: "c", hit: true }, { id: "d" }, { id: "z" }]);
  });

  test("when the setter keeps only the last three", () => {
    const { host, w } = through((self, list) => (self.list = list.slice(-3)));
    const [b, c] = w.value;
    w.value.splice(1, 0, { id: "x" });
    c.hit = true;
    expectCode(() => (b.hit = true), "STALE_REFERENCE");
    expect(host.list).toEqual([{ id: "x" }, { id: "c", hit: true }, { id: "d" }]);
  });

  test("when the setter reads through the wrapper before it stores", () => {
    const seen = [];
    const { host, w } = through((self, list) => {
      seen.push(c.id);
      self.list = list;
    });
    const c = w.value[1];
    w.value.shift();
    c.hit = true;
    expect([seen, host.list]).toEqual([
      ["c", "c"],
      [{ id: "c", hit: true }, { id: "d" }],
    ]);
  });
});

describe("the error of a setter that is called early", () => {
  const create = () => wrap({ b: 0 }, { properties: { a: { get: () => ({ n: 0 }), set: refuse } } });

  test("comes out of the batch, even if the code that read catches everything", () => {
    const w = create();
    const edit = () => {
      w.a.n = 1;
      expect(w.b).toBe(0);
    };
    expect(() => batch(edit)).toThrow("refused");
  });

  test("does not make a meta-property's write to another property look failed", () => {
    const w = create();
    const edit = () => {
      w.a.n = 1;
      expect(metaObject(w).property("b").write(w, 5)).toBe(true);
    };
    expect(() => batch(edit)).toThrow("refused");
    expect(w.b).toBe(5);
  });
});

test("an update that fails inside another takes back its edits to an instance", () => {
  let held = new Vec();
  const pos = reference({ get: () => held.clone(), set: (next) => (held = next) });
  update(pos, (outer) => {
    outer.x = 1;
    expect(() => update(outer, (inner) => ((inner.y = 9), refuse()))).toThrow("refused");
  });
  expect(held).toEqual(new Vec(1, 0));
});

test("two hosts that are handed each other's references still work", () => {
  const [a, b] = [sharing({ n: 1 }), sharing({ n: 2 })];
  const [p, q] = [wrap(a).value, wrap(b).value];
  a.value = q;
  b.value = p;
  p.n = 5;
  expect(a.value).toEqual({ n: 5 });
});

test("a nested write throws while a later one of two asynchronous writes is still unfinished", async () => {
  let saved = { x: 0, y: 0 };
  const stores = [];
  const set = (_, pos) => new Promise((resolve) => stores.push(() => resolve((saved = pos))));
  const w = wrap({}, { properties: { pos: { get: () => saved, set } } });
  w.pos = { x: 1, y: 1 };
  w.pos = { x: 2, y: 2 };
  await stores.shift()();
  expect(expectCode(() => (w.pos.x = 9), "STALE_REFERENCE").message).toContain("remote");
});

test.for([3, 300])("a nested write throws while the host holds the first of %i asynchronous writes", async (count) => {
  let saved = { x: 0, y: 0 };
  const stores = [];
  const set = (_, pos) => new Promise((resolve) => stores.push(() => resolve((saved = pos))));
  const w = wrap({}, { properties: { pos: { get: () => saved, set } } });
  for (let n = 1; n <= count; n++) w.pos = { x: n, y: n };
  await stores.shift()();
  expectCode(() => (w.pos.x = -1), "STALE_REFERENCE");
});
