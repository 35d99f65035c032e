import assert from "node:assert/strict";
import { describe, expect, test } from "vitest";
import { batch, Property, wrap } from "writeback";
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

  test("is not walked by a method call, or by any field write but the first", () => {
    const [model, host, counter] = modelOf(1000);
    model.cursor = -1;
    counter.looks = 0;
    for (let index = 0; index < 20; index++) model.cursor = model.idAt(index);
    same([counter.looks, host.sets], [0, 21]);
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
