import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { describe, expect, test } from "vitest";
import { batch, defineValueType, dispose, reference, Signal, statement, types, unwrap, update, wrap } from "writeback";
import { sharing, Vec, warningsOf } from "./hosts.js";
import { collect, expectCode } from "./support.js";

const same = assert.deepEqual;
const vecs = (count) => Array.from({ length: count }, (_, x) => new Vec(x));

test("a shared instance of plain fields keeps its identity, and the setter above it runs", () => {
  const pos = new Vec(1, 2),
    host = sharing(pos),
    w = wrap(host);
  w.value.x = 9;
  w.value.scale(2);
  w.value.clone();
  same([host.sets, host.value === pos, unwrap(w.value) === pos, pos], [2, true, true, new Vec(18, 4)]);
});

test("inside a list, the setter gets a new list", () => {
  const list = [new Vec()],
    host = sharing(list);
  wrap(host).value[0].x = 1;
  same([host.sets, host.value === list, host.value[0].x], [1, false, 1]);
});

test("an instance that has left its place is not put back", () => {
  const host = sharing(new Vec(1)),
    w = wrap(host),
    old = w.value;
  old.y = 1;
  w.value = new Vec(2);
  old.y = 5;
  same([host.value, host.sets], [new Vec(2), 2]);
});

test("what a declared getter gives goes to the declared setter, though it is a scratch instance with setters", () => {
  class Handle {
    #x = 0;
    get x() {
      return this.#x;
    }
    set x(x) {
      this.#x = x;
    }
  }
  const scratch = new Handle(),
    body = { x: 1 };
  const at = {
    get: (body) => Object.assign(scratch, body),
    set: (body, at) => {
      body.x = at.x;
    },
  };
  wrap(body, { properties: { at } }).at.x = 9;
  same(body.x, 9);
});

test("a getter that shares one instance and copies the others", () => {
  const ZERO = new Vec();
  let held;
  const w = wrap({
    get pos() {
      return held?.clone() ?? ZERO;
    },
    set pos(pos) {
      held = pos;
    },
  });
  same(w.pos.x, 0);
  w.pos = new Vec(1, 1);
  w.pos.x = 5;
  same(held, new Vec(5, 1));
});

test("an instance that was added in this batch takes edits", () => {
  let saved = [];
  const list = reference({
    get: () => saved.map((v) => v.clone()),
    set: (next) => {
      saved = next.map((v) => v.clone());
    },
  });
  batch(() => {
    list.push(new Vec());
    list[0].x = 1;
  });
  same(saved, [new Vec(1)]);
});

test("a class of plain fields is declared with no clone", () => {
  class Pin {
    lat = 0;
  }
  defineValueType({ name: "Pin", class: Pin });
  const first = new Pin(),
    host = sharing(first);
  wrap(host).value.lat = 9;
  same([first.lat, host.value.lat, host.value instanceof Pin], [0, 9, true]);
});

test("a method that returns nothing, on a handle that shows only its address", () => {
  const heap = [];
  class Handle {
    constructor(y) {
      this.ptr = heap.push(y) - 1;
    }
    GetY() {
      return heap[this.ptr];
    }
    SetY(y) {
      heap[this.ptr] = y;
    }
  }
  let y = 0;
  wrap({
    get at() {
      return new Handle(y);
    },
    set at(at) {
      y = at.GetY();
    },
  }).at.SetY(8);
  same(y, 8);
});

test("a lazy cache does not make a read a write", () => {
  class Day {
    n = 1;
    cache = null;
    get week() {
      return (this.cache ??= 7);
    }
    format() {
      return `day ${this.n}`;
    }
  }
  same(
    wrap({
      get day() {
        return new Day();
      },
    }).day.format(),
    "day 1",
  );
});

