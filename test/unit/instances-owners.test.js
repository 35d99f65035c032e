import assert from "node:assert/strict";
import { describe, expect, test } from "vitest";
import { batch, Property, types, unwrap, wrap } from "writeback";
import { sharing, Vec, warningsOf } from "./hosts.js";

const same = assert.deepEqual;
const quiet = { onWarning() {} };
const pair = { get: (host) => host.value, set: (host, value) => void (host.value = value) };
const declared = (host) => wrap(host, { ...quiet, properties: { v: pair } });

function valuesOf(compute) {
  const seen = [];
  Property.bound(compute).subscribe((value) => seen.push(value));
  return seen;
}

describe("a scratch instance behind ordinary accessors", () => {
  function bodies(...xs) {
    class Point extends Vec {
      add({ x }) {
        this.x += x;
      }
    }
    const scratch = new Point();
    class Body {
      constructor(x) {
        this.at = { x, y: 0 };
      }
      get pos() {
        return Object.assign(scratch, this.at);
      }
      set pos({ x, y }) {
        this.at = { x, y };
      }
    }
    const hosts = xs.map((x) => new Body(x));
    return [() => hosts.flatMap(({ at }) => [at.x, at.y]), ...hosts.map((host) => wrap(host))];
  }

  describe.for([
    ["an edit", (a, b) => (a.pos.y = b.pos.x), [1, 2, 2, 0]],
    ["an assignment", (a, b) => (a.pos = b.pos), [2, 0, 2, 0]],
    ["a method", (a, b) => a.pos.add(b.pos), [3, 0, 2, 0]],
    ["edits to held wrappers", (a, b) => [a.pos, b.pos].forEach((pos) => (pos.y = pos.x)), [1, 1, 2, 2]],
  ])("takes %s to the right host", ([, edit, expected]) => {
    test.for([
      ["alone", (run) => run()],
      ["in a batch", (run) => batch(run)],
      ["after both were read", (run, a, b) => [a.pos, b.pos, run()]],
    ])("%s", ([, around]) => {
      const [held, a, b] = bodies(1, 2);
      around(() => edit(a, b), a, b);
      same(held(), expected);
    });
  });

  test("does not mix up two properties of one host", () => {
    const scratch = new Vec(),
      at = { from: { x: 1 }, to: { x: 2 } };
    const accessor = (name) => ({ get: () => Object.assign(scratch, at[name]), set: ({ x }) => (at[name] = { x }) });
    const w = wrap(Object.defineProperties({}, { from: accessor("from"), to: accessor("to") }));
    w.from.x += w.to.x;
    same(at, { from: { x: 3 }, to: { x: 2 } });
  });

  test("warns while equal data hides that it is one, and is told apart afterwards", async () => {
    const [held, a, b] = bodies(1, 1);
    expect(await warningsOf(() => (b.pos.x = a.pos.x + 1))).toMatch(/was read last.*defineValueType/);
    a.pos = new Vec(1);
    b.pos = new Vec(2);
    a.pos.y = b.pos.x;
    same(held(), [1, 2, 2, 0]);
  });

  test("is not a model whose getters count their reads", () => {
    const model = new Vec();
    const owner = () => wrap(Object.defineProperty({}, "model", { get: () => (model.x++, model), set() {} }));
    expect(owner().model === owner().model).toBe(true);
  });
});

test("two declared getters that put one scratch instance in a container keep their hosts apart, also with equal data", () => {
  const scratch = new Vec();
  const at = {
    get: (host) => ({ p: Object.assign(scratch, { x: host.x }) }),
    set: (host, { p }) => (host.x = p.x),
  };
  const hosts = [{ x: 1 }, { x: 1 }];
  const [first, second] = hosts.map((host) => wrap(host, { properties: { at } }).at.p);
  first.x = 5;
  same(hosts, [{ x: 5 }, { x: 1 }]);
  second.x += 1;
  same(hosts, [{ x: 5 }, { x: 2 }]);
});

