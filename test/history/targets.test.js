import { describe, expect, test } from "vitest";
import {
  batch,
  bindable,
  defineCodec,
  defineHost,
  defineObject,
  defineValueType,
  dispose,
  equals,
  Property,
  reference,
  types,
  wrap,
} from "writeback";
import { createHistory } from "writeback/history";
import { sharing, Vec } from "../unit/hosts.js";
import { expectCode, nativeMemory } from "../unit/support.js";
import { countSteps, open, Store, tasks } from "./support.js";

describe("a wrapper", () => {
  test("has its names added and deleted again", () => {
    const host = { a: { n: 1 } };
    const w = wrap(host, { strict: false });
    const history = createHistory(w);
    w.b = undefined;
    w.c = [1];
    delete w.a;
    history.cancel();
    expect(host).toStrictEqual({ a: { n: 1 } });
    history.redo();
    expect(host).toStrictEqual({ b: undefined, c: [1] });
  });

  test("of a defined object records assignments and resets, and computed properties follow", () => {
    const Label = defineObject({
      name: "Label",
      properties: {
        text: { default: "a", reset: true },
        font: { type: types.font },
        width: { computed: (self) => self.text.length * self.font.pixelSize },
      },
    });
    const label = new Label({ text: "abc", font: { pixelSize: 10 } });
    const history = createHistory(label);
    label.font.pixelSize = 20;
    label.text = undefined;
    history.undo();
    expect(label.width).toBe(60);
    expect([countSteps(history), label.width]).toEqual([1, 30]);
  });

  test("records a paired place, but not a method of the host", () => {
    const stored = new Map([["tags", ["a"]]]);
    const model = { get: (key) => structuredClone(stored.get(key)), set: (key, value) => stored.set(key, value) };
    const w = wrap(model, { pairs: { get: { keys: 1 } } });
    const history = createHistory(w);
    w.get("tags").push("b");
    w.set("size", 1);
    expect([countSteps(history), Object.fromEntries(stored)]).toEqual([1, { tags: ["a"], size: 1 }]);
  });

  test("keeps a host inside its value by identity, and leaves edits to it", () => {
    class Child {
      n = 0;
    }
    const [first, second] = [new Child(), new Child()];
    const host = sharing([first, second]);
    const w = wrap(host, { notify: false });
    const history = createHistory(w);
    w.value[0].n = 1;
    w.value.shift();
    expect(countSteps(history)).toBe(1);
    expect([host.value[0] === first, host.value[1] === second, first.n]).toEqual([true, true, 1]);
  });

  test.each([
    ["a property", (w) => w.value],
    ["a paired place", (w) => w.get("key")],
  ])("undoes and redoes %s whose reference was disposed of, and spares another writer", (_, read) => {
    const store = Object.assign(new Store({ ours: 0, theirs: 0 }), {
      get: () => store.value,
      set: (_key, next) => (store.value = next),
    });
    const w = wrap(store, { pairs: { get: { keys: 1 } } });
    const history = createHistory(w);
    read(w).ours = 1;
    dispose(read(w));
    store.edit((held) => (held.theirs = 1));
    history.undo();
    expect(store.value).toEqual({ ours: 0, theirs: 1 });
    history.redo();
    expect(store.value).toEqual({ ours: 1, theirs: 1 });
  });

  test("that was disposed of refuses an undo", () => {
    const w = wrap(new Store({ n: 0 }));
    const history = createHistory(w);
    w.value.n = 1;
    dispose(w);
    expectCode(history.undo, "STALE_REFERENCE");
  });

  test.each(["copy", "statement"])("under %s semantics has its assignments undone", (semantics) => {
    const store = new Store({ n: 0 });
    const w = wrap(store, { semantics });
    const history = createHistory(w);
    w.value = { n: 1 };
    history.undo();
    expect(store.value).toEqual({ n: 0 });
  });
});