describe.for([
  ["shares", (Class) => sharing(Class.create())],
  [
    "copies",
    (Class) => ({
      sets: 0,
      x: 0,
      get value() {
        return Object.assign(Class.create(), { x: this.x });
      },
      set value({ x }) {
        this.x = x;
        this.sets++;
      },
    }),
  ],
])("a bridged instance that a getter %s", ([, hostOf]) => {
  test("writes back a method that an accessor binds at each read", () => {
    class Bridge {
      static create = () => new Bridge();
      x = 0;
      get move() {
        return (by) => (this.x += by);
      }
      get format() {
        return String;
      }
    }
    const host = hostOf(Bridge);
    wrap(host).value.move(2);
    same([host.value.x, host.sets, wrap(host).value.format], [2, 1, String]);
  });

  test("takes a write to a field that only `in` finds", () => {
    class Foreign {
      static create = (fields = { x: 0 }) =>
        new Proxy(new Foreign(), {
          has: (target, key) => key in target || key in fields,
          get: (target, key) => (key in target ? target[key] : fields[key]),
          set: (_, key, value) => Reflect.set(fields, key, value),
        });
    }
    const host = hostOf(Foreign);
    wrap(host).value.x = 2;
    expect(host.value.x).toBe(2);
    expectCode(() => (wrap(host).value.y = 2), "UNKNOWN_PROPERTY");
  });
});

test.for([
  ["shares", (Colour, colour) => colour],
  ["copies", (Colour, colour) => Object.freeze(Object.assign(new Colour(), colour))],
])("the error for a frozen instance that a getter %s names the remedy that works", ([, give]) => {
  class Colour {
    alpha = 1;
  }
  let colour = Object.freeze(new Colour());
  const accessors = { get: () => give(Colour, colour), set: (next) => (colour = Object.freeze(next)) };
  const edit = () => (wrap(Object.defineProperty({}, "colour", accessors)).colour.alpha = 0.5);
  expect(expectCode(edit, "READ_ONLY").message).toMatch(/frozen Colour.*defineValueType/);
  defineValueType({ name: "Colour", class: Colour });
  edit();
  expect(colour.alpha).toBe(0.5);
});

test("a look at a class runs none of its static code", () => {
  function Path() {
    this.id = 1;
    this.points = [1, 2];
  }
  Path.prototype.initialize = Path;
  for (const name of ["count", "name", "toString", "connect", "disconnect"]) {
    Object.defineProperty(Path, name, { enumerable: true, get: () => expect.unreachable() });
  }
  expect(wrap({ children: [new Path()] }).children[0].points.length).toBe(2);
});

test("looking for signals among the fields of an instance runs none of their getters", () => {
  class Client {
    get connect() {
      return expect.unreachable();
    }
  }
  const host = sharing(Object.assign(new Vec(), { client: new Client() }));
  wrap(host).value.x = 1;
  expect(host.sets).toBe(1);
});