describe("a scratch container with a NOTIFY", () => {
  function places(scratch, ...firsts) {
    const hosts = firsts.map((first) => ({ first, gets: 0 }));
    const at = {
      get(host) {
        host.gets++;
        return Object.assign(scratch, { 0: host.first });
      },
      set: (host, value) => (host.first = value[0]),
      notify: () => () => {},
    };
    return [hosts, ...hosts.map((host) => wrap(host, { properties: { at } }))];
  }

  test.for([[{}], [[0]], [new Float32Array(1)]])("does not mix its hosts up: %o", ([scratch]) => {
    const [hosts, a, b, c] = places(scratch, 1, 1, 2);
    same([a.at[0], b.at[0], c.at[0], a.at[0], c.at[0], b.at[0]], [1, 1, 2, 1, 2, 1]);
    a.at[0] += c.at[0];
    expect(hosts.map(({ first }) => first)).toEqual([3, 1, 2]);
  });

  test("costs no getter call while its data stays the same", () => {
    const [hosts, a, b] = places({}, 1, 1);
    same([a.at[0], b.at[0], a.at[0], b.at[0]], [1, 1, 1, 1]);
    expect(hosts.map(({ gets }) => gets)).toEqual([1, 1]);
  });
});

describe("a model that a declared getter gives", () => {
  test("is the one in the list, and its edits reach the setter", () => {
    const items = [new Vec(), new Vec(1)],
      host = Object.assign(sharing(items[1]), { items }),
      w = declared(host);
    same([w.items.findIndex((item) => item === w.v), w.items.filter((item) => item !== w.v).length], [1, 1]);
    w.v.y = 2;
    same([host.sets, items[1]], [1, new Vec(1, 2)]);
  });

  test.for([
    ["list", (users) => users],
    ["Set", (users) => new Set(users)],
    ["Map", (users) => new Map(users.entries())],
  ])("is the one in a %s that is read later, and its edits reach both setters", ([, collect]) => {
    const users = [new Vec(), new Vec(1)],
      [current, all] = [sharing(users[1]), sharing(collect(users))];
    const accessorsOf = (host) => ({ get: () => host.value, set: (_, value) => (host.value = value) });
    const app = wrap({}, { properties: { current: accessorsOf(current), users: accessorsOf(all) } });
    const me = app.current;
    same([...app.users.values()].filter((user) => user !== me).length, 1);
    same([app.current === me, wrap(users[1]) === me], [true, true]);
    me.y = 2;
    same([current.sets, all.sets, users[1].y], [1, 1, 2]);
  });

  test("tells the observers of each of its wrappers", async () => {
    const model = new Vec(),
      w = declared(sharing(model));
    const seen = [];
    await warningsOf(() =>
      seen.push(
        valuesOf(() => wrap(model).x),
        valuesOf(() => w.v.x),
      ),
    );
    w.v.x = 3;
    wrap(model).x = 4;
    same(seen, [
      [0, 3, 4],
      [0, 3, 4],
    ]);
  });
});

describe("a held instance that is assigned to another property", () => {
  test.for([
    ["pushed", () => [], (w, held) => w.value.push(held)],
    ["in a new list", () => [], (w, held) => (w.value = [...w.value, held])],
    ["as itself", () => [], (w, held) => w.value.push(unwrap(held))],
    ["deep in an object", () => ({}), (w, held) => (w.value.a = { b: [held] })],
    ["in a Map", () => new Map(), (w, held) => w.value.set("k", held)],
    ["in a Set", () => new Set(), (w, held) => w.value.add(held)],
    ["whole", () => null, (w, held) => (w.value = held)],
    ["in the field of another instance", () => new Vec([]), (w, held) => w.value.x.push(held)],
  ])("takes its edits to that setter: %s", ([, empty, put]) => {
    const [from, to] = [sharing([new Vec()]), sharing(empty())];
    const held = wrap(from).value.shift();
    put(wrap(to), held);
    held.x = 1;
    held.scale(2);
    same([from.sets, to.sets], [1, 3]);
  });

  test("does so too if wrap() made its wrapper", () => {
    const [host, held] = [sharing([]), wrap(new Vec())];
    wrap(host).value.push(held);
    held.x = 1;
    expect(host.sets).toBe(2);
  });

  test("leaves alone a property that keeps a copy, or that is declared types.object", async () => {
    const held = wrap(sharing(new Vec())).value,
      [copied, apart] = [sharing(new Vec(5)), sharing(null)];
    const at = { get: ({ value }) => value.clone(), set: (host, value) => (host.value = value.clone()) };
    const w = wrap(copied, { properties: { at } });
    w.at.y = 1;
    w.at = held;
    wrap(apart, { properties: { value: types.object } }).value = held;
    same([await warningsOf(() => (held.x = 1)), copied.sets, apart.sets], ["", 2, 1]);
  });
});

