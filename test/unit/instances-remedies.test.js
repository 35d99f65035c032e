// Each remedy in the table of docs/instances.md, beside the trouble that it is for.
import { expect, test } from "vitest";
import { defineHost, defineValueType, types, unwrap, wrap } from "writeback";
import { sharing, Vec } from "./hosts.js";

test("a setter that ignores the instance that it has, and frees the old one, gets another once the class is declared", () => {
  class Brush extends Vec {}
  const freed = [],
    first = new Brush();
  let brush = first;
  const host = {
    get brush() {
      return brush;
    },
    set brush(next) {
      if (next === brush) return;
      freed.push(brush);
      brush = next;
    },
  };
  wrap(host).brush.x = 1;
  expect(freed).toEqual([]);
  defineValueType({ name: "Brush", class: Brush });
  wrap(host).brush.x = 2;
  expect([freed.length, freed[0] === first, brush.x]).toEqual([1, true, 2]);
});

test("a method that fills a cache is a write, unless it is called on the bare instance or `equals` ignores the cache", () => {
  class Square {
    side = 2;
    getArea() {
      return (this.area ??= this.side ** 2);
    }
  }
  function setsAfter(call) {
    const host = sharing(new Square());
    expect(call(wrap(host).value)).toBe(4);
    return host.sets;
  }
  expect([setsAfter((square) => square.getArea()), setsAfter((square) => unwrap(square).getArea())]).toEqual([1, 0]);
  defineValueType({ name: "Square", class: Square, equals: (a, b) => a.side === b.side });
  expect(setsAfter((square) => square.getArea())).toBe(0);
});

test("a callback finds a bare instance once its argument is unwrapped", () => {
  const mine = new Vec(),
    list = wrap(sharing([mine, new Vec()])).value;
  expect([list.filter((x) => x !== mine).length, list.filter((x) => unwrap(x) !== mine).length]).toEqual([2, 1]);
});

test("a method that closes over its instance edits the copy, if `clone` calls the constructor", () => {
  class Counter {
    count = 0;
    add = () => void this.count++;
  }
  defineValueType({ name: "Counter", class: Counter, clone: ({ count }) => Object.assign(new Counter(), { count }) });
  const first = new Counter(),
    host = sharing(first);
  wrap(host).value.add();
  expect([first.count, host.value.count]).toEqual([0, 1]);
});

test("a method that closes over its plain object goes on working in a place that is declared types.object", () => {
  function countAfterEdits(options) {
    const counter = { count: 0, add: () => void counter.count++ };
    const w = wrap(sharing(counter), options);
    w.value.count = 5;
    w.value.add();
    return w.value.count;
  }
  expect([countAfterEdits(), countAfterEdits({ properties: { value: types.object } })]).toEqual([5, 6]);
});

test("a value that is changed by making a new one reaches the setter when the result is assigned", () => {
  class Day extends Vec {
    add(days) {
      return new Day(this.x + days);
    }
  }
  const host = sharing(new Day()),
    w = wrap(host);
  w.value.add(1);
  expect(host.sets).toBe(0);
  w.value = w.value.add(1);
  expect([host.value.x, host.sets]).toEqual([1, 1]);
});

test("a method that returns a result is seen to edit a private tree whose getters clone, once equals is declared", () => {
  class Item {
    #title;
    #child;
    constructor(child, title = "") {
      this.#child = child;
      this.#title = title;
    }
    get title() {
      return this.#title;
    }
    get child() {
      return this.#child?.clone();
    }
    clone() {
      return new Item(this.child, this.#title);
    }
    renameLast(title) {
      return this.#child?.renameLast(title) ?? (this.#title = title);
    }
  }
  const equals = (a, b) => a === b || (a?.title === b?.title && equals(a.child, b.child));
  defineValueType({ name: "Item", class: Item, equals });
  const host = sharing(new Item(new Item(new Item(new Item()))));
  wrap(host).value.renameLast("");
  wrap(host).value.renameLast("new");
  expect([host.value.child.child.child.title, host.sets]).toEqual(["new", 1]);
});

test("private state that the source does not show is kept and written once clone and equals are declared", () => {
  const songs = new WeakMap();
  const songsOf = (list) => songs.get(list);
  class Playlist {
    name = "mix";
    constructor(first = []) {
      songs.set(this, first);
    }
    add(song) {
      songsOf(this).push(song);
    }
  }
  defineValueType({
    name: "Playlist",
    class: Playlist,
    clone: (list) => Object.assign(new Playlist([...songsOf(list)]), list),
    equals: (a, b) => a.name === b.name && String(songsOf(a)) === String(songsOf(b)),
  });
  const host = sharing(new Playlist());
  wrap(host).value.add("a");
  wrap(host).value.name = "road";
  expect([host.value.name, songsOf(host.value), host.sets]).toEqual(["road", ["a"], 2]);
});

test("two declared getters give one wrapper for an instance once its class is declared as a host", () => {
  class User extends Vec {}
  const user = new User();
  const place = { get: () => user, set() {} };
  const open = () => wrap({}, { properties: { owner: place, current: place } });
  const before = open();
  expect(unwrap(before.owner)).toBe(unwrap(before.current));
  defineHost({ class: User });
  const after = open();
  expect(after.owner === after.current).toBe(true);
});