describe("a shared instance of plain fields", () => {
  test("has the wrapper that wrap() gives it", () => {
    const pos = new Vec();
    expect(wrap(sharing([pos])).value[0] === wrap(pos)).toBe(true);
  });

  test("calls the setter once for a batch or an update of its list", () => {
    const host = sharing(vecs(3)),
      w = wrap(host);
    batch(() => w.value.forEach((v) => v.y++));
    update(w.value, (list) => list.forEach((v) => v.scale(2)));
    same([host.sets, host.value], [2, [new Vec(0, 2), new Vec(2, 2), new Vec(4, 2)]]);
  });

  test("is put back as it was by an update that throws", () => {
    const host = sharing(vecs(2)),
      w = wrap(host);
    const recipe = (list) => {
      list[0].x = 7;
      list[1].scale(3);
      list[0].x = 8;
      throw new Error("no");
    };
    expect(() => update(w.value, recipe)).toThrow("no");
    same([host.sets, host.value, w.value[0].x], [0, vecs(2), 0]);
  });

  test("is refused by update, which names the remedy", () => {
    expect(() => update(wrap(sharing(new Vec())).value, () => {})).toThrow("declare its class");
  });

  test("keeps its edit if the setter throws, and the error comes through", () => {
    const list = vecs(1);
    const w = wrap({
      get list() {
        return list;
      },
      set list(_) {
        throw new Error("no");
      },
    });
    expect(() => (w.list[0].x = 5)).toThrow("no");
    expect(() => batch(() => (w.list[0].y = 6))).toThrow("no");
    same([w.list[0].x, list], [5, [new Vec(5, 6)]]);
  });

  test.for([
    ["Map", (v) => new Map([["k", v]]), (map) => map.get("k")],
    ["Set", (v) => new Set([v]), (set) => [...set][0]],
    ["record in a list", (v) => [{ v }], (list) => list[0].v],
  ])("in a %s is still there, in a new container", ([, around, inside]) => {
    const pos = new Vec(),
      first = around(pos),
      host = sharing(first),
      held = inside(wrap(host).value);
    held.x = 1;
    held.y = 2;
    same(
      [host.sets, host.value === first, inside(host.value) === pos, host.value],
      [2, false, true, around(new Vec(1, 2))],
    );
  });

  test("climbs through other instances, and through a cycle of them", () => {
    class Link {
      at = new Vec();
      tags = [];
      next = this;
    }
    const [a, b] = [new Link(), new Link()];
    [a.next, b.next] = [b, a];
    const host = sharing([a]),
      w = wrap(host);
    w.value[0].next.next.next.at.x = 1;
    w.value[0].next.tags.push("t");
    same([host.sets, b.at.x, b.tags], [2, 1, ["t"]]);
  });

  test("climbs a linked list of any length", () => {
    class Link {
      n = 0;
      constructor(next) {
        this.next = next;
      }
    }
    const last = new Link(null),
      host = sharing(vecs(10_000).reduce((next) => new Link(next), last));
    let link = wrap(host).value;
    while (link.next !== null) link = link.next;
    link.n = 1;
    same([host.sets, last.n], [1, 1]);
  });

  test("climbs through a getter that has no setter", () => {
    class Path {
      points = vecs(2);
      get last() {
        return this.points.at(-1);
      }
    }
    const host = sharing(new Path());
    wrap(host).value.last.y = 4;
    same([host.sets, host.value.last.y], [1, 4]);
  });

  test("is found after the host has moved it", () => {
    const host = sharing(vecs(3)),
      held = wrap(host).value[0];
    host.value = host.value.toReversed();
    held.y = 1;
    same([host.sets, host.value.map(({ y }) => y)], [2, [0, 0, 1]]);
  });

  test("is not put back by a method that takes it out of its list", () => {
    class Todo {
      done = false;
      finish() {
        this.done = true;
        host.value = [];
      }
    }
    const host = sharing([new Todo()]);
    wrap(host).value[0].finish();
    same([host.sets, host.value], [1, []]);
  });

  test("sets each property that holds it", () => {
    const pos = new Vec(),
      hosts = [sharing([pos]), sharing({ pos })];
    const [first, second] = [wrap(hosts[0]).value[0], wrap(hosts[1]).value.pos];
    first.x = 1;
    same([first === second, hosts.map(({ sets }) => sets)], [true, [1, 1]]);
  });

  test("reads back a write, and a clamp, under NOTIFY", () => {
    let pos = new Vec();
    const host = {
      posChanged: new Signal(),
      get pos() {
        return pos;
      },
      set pos({ x, y }) {
        pos = new Vec(Math.min(x, 5), y);
        host.posChanged.emit();
      },
    };
    const w = wrap(host);
    w.pos.x = 9;
    w.pos.y = 1;
    same([w.pos.x, pos], [5, new Vec(5, 1)]);
  });

  test.for(["statement", "copy"])('has identity under "%s" semantics too', (semantics) => {
    const host = sharing(vecs(2)),
      w = wrap(host, { semantics });
    const held = statement(() => w.value[1]);
    held.y = 3;
    same([host.sets, host.value[1]], [1, new Vec(1, 3)]);
  });

  test("starts a new chain if it is declared types.object", () => {
    const host = sharing(new Vec());
    wrap(host, { properties: { value: { type: types.object } } }).value.x = 1;
    same([host.sets, host.value.x], [0, 1]);
  });

  test("runs no getter of an owner that it points to", () => {
    class Owner extends EventEmitter {
      reads = 0;
      get costly() {
        return this.reads++;
      }
    }
    class Item {
      owner = new Owner();
      n = 0;
      bump() {
        this.n++;
      }
    }
    const host = sharing(new Item());
    wrap(host).value.bump();
    same([host.sets, host.value.owner.reads], [1, 0]);
  });

  test("does not keep alive the hosts that it was seen in", async () => {
    const held = wrap(new Vec());
    const see = () => {
      const host = sharing(unwrap(held));
      expect(wrap(host).value === held).toBe(true);
      return new WeakRef(host);
    };
    const hosts = Array.from({ length: 20 }, see);
    await collect();
    same([hosts.filter((weak) => weak.deref()).length, held.x], [1, 0]);
  });

  test("still reaches a setter when nothing else holds the wrapper", async () => {
    const host = sharing(vecs(1)),
      held = wrap(host).value[0];
    await collect();
    held.x = 1;
    expect(host.sets).toBe(1);
  });
});

