// No width or depth may change what a write to an instance does.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { batch, defineValueType, dispose, equals, Property, update, wrap } from "writeback";
import { sharing, Vec } from "./hosts.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const openTree = () =>
  class Item {
    title = "";
    constructor(children) {
      this.children = children;
    }
    clone() {
      return Object.assign(new Item(this.children.map((child) => child.clone())), { title: this.title });
    }
    renameLast(title) {
      return this.children.at(-1)?.renameLast(title) ?? (this.title = title);
    }
    lastTitle() {
      return this.children.at(-1)?.lastTitle() ?? this.title;
    }
  };

const privateTree = () =>
  class Item {
    #title;
    #children;
    constructor(children, title = "") {
      this.#children = children;
      this.#title = title;
    }
    get title() {
      return this.#title;
    }
    get children() {
      return [...this.#children];
    }
    clone() {
      return new Item(
        this.#children.map((child) => child.clone()),
        this.#title,
      );
    }
    renameLast(title) {
      return this.#children.at(-1)?.renameLast(title) ?? (this.#title = title);
    }
    lastTitle() {
      return this.#children.at(-1)?.lastTitle() ?? this.#title;
    }
  };

function treeOf(Item, depth, width) {
  const bottom = new Item(times(width, () => new Item([])));
  return times(depth, () => 0).reduce((child) => new Item([child]), bottom);
}

const ways = {
  shared: (host) => wrap(host).value,
  "given by a declared getter": (host) => through(host, (item) => item),
  copied: (host) => through(host, (item) => item.clone()),
  declared(host) {
    defineValueType({ name: "Item", class: host.value.constructor, clone: (item) => item.clone() });
    return wrap(host).value;
  },
};

function through(host, give) {
  return wrap(host, { properties: { item: { get: () => give(host.value), set: (_, item) => (host.value = item) } } })
    .item;
}

describe("a method that returns a result", () => {
  test.for([
    ...Object.keys(ways).map((way) => ["plain", way, openTree]),
    ...["given by a declared getter", "copied", "declared"].map((way) => ["private", way, privateTree]),
  ])("is a write exactly if it changes a tree of %s fields that is %s", ([, way, makeClass]) => {
    const check = (depth, width) => {
      const host = sharing(treeOf(makeClass(), depth, width));
      const tree = ways[way](host);
      expect([tree.lastTitle(), tree.renameLast(""), host.sets]).toEqual(["", "", 0]);
      tree.renameLast("new");
      expect([host.value.lastTitle(), host.sets]).toEqual(["new", 1]);
    };
    fc.assert(fc.property(fc.nat(12), fc.nat(20), check), { seed: 1, numRuns: 6, examples: [[20, 300]] });
  });

  test.for([
    ["list", () => times(300, () => 0), (list) => ++list[299]],
    ["typed array", () => new Float64Array(300), (list) => ++list[299]],
    ["Map", () => new Map(times(300, (key) => [key, { n: 0 }])), (map) => ++map.get(299).n],
    ["Set", () => new Set(times(300, () => new Vec())), (set) => ++[...set][299].x],
    ["date", () => [new Date(0)], ([date]) => date.setTime(1)],
    ["subclass", () => Object.assign(new (class extends Array {})(), { n: 0 }), (list) => ++list.n],
    ["long chain", () => times(3000, () => 0).reduce((x) => new Vec(x), 0), (link) => lastOf(link).y++],
  ])("is seen to edit a %s", ([, make, edit]) => {
    class Model {
      data = make();
      run(action) {
        return String(action(this.data));
      }
    }
    const host = sharing(new Model());
    wrap(host).value.run(() => 0);
    wrap(host).value.run(edit);
    expect(host.sets).toBe(1);
  });

  function lastOf(link) {
    while (link.x !== 0) link = link.x;
    return link;
  }

  test("is no write on a class whose accessors make new instances without end", () => {
    class Turn {
      #by;
      constructor(by) {
        this.#by = by;
      }
      get by() {
        return this.#by;
      }
      get neighbours() {
        return [new Turn(this.#by - 1), new Turn(this.#by + 1)];
      }
      double() {
        return 2 * this.#by;
      }
    }
    class Cached extends Vec {
      get next() {
        return (this.cache ??= new Cached(this.x + 1));
      }
    }
    const host = sharing(new Cached());
    wrap(host).value.clone();
    expect([wrap({}, { properties: { turn: { get: () => new Turn(2) } } }).turn.double(), host.sets]).toEqual([4, 0]);
  });

  test.for([
    [990, 0],
    [1010, 1],
  ])("errs towards writing only past 1,000 accessors in a row: %i", ([length, sets]) => {
    class Link {
      #next;
      n = 0;
      constructor(next) {
        this.#next = next;
      }
      get next() {
        return this.#next;
      }
      addToLast(by) {
        return this.#next?.addToLast(by) ?? (this.n += by);
      }
    }
    const host = sharing(times(length, () => 0).reduce((next) => new Link(next), undefined));
    const link = ways["given by a declared getter"](host);
    link.addToLast(0);
    expect(host.sets).toBe(sets);
    link.addToLast(1);
    expect(host.sets).toBe(sets + 1);
  });
});

test.for(["shared", "copied"])("a method that returns nothing may have changed a private part of what is %s", (way) => {
  class Log {
    #lines = [];
    add(line) {
      this.#lines.push(line);
    }
  }
  class Job {
    log = new Log();
    clone() {
      return new Job();
    }
    finish() {
      this.log.add("done");
    }
  }
  const host = sharing(new Job());
  ways[way](host).finish();
  expect(host.sets).toBe(1);
});

describe.for([1, 12])("a tree that is %i deep", (depth) => {
  test("is assigned over one that differs only at the bottom", () => {
    const Item = openTree();
    const host = sharing(treeOf(Item, depth, 1));
    const [tree, other] = [ways.declared(host), host.value.clone()];
    expect(equals(tree, other)).toBe(true);
    other.renameLast("new");
    expect(equals(tree, other)).toBe(false);
    wrap(host).value = other;
    expect(host.value.lastTitle()).toBe("new");
  });

  test("is put back by an update that throws", () => {
    const host = sharing([treeOf(openTree(), depth, 300)]);
    const recipe = ([tree]) => {
      tree.renameLast("new");
      throw new Error("no");
    };
    expect(() => update(wrap(host).value, recipe)).toThrow("no");
    expect([host.value[0].lastTitle(), host.sets]).toEqual(["", 0]);
  });

  test("is followed by a getter of the host at its top", () => {
    const host = {
      tree: treeOf(openTree(), depth, 1),
      get title() {
        return this.tree.lastTitle();
      },
    };
    const [w, seen] = [wrap(host, { notify: false }), []];
    Property.bound(() => w.title).subscribe((title) => seen.push(title));
    const held = [w.tree];
    while (held.at(-1).children.length > 0) held.push(held.at(-1).children[0]);
    held.at(-1).title = "new";
    expect(seen).toEqual(["", "new"]);
  });

  test("may be the field of a subclass, which is still copied on write", () => {
    const meta = times(depth, () => 0).reduce((inner) => ({ inner }), {});
    const first = Object.assign(new (class extends Array {})(), { meta }),
      host = sharing(first);
    wrap(host).value.push(1);
    expect([first.length, host.value.length, host.value.meta]).toEqual([0, 1, meta]);
  });

  test("may hold a declared scratch object, which two hosts with a NOTIFY fill", () => {
    class Point extends Vec {}
    defineValueType({ name: "Point", class: Point });
    const scratch = new Point(),
      levels = times(depth, () => 0);
    const get = (host) => levels.reduce((inner) => ({ inner }), Object.assign(scratch, host));
    const [a, b] = [{ x: 1 }, { x: 2 }].map((host) =>
      wrap(host, { properties: { at: { get, notify: () => () => {} } } }),
    );
    expect([a, b, a].map(({ at }) => levels.reduce(({ inner }) => inner, at).x)).toEqual([1, 2, 1]);
  });
});

describe.for([4, 300])("a scratch object with %i parts", (size) => {
  test.for([
    ["object", () => ({ ...times(size, () => 0) })],
    ["list", () => times(size, () => 0)],
    ["typed array", () => new Float32Array(size)],
  ])("does not mix up hosts that have a NOTIFY: %s", ([, make]) => {
    const scratch = make();
    const at = { get: ({ n }) => Object.assign(scratch, { 3: n }), notify: () => () => {} };
    const [a, b] = [{ n: 1 }, { n: 2 }].map((host) => wrap(host, { properties: { at } }));
    expect([a.at[3], b.at[3], a.at[3]]).toEqual([1, 2, 1]);
  });

  test("keeps each edit to its own host behind ordinary accessors", () => {
    class Shape {
      name = "";
      points = times(size, () => 0);
      bump() {
        return ++this.points[3];
      }
    }
    const scratch = new Shape();
    const hostOf = (n) => ({
      n,
      get shape() {
        scratch.points[3] = this.n;
        return scratch;
      },
      set shape({ points }) {
        this.n = points[3];
      },
    });
    const hosts = [hostOf(1), hostOf(10)];
    const first = wrap(hosts[0]).shape;
    first.name = "kept by the getter";
    first.points[3]++;
    first.bump();
    const second = wrap(hosts[1]).shape;
    first.bump();
    second.bump();
    expect(hosts.map(({ n }) => n)).toEqual([4, 11]);
  });
});

test.for([3, 1100])("a scratch container that %i properties read is read again once it is refilled", (count) => {
  const scratch = { n: 0 };
  const at = { get: ({ n }) => Object.assign(scratch, { n }), notify: () => () => {} };
  const wrappers = times(count + 1, (index) => wrap({ n: index < count ? 1 : 2 }, { properties: { at } }));
  const read = () => wrappers.map((w) => w.at.n);
  expect([read(), read()]).toEqual(times(2, () => [...times(count, () => 1), 2]));
});

test.for([3, 40])("an instance that was read from %i hosts sets each of them", (count) => {
  const pos = new Vec(),
    hosts = times(count, () => sharing(pos));
  hosts.map((host) => wrap(host).value)[0].x = 1;
  expect(hosts.map(({ sets }) => sets)).toEqual(times(count, () => 1));
});

test.for([2, 40])("a batch of %i calls on a native value frees every copy, and none too soon", (count) => {
  const live = new Map();
  class Handle {
    constructor(x) {
      live.set(this, x);
    }
    get x() {
      return live.get(this) ?? expect.unreachable();
    }
    grow() {
      live.set(this, this.x + 1);
    }
  }
  const release = (handle) => expect(live.delete(handle)).toBe(true);
  defineValueType({ name: "Handle", class: Handle, clone: ({ x }) => new Handle(x), release });
  const host = { x: 0 };
  const w = wrap(host, { properties: { at: { get: ({ x }) => new Handle(x), set: (_, { x }) => (host.x = x) } } });
  batch(() => times(count, () => w.at.grow()));
  dispose(w);
  expect([host.x, live.size]).toEqual([count, 0]);
});

test.for([
  ["shift", (list) => list.shift()],
  ["reverse", (list) => list.reverse()],
  ["a splice of the last half", (list) => list.splice(list.length / 2)],
  ["a splice of the first half", (list) => list.splice(0, list.length / 2)],
])("editing held instances after %s takes work in proportion to their number", ([, move]) => {
  function looksAt(count) {
    let looks = 0;
    const getPrototypeOf = (target) => (looks++, Object.getPrototypeOf(target));
    const host = sharing(times(count, () => new Proxy(new Vec(), { getPrototypeOf })));
    const list = wrap(host).value,
      held = [...list];
    move(list);
    looks = 0;
    batch(() => held.forEach((item) => item.x++));
    expect([host.sets, host.value.every(({ x }) => x === 1)]).toEqual([2, true]);
    return looks;
  }
  expect(looksAt(400) / looksAt(40)).toBeLessThan(12);
});

test("a batch that edits a removed instance runs the setter once the host has put it back", () => {
  const host = sharing([new Vec(), new Vec()]);
  const [list, service] = [wrap(host).value, wrap({ putBack: (item) => void host.value.push(item) })];
  const removed = list.shift();
  batch(() => removed.x++);
  expect(host.sets).toBe(1);
  batch(() => {
    removed.x++;
    service.putBack(removed);
    removed.x++;
  });
  expect(host.sets).toBe(2);
});

test("a batch that calls a method on each child of a model looks at their parent for the first call only", () => {
  let looks = 0;
  class Parent {
    children = times(50, () => Object.assign(new Vec(1), { parent: this }));
    get size() {
      return void looks++;
    }
  }
  const host = sharing(new Parent());
  const { children } = wrap(host).value;
  batch(() => children.forEach((child) => child.scale(2)));
  expect([looks, host.sets, host.value.children.every(({ x }) => x === 2)]).toEqual([2, 1, true]);
});

test("a method of a copy is seen to edit its parts that have listeners, and runs no getter that their fields explain", () => {
  let [sets, looks] = [0, 0];
  class Emitter {
    on() {}
    get costly() {
      return looks++;
    }
  }
  class Meter {
    #level = 0;
    on() {}
    get level() {
      return this.#level;
    }
    raise() {
      return ++this.#level;
    }
  }
  class Panel {
    part = Object.assign(new Emitter(), { part: Object.assign(new Emitter(), { n: 0, meter: new Meter() }) });
    run(action) {
      return action(this.part.part);
    }
  }
  const { panel } = wrap({}, { properties: { panel: { get: () => new Panel(), set: () => sets++ } } });
  for (const action of [({ n }) => n, (part) => ++part.n, ({ meter }) => meter.raise()]) panel.run(action);
  expect([sets, looks]).toEqual([2, 0]);
});