describe("instances and codecs", () => {
  test.each(["declared", "undeclared"])(
    "a node deep in a scene has the %s copy of its position undone by field",
    (sort) => {
      class Position extends Vec {}
      class Node {
        position = new Position();
        children = [];
      }
      if (sort === "declared") defineValueType({ name: "Position", class: Position });
      const get = (node) => new Position(node.position.x, node.position.y);
      defineHost({
        class: Node,
        properties: { position: { get, set: (node, to) => Object.assign(node.position, to) } },
      });
      const [scene, mesh] = [new Node(), new Node()];
      scene.children.push(mesh);
      const history = createHistory(wrap(mesh), { groupWithin: 60_000 });
      const { position } = wrap(scene).children[0];
      position.x = 4;
      position.x = 5;
      position.y = 6;
      history.undo();
      expect({ ...mesh.position }).toEqual({ x: 5, y: 0 });
      mesh.position.y = 7;
      history.undo();
      expect({ ...mesh.position }).toEqual({ x: 0, y: 7 });
      history.redo();
      expect({ ...mesh.position }).toEqual({ x: 5, y: 7 });
    },
  );

  test("native memory is not used after it is freed, and clear frees the history's", () => {
    const { live, Handle, release } = nativeMemory();
    defineValueType({ name: "Handle", class: Handle, clone: ({ x }) => new Handle(x), release });
    let x = 0;
    const handle = reference({ get: () => new Handle(x), set: (next) => (x = next.x) });
    const history = createHistory(handle);
    for (let step = 0; step < 5; step++) handle.x++;
    history.undo();
    history.undo();
    history.redo();
    expect(x).toBe(4);
    history.clear();
    dispose(handle);
    expect(live.size).toBe(0);
  });

  test("a codec's property is undone in its plain form", () => {
    const json = defineCodec({
      name: "Json",
      decode: (text) => JSON.parse(text),
      encode: (plain) => JSON.stringify(plain),
    });
    const host = { list: "[1]" };
    const w = wrap(host, { properties: { list: json } });
    const history = createHistory(w);
    w.list.push(2);
    host.list = "[0,1,2]";
    history.undo();
    expect(host.list).toBe("[0,1]");
  });
});

describe("a reference", () => {
  test("records what changes its place, and not what is beside it", () => {
    const { store, value } = open({ style: { font: { size: 1 }, color: "red" } });
    const history = createHistory(value.style.font);
    value.style.color = "blue";
    batch(() => Object.assign(value.style, { color: "green" }).font.size++);
    value.style.font = { size: 3 };
    expect([countSteps(history), store.value]).toEqual([2, { style: { font: { size: 1 }, color: "green" } }]);
  });

  test("to a row follows that row", () => {
    const { store, value } = open(tasks(1, 2, 3));
    const row = value[2];
    const history = createHistory(row);
    batch(() => {
      value.shift();
      row.done = true;
      value[0].done = true;
    });
    value.reverse();
    expect([countSteps(history), store.value]).toEqual([1, [...tasks(3), { id: 2, done: true }]]);
  });

  test("whose place is gone has its steps used up", () => {
    const { store, value } = open({ list: tasks(1, 2), font: { size: 1 } });
    const histories = [createHistory(value.list[0]), createHistory(value.font)];
    value.list[0].done = true;
    value.font.size = 2;
    value.list.shift();
    value.font = null;
    expect([histories.map(countSteps), store.value]).toEqual([[1, 1], { list: tasks(2), font: null }]);
  });
});

describe("a Property", () => {
  test("goes back through values of every sort", () => {
    const ring = { n: 0 };
    ring.self = ring;
    const values = [
      1,
      "a",
      undefined,
      null,
      [1],
      Object.assign(Array(3), { 1: 1 }),
      { a: 1 },
      ring,
      new Map([[1, 2]]),
      new Date(5),
      NaN,
    ];
    const property = new Property(0);
    const history = createHistory(property);
    for (const value of values) property.value = value;
    for (const value of [0, ...values.slice(0, -1)].toReversed()) {
      history.undo();
      expect(equals(property.value, value)).toBe(true);
    }
    for (const value of values) {
      history.redo();
      expect(equals(property.value, value)).toBe(true);
    }
  });

  test("that was bound gets the binding's last value back", () => {
    const property = Property.bound(() => 5);
    const history = createHistory(property);
    property.value = 6;
    history.undo();
    expect([property.value, property.hasBinding]).toEqual([5, false]);
  });

  test("from bindable records that one property", () => {
    const host = { a: 0, b: 0 };
    const history = createHistory(bindable(wrap(host), "a"));
    Object.assign(wrap(host), { a: 1, b: 1 });
    expect([countSteps(history), host]).toEqual([1, { a: 0, b: 1 }]);
  });
});