describe("a getter that copies its instances", () => {
  function copying(saved) {
    const state = { saved, sets: 0 };
    const set = (next) => {
      state.sets++;
      state.saved = next.map((v) => v.clone());
    };
    return [reference({ get: () => state.saved.map((v) => v.clone()), set }), state];
  }

  test("may go on to share one", () => {
    const shared = new Vec(7);
    let held = new Vec();
    const w = wrap({
      get pos() {
        return held === shared ? held : held.clone();
      },
      set pos(pos) {
        held = pos;
      },
    });
    w.pos.x = 1;
    w.pos = shared;
    w.pos.y = 2;
    same([held === shared, unwrap(w.pos) === shared, shared], [true, true, new Vec(7, 2)]);
  });

  test("may share some elements of one list", () => {
    const origin = new Vec();
    let own = new Vec(1),
      sets = 0;
    const list = reference({
      get: () => [origin, own.clone()],
      set: (next) => {
        sets++;
        own = next[1].clone();
      },
    });
    batch(() => {
      list[1].y = 2;
      list[0].y = 3;
      list[1].x = 4;
    });
    same([sets, origin, own], [1, new Vec(0, 3), new Vec(4, 2)]);
  });

  test("writes nothing for an update that throws", () => {
    const [list, state] = copying(vecs(2));
    expect(() =>
      update(list, () => {
        list[1].scale(5);
        throw new Error("no");
      }),
    ).toThrow("no");
    same([state.sets, list[1].x], [0, 1]);
  });

  test("may copy a cycle of them", () => {
    class Link {
      constructor(n) {
        this.n = n;
        this.next = this;
      }
    }
    let saved = [1, 2];
    const get = () => {
      const [a, b] = saved.map((n) => new Link(n));
      [a.next, b.next] = [b, a];
      return a;
    };
    const ring = reference({ get, set: (a) => (saved = [a.n, a.next.n]) });
    ring.next.n = 5;
    ring.next.next.n = 4;
    same(saved, [4, 5]);
  });

  test("warns of an edit to the original of an instance that a batch added", async () => {
    const [list] = copying([]);
    const original = batch(() => (list.push(new Vec()), list[0]));
    expect(await warningsOf(() => (original.x = 1))).toMatch(/keeps a copy of the Vec.*defineValueType/);
  });
});