describe("a warning about an instance inside a host", () => {
  function scene(options) {
    class Point {
      x = 0;
    }
    class Mesh {
      position = new Point();
      set visible(_) {}
    }
    const w = wrap({ meshes: [new Mesh(), new Mesh(), new Mesh()] }, options);
    return () => valuesOf(() => w.meshes.map((mesh) => mesh.position.x).join());
  }

  test.for([{ notify: false }, { properties: { meshes: { notify: false } } }])("is ended by %j", async (options) => {
    expect(await warningsOf(scene(options))).toBe("");
  });

  test("goes to that host's onWarning, once for a class and name", async () => {
    const warnings = [];
    expect(await warningsOf(scene({ onWarning: (text) => warnings.push(text.match(/reads (\S+),/)[1]) }))).toBe("");
    same(warnings, ["Object.meshes", "Mesh.position", "Point.x"]);
  });

  test("comes once for a class and name on the console too", async () => {
    expect((await warningsOf(scene())).split("\n")).toHaveLength(3);
  });
});

test("an instance takes edits after a former owner has closed, and its other owners hear of them", async () => {
  const model = new Vec(),
    other = sharing(model);
  let isOpen = true;
  const owner = wrap({
    get model() {
      if (!isOpen) throw new Error("closed");
      return model;
    },
    set model(_) {},
  });
  const held = owner.model;
  isOpen = false;
  expect(await warningsOf(() => (held.x = 2))).toMatch(/getter of .*model threw.*dispose/);
  batch(() => wrap(other).value.scale(2));
  same([model.x, other.sets], [4, 1]);
});

describe("a large shared model", () => {
  function modelOf(count) {
    const counter = { looks: 0 };
    const countLook = (row) => {
      counter.looks++;
      return Reflect.ownKeys(row);
    };
    class Model {
      rows = Array.from({ length: count }, (_, id) => new Proxy({ id }, { ownKeys: countLook }));
      cursor = 0;
      idAt(index) {
        return this.rows[index].id;
      }
      clear(index) {
        this.rows[index].id = -1;
      }
      add() {
        return this.rows.push({ id: count });
      }
      step() {
        return ++this.cursor;
      }
    }
    const host = sharing(new Model());
    return [wrap(host, quiet).value, host, counter];
  }

  test("is not walked by a write to a field, or to one of its rows", () => {
    const [model, host, counter] = modelOf(1000);
    const [first] = model.rows;
    counter.looks = 0;
    for (let index = 1; index <= 20; index++) model.cursor = index;
    first.id = -1;
    expect([counter.looks < 10, host.sets]).toEqual([true, 21]);
  });

  test("runs no setter for a method that only reads", () => {
    const [model, host] = modelOf(1000);
    same([model.idAt(999), host.sets], [999, 0]);
  });

  test.for(["clear", "add", "step"])("runs the setter after %s()", (method) => {
    const [model, host] = modelOf(1000);
    model[method](0);
    expect(host.sets).toBe(1);
  });
});

test("a derived getter follows an edit to a model in a plain field, also inside another model", () => {
  class Line {
    price = new Vec(1);
  }
  class Cart {
    lines = [new Line()];
    get total() {
      return this.lines[0].price.x;
    }
  }
  const cart = wrap(new Cart(), quiet),
    seen = valuesOf(() => cart.total);
  cart.lines[0].price.x = 5;
  cart.lines[0].price.scale(2);
  same(seen, [1, 5, 10]);
});