describe("a getter that shares what its setter has copied", () => {
  function keepingCopies(first, copy) {
    const state = { held: first };
    const accessors = { get: () => state.held, set: (next) => void (state.held = copy(next)) };
    return [wrap(Object.defineProperty({}, "value", accessors)), state, accessors];
  }

  test("takes each edit of a held instance", () => {
    const [w, state, accessors] = keepingCopies(new Vec(), (v) => v.clone());
    for (const take of [() => w.value, () => reference(accessors)]) {
      const held = take();
      held.x++;
      held.y++;
      batch(() => held.scale(2));
    }
    same(state.held, new Vec(6, 6));
  });

  test("keeps a change of its own, and warns of the edit that comes too late", async () => {
    const [w, state] = keepingCopies(new Vec(), (v) => v.clone());
    const held = w.value;
    held.x = 1;
    state.held.y = 7;
    expect(await warningsOf(() => (held.x = 2))).toMatch(/keeps a copy of the Vec/);
    same(state.held, new Vec(1, 7));
  });

  test.for([
    ["one by one", (run) => run()],
    ["in batches", (run) => batch(run)],
  ])("takes edits to several held elements, %s", ([, around]) => {
    const [w, state] = keepingCopies(vecs(3), (list) => list.map((v) => v.clone()));
    const held = [...w.value];
    around(() => held.slice(1).forEach((v) => v.y++));
    around(() => held.forEach((v) => v.y++));
    same(state.held, [new Vec(0, 1), new Vec(1, 2), new Vec(2, 2)]);
  });

  test("warns of an edit to an element that the setter has copied to another place", async () => {
    const [w, state] = keepingCopies(vecs(2), (list) => list.map((v) => v.clone()).toReversed());
    const [first, second] = w.value;
    first.y = 1;
    expect(await warningsOf(() => (second.y = 2))).toMatch(/keeps a copy of the Vec/);
    same(state.held, [new Vec(1, 0), new Vec(0, 1)]);
  });
});

describe("reference() over a shared instance", () => {
  test("throws once the getter gives another, and names the remedy", () => {
    let pos = new Vec();
    const ref = reference({ get: () => pos, set: (next) => (pos = next) });
    pos = new Vec(4);
    expect(() => (ref.y = 2)).toThrow(/no longer gives.*defineValueType/);
    same(pos, new Vec(4));
  });

  test("gives each edit to set, until it is disposed of", () => {
    const pos = new Vec(),
      given = [];
    const ref = reference({ get: () => pos, set: (next) => given.push(next.x) });
    ref.x = 1;
    ref.scale(3);
    ref.clone();
    dispose(ref);
    expect(() => (ref.x = 9)).toThrow("disposed");
    same([given, unwrap(ref) === pos], [[1, 3], true]);
  });
});

describe.for([false, true])("a scratch object that two hosts fill (NOTIFY: %s)", (notifies) => {
  const plainClass = () =>
    class Point {
      x = 0;
      y = 0;
      shift(by) {
        this.x += by;
      }
    };
  const declaredClass = () => {
    const Point = plainClass();
    defineValueType({ name: "Point", class: Point });
    return Point;
  };
  const bare = { around: (point) => point, inside: (value) => value };
  const nested = { around: (point) => ({ point }), inside: (value) => value.point };

  function twoBodies(Point, { around, inside }) {
    const scratch = new Point();
    const bodies = [
      { x: 1, y: 2, sets: 0 },
      { x: 10, y: 20, sets: 0 },
    ];
    const points = bodies.map((body) => {
      const moved = new Signal();
      const at = {
        get: ({ x, y }) => around(Object.assign(scratch, { x, y })),
        set(_, value) {
          Object.assign(body, inside(value)).sets++;
          moved.emit();
        },
        ...(notifies && { notify: (changed) => moved.connect(changed) }),
      };
      const w = wrap(body, { properties: { at } });
      return () => inside(w.at);
    });
    return [...points, () => bodies.map(({ x, y }) => [x, y]), bodies];
  }

  describe.for([
    ["undeclared", plainClass, bare],
    ["undeclared, in a new object", plainClass, nested],
    ["declared", declaredClass, bare],
    ["declared, in a new object", declaredClass, nested],
  ])("%s", ([, makeClass, shape]) => {
    test("reads as its own host has it", () => {
      const [a, b] = twoBodies(makeClass(), shape),
        [p, q] = [a(), b()];
      same([p.x, q.x, p.y, a().x, b().x], [1, 10, 2, 1, 10]);
    });

    test("takes a write to its own host only", () => {
      const [a, b, held, bodies] = twoBodies(makeClass(), shape);
      a().x = b().x + 1;
      b().shift(a().y);
      same(
        [held(), bodies.map(({ sets }) => sets)],
        [
          [
            [11, 2],
            [12, 20],
          ],
          [1, 1],
        ],
      );
    });

    test("keeps the edits of a batch apart", () => {
      const [a, b, held] = twoBodies(makeClass(), shape);
      batch(() => {
        a().x = 3;
        a().y = 4;
        b().x = 30;
        a().shift(2);
        b().y++;
      });
      same(held(), [
        [5, 4],
        [30, 21],
      ]);
    });
  });
});

test("a scratch object behind an accessor takes edits, also to its parts and in a batch", () => {
  class Box {
    min = new Vec();
    sizes = [0];
    grow() {
      this.min.x--;
    }
  }
  const scratch = new Box(),
    data = { x: 1, size: 2 };
  const w = wrap({
    get box() {
      scratch.min.x = data.x;
      scratch.sizes[0] = data.size;
      return scratch;
    },
    set box({ min, sizes }) {
      Object.assign(data, { x: min.x, size: sizes[0] });
    },
  });
  batch(() => {
    w.box.min.x = 5;
    w.box.sizes[0] = 6;
    w.box.grow();
  });
  same(data, { x: 4, size: 6 });
});

describe("a batch that edits each of N instances", () => {
  function work(count, give, Model) {
    let stored = Array.from({ length: count }, () => new Model()),
      gets = 0,
      sets = 0;
    const w = wrap({
      get items() {
        gets++;
        return give(stored);
      },
      set items(next) {
        sets++;
        stored = give(next);
      },
    });
    batch(() => {
      for (let index = 0; index < count; index++) w.items[index].n = index + 1;
    });
    expect(stored.every(({ n }, index) => n === index + 1)).toBe(true);
    return { gets, sets };
  }

  test.for([
    ["shared", (list) => list],
    ["shared, in a new list", (list) => [...list]],
    ["copied", (list) => list.map((model) => Object.assign(new model.constructor(), model))],
  ])("calls the host as often at 10 N as at N: %s", ([, give]) => {
    class Model {
      n = 0;
    }
    expect(work(500, give, Model)).toEqual({ ...work(50, give, Model), sets: 1 });
  });
});

describe("a scratch object that goes from one host to another", () => {
  function twoHosts(Point) {
    const scratch = new Point();
    const at = { get: ({ x }) => Object.assign(scratch, { x }), set: (host, { x }) => (host.x = x) };
    const hosts = [{ x: 1 }, { x: 10 }];
    return [...hosts.map((host) => wrap(host, { properties: { at } })), () => hosts.map(({ x }) => x), scratch];
  }
  class Plain {
    x = 0;
    add({ x }) {
      this.x += x;
    }
  }

  test("is assigned with the data of the host that it was read from", () => {
    const [a, b, held] = twoHosts(Plain);
    a.at = b.at;
    same(held(), [10, 10]);
    b.at.x = 2;
    batch(() => {
      const taken = b.at;
      a.at.x = 3;
      a.at = taken;
      b.at.x = 4;
    });
    same(held(), [2, 4]);
  });

  test("is assigned as the user has filled it", () => {
    const [a, , held, scratch] = twoHosts(Plain);
    a.at = Object.assign(scratch, { x: a.at.x + 4 });
    same(held(), [5, 10]);
  });

  test("is copied for a method of its other self", () => {
    const [a, b, held] = twoHosts(Plain);
    a.at.add(b.at);
    same(held(), [11, 10]);
  });

  test("warns where it cannot be copied", async () => {
    class Hidden {
      #x = 0;
      get x() {
        return this.#x;
      }
      set x(x) {
        this.#x = x;
      }
      add({ x }) {
        this.#x += x;
      }
    }
    const [a, b] = twoHosts(Hidden);
    expect(await warningsOf(() => a.at.add(b.at))).toMatch(/its own getter gives too.*defineValueType/);
  });
});
