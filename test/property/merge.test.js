// The three-way merge by itself, against plain models.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, test } from "vitest";
import { defineValueType, sequenceOf, types } from "writeback";
import { merge } from "../../src/reference/merge/merge.js";
import { kindOf } from "../../src/valuetype/kind-of.js";
import { runsOf } from "./setup.js";

const holds = (name, ...args) => fc.assert(fc.property(...args), runsOf(100, name));

/** Merges, checks that none of the three was edited, and gives the result with the paths of the dropped edits. */
function merged(base, ours, theirs, options) {
  const before = structuredClone([base, ours, theirs]);
  const dropped = [];
  const value = merge(base, ours, theirs, { kindOf, onDropped: (path) => dropped.push(path), ...options });
  assert.deepEqual([base, ours, theirs], before);
  return { value, dropped };
}

const HOLE = Symbol("hole");
const leaf = fc.constantFrom(0, 1, "a", null, undefined, Number.NaN);
const entriesOf = (part) => fc.array(fc.tuple(fc.constantFrom("a", "b", "c", "__proto__"), part), { maxLength: 4 });

function withHoles(items) {
  const list = [...items];
  items.forEach((item, index) => item === HOLE && delete list[index]);
  return list;
}

const { anything, keyed } = fc.letrec((tie) => ({
  anything: fc.oneof(
    { maxDepth: 3 },
    leaf,
    entriesOf(tie("anything")).map(Object.fromEntries),
    entriesOf(tie("anything")).map((entries) => new Map(entries)),
    fc.array(tie("anything"), { maxLength: 4 }),
    fc.array(tie("anything"), { maxLength: 3 }).map((members) => new Set(members)),
    fc.nat(2).map((time) => new Date(time)),
  ),
  keyed: fc.oneof(
    { maxDepth: 3 },
    leaf,
    entriesOf(tie("keyed")).map(Object.fromEntries),
    entriesOf(tie("keyed")).map((entries) => new Map(entries)),
  ),
}));

describe("any value", () => {
  test("a side that changed nothing gives way to the other", () => {
    holds("one side", anything, anything, (base, changed) => {
      assert.deepEqual(merged(base, structuredClone(base), changed), { value: changed, dropped: [] });
      assert.deepEqual(merged(base, changed, structuredClone(base)), { value: changed, dropped: [] });
    });
  });

  test("changes to different fields are both kept", () => {
    holds("two fields", anything, anything, anything, anything, (a, b, ourA, theirB) => {
      const { value } = merged({ a, b }, { a: ourA, b: structuredClone(b) }, { a: structuredClone(a), b: theirB });
      assert.deepEqual(value, { a: ourA, b: theirB });
    });
  });
});

describe("objects and Maps", () => {
  const GONE = Symbol("gone");
  const sortOf = (value) => (typeof value === "object" && value !== null ? Object.getPrototypeOf(value) : undefined);
  const toMap = (value) => (value instanceof Map ? value : new Map(Object.entries(value)));
  const inOrder = (value) =>
    sortOf(value) ? [sortOf(value), [...toMap(value)].map((entry) => entry.map(inOrder))] : value;

  function model(base, ours, theirs, path, dropped) {
    if (isDeepStrictEqual(inOrder(base), inOrder(ours))) return theirs;
    if (sortOf(ours) === undefined || sortOf(ours) !== sortOf(base)) return ours;
    if (sortOf(theirs) !== sortOf(base)) {
      dropped.push(path);
      return theirs;
    }
    const maps = [base, ours, theirs].map(toMap);
    const entries = [...new Set(maps.flatMap((map) => [...map.keys()]))]
      .map((key) => [key, model(...maps.map((map) => (map.has(key) ? map.get(key) : GONE)), [...path, key], dropped)])
      .filter(([, part]) => part !== GONE);
    return ours instanceof Map ? new Map(entries) : Object.fromEntries(entries);
  }

  const edits = fc.array(fc.tuple(fc.array(fc.nat(3), { maxLength: 2 }), entriesOf(keyed), fc.boolean()), {
    maxLength: 4,
  });

  function edited(base, steps) {
    const value = structuredClone(base);
    for (const [route, entries, removes] of steps) {
      const target = route.reduce((at, turn) => [...toMap(at).values()].filter(sortOf)[turn] ?? at, value);
      for (const [key, part] of structuredClone(entries.slice(0, 1))) {
        const field = { value: part, enumerable: true, writable: true, configurable: true };
        if (target instanceof Map) target[removes ? "delete" : "set"](key, part);
        else if (removes) delete target[key];
        else Object.defineProperty(target, key, field);
      }
    }
    return value;
  }

  test("merge by key: ours wins a leaf, and an edit inside what they removed is reported", () => {
    holds(
      "by key",
      fc.record({ a: keyed, b: keyed }, { noNullPrototype: true }),
      edits,
      edits,
      (base, ourEdits, theirEdits) => {
        const [ours, theirs, dropped] = [edited(base, ourEdits), edited(base, theirEdits), []];
        const result = merged(base, ours, theirs);
        assert.deepEqual(result.value, model(base, ours, theirs, [], dropped));
        assert.deepEqual(new Set(result.dropped), new Set(dropped));
      },
    );
  });
});

describe("Sets", () => {
  const names = fc.uniqueArray(fc.nat(7), { maxLength: 6 });

  test.each([
    ["numbers", (name) => name],
    ["objects", (name) => ({ name, tags: ["same"] })],
  ])("of %s merge by member, and a member that both add is there once", (title, member) => {
    holds(title, names, names, names, (base, ours, theirs) => {
      const stays = (name) => !base.includes(name) || (ours.includes(name) && theirs.includes(name));
      const setOf = (list) => new Set(list.map(member));
      const wanted = setOf([...new Set([...ours, ...theirs])].filter(stays));
      assert.deepEqual(merged(setOf(base), setOf(ours), setOf(theirs)), { value: wanted, dropped: [] });
    });
  });
});

const Row = defineValueType({ name: "Row", fields: { name: types.string, ours: 0, theirs: 0 } });
const keyedList = sequenceOf(Row, { key: "name" });

describe("lists of distinct elements", () => {
  const stepsOf = (...actions) =>
    fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat(20), fc.nat(20)), { maxLength: 5 });

  /** The plain model of a side: its rows, in order. */
  function sideOf(side, base, steps) {
    const rows = structuredClone(base);
    steps.forEach(([action, from, to], serial) => {
      const at = from % Math.max(rows.length, 1);
      if (action === "insert") rows.splice(from % (rows.length + 1), 0, { name: side + serial, ours: 0, theirs: 0 });
      if (action === "remove") rows.splice(at, 1);
      if (action === "move") rows.splice(to % Math.max(rows.length, 1), 0, ...rows.splice(at, 1));
      if (action === "edit" && rows.length > 0) rows[at][side] = 1;
    });
    return rows;
  }

  const namesOf = (rows) => rows.map(({ name }) => name);
  const find = (rows, name) => rows.find((row) => row.name === name);
  const among = (names, others) => names.filter((name) => others.includes(name));

  const shapes = [
    { title: "rows with a key", element: (row) => row, type: keyedList },
    { title: "rows with an id", element: (row) => ({ id: row.name, ...row }) },
    {
      title: "rows with neither",
      element: ({ name, ...row }) => ({ name, ours: name + row.ours, theirs: name + row.theirs }),
    },
    { title: "text", element: ({ name }) => name },
  ];

  function check({ title, element, type }, ourSteps, theirSteps, verify) {
    holds(title, fc.nat(6), ourSteps, theirSteps, (length, ...steps) => {
      const base = Array.from({ length }, (_, index) => ({ name: `base${index}`, ours: 0, theirs: 0 }));
      const [ours, theirs] = [sideOf("ours", base, steps[0]), sideOf("theirs", base, steps[1])];
      const lists = [base, ours, theirs].map((rows) => rows.map(element));
      const origins = new Map(ours.map(({ name }, index) => [lists[1][index], lists[0][namesOf(base).indexOf(name)]]));
      const sources = ours.map(({ name }) => (find(base, name) ? namesOf(base).indexOf(name) : "inserted"));
      const edits = { originOf: (row) => origins.get(row) ?? row, sourcesOf: () => sources };
      const { value, dropped } = merged(...lists, { type, edits });
      verify({ base, ours, theirs, value, dropped, names: value.map((item) => item.name ?? item) });
    });
  }

  describe.each(shapes)("$title", (shape) => {
    const steps = stepsOf("insert", "remove", "move", "edit");
    // With no key and no id, a row that another takes the place of cannot be told from one that was edited all over.
    const theirSteps =
      shape.title === "rows with neither"
        ? fc.oneof(stepsOf("insert", "edit"), stepsOf("remove", "edit"), stepsOf("insert", "move"))
        : steps;

    test("insertions, removals and edits from both sides are kept", () => {
      check(shape, steps, theirSteps, ({ base, ours, theirs, value, dropped }) => {
        const kept = ours
          .filter(({ name }) => !find(base, name) || find(theirs, name))
          .map((row) => ({ ...row, theirs: find(theirs, row.name)?.theirs ?? 0 }));
        const wanted = [...kept, ...theirs.filter(({ name }) => !find(base, name))];
        const sorted = (items) => items.map((item) => JSON.stringify(item)).toSorted();
        assert.deepEqual(sorted(value), sorted(wanted.map(shape.element)));
        const isDropped = (row) => shape.title !== "text" && row.ours === 1 && !find(kept, row.name);
        assert.deepEqual(new Set(dropped), new Set(ours.flatMap((row, index) => (isDropped(row) ? [[index]] : []))));
      });
    });

    test("with no moves, the order of each side is kept", () => {
      const unmoved = stepsOf("insert", "remove");
      check(shape, unmoved, unmoved, ({ ours, theirs, names }) => {
        for (const side of [namesOf(ours), namesOf(theirs)]) assert.deepEqual(among(names, side), among(side, names));
      });
    });

    test("the order of the one side that moved elements is kept", () => {
      const [moves, unmoved] = [stepsOf("move"), stepsOf("insert", "remove")];
      check(shape, moves, unmoved, ({ ours, names }) =>
        assert.deepEqual(among(names, namesOf(ours)), among(namesOf(ours), names)),
      );
      check(shape, unmoved, moves, ({ theirs, names }) =>
        assert.deepEqual(among(names, namesOf(theirs)), among(namesOf(theirs), names)),
      );
    });
  });
});

describe("lists with equal elements", () => {
  const listOf = (...items) => fc.array(fc.constantFrom(...items), { maxLength: 8 });
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(9)), { maxLength: 4 });
  const count = (list, item) => list.filter((other) => isDeepStrictEqual(other, item)).length;

  /** Inserts and removes copies of `item`. */
  function respliced(base, item, splices) {
    const list = structuredClone(base);
    for (const [inserts, position] of splices) {
      const found = list.findIndex((other, index) => index >= position % 3 && isDeepStrictEqual(other, item));
      if (inserts) list.splice(position, 0, structuredClone(item));
      else if (found >= 0) list.splice(found, 1);
    }
    return list;
  }

  test.each([
    ["numbers", [0, 1, 2]],
    ["rows", [{ n: 0 }, { n: 1 }, { n: 2 }]],
  ])("of %s, each is there as often as the side that changed that left it", (title, [a, b, c]) => {
    holds(
      title,
      listOf(a, b, c).map((list) => list.map((item) => structuredClone(item))),
      steps,
      steps,
      (base, ourSteps, theirSteps) => {
        const [ours, theirs] = [respliced(base, a, ourSteps), respliced(base, b, theirSteps)];
        const { value, dropped } = merged(base, ours, theirs);
        assert.deepEqual(
          [count(value, a), count(value, b), count(value, c)],
          [count(ours, a), count(theirs, b), count(base, c)],
        );
        assert.deepEqual(dropped, []);
      },
    );
  });

  test("what both append is kept, theirs first, with holes as holes", () => {
    const items = listOf(0, 1, undefined, HOLE);
    holds("append", items, items, items, (base, ours, theirs) => {
      const { value } = merged(withHoles(base), withHoles([...base, ...ours]), withHoles([...base, ...theirs]));
      assert.deepEqual(value, withHoles([...base, ...theirs, ...ours]));
    });
  });

  test("cells of a grid that the two sides fill keep their indices", () => {
    holds("grid", fc.array(fc.constantFrom("", "", "ours", "theirs", "both")), (cells) => {
      const filledBy = (side) => cells.map((cell) => (cell === side || cell === "both" ? side : ""));
      const { value } = merged(filledBy("no one").fill(""), filledBy("ours"), filledBy("theirs"));
      assert.deepEqual(
        value,
        cells.map((cell) => (cell === "both" ? "ours" : cell)),
      );
    });
  });

  test("in a list with a key, ours stands where both insert one key", () => {
    const { value } = merged([], [{ name: "a", ours: 1 }], [{ name: "a" }, { name: "b" }], { type: keyedList });
    assert.deepEqual(value, [{ name: "b" }, { name: "a", ours: 1 }]);
  });

  test("in a list with a key, an element that has none is not doubled", () => {
    const { value } = merged([null, {}], [null, {}, { name: "a" }], [null, {}, { name: "b" }], { type: keyedList });
    assert.deepEqual(value, [null, {}, { name: "b" }, { name: "a" }]);
  });
});

describe("rows with no id that differ only beyond what a fingerprint sees", () => {
  const wrapped = (depth, name) => (depth === 0 ? name : { inner: wrapped(depth - 1, name) });
  const hidingPlaces = [
    ...[2, 14, 15, 16, 17].map((depth) => [`${depth} levels down`, (name) => ({ name: wrapped(depth, name) })]),
    ...[999, 1000].flatMap((index) => [
      [`at index ${index} of a field`, (name) => ({ name: [...Array(index).fill(0), name] })],
      [`at their own index ${index}`, (name) => [...Array(index).fill(0), name]],
    ]),
  ];
  const names = [1, 2, 3];
  const orders = fc.shuffledSubarray(names, { minLength: 1 });

  test.each(hidingPlaces)("get their own edits when that is %s", (title, create) => {
    const rowOf = (name, ...marks) => {
      const row = create(`row ${name}`);
      for (const mark of marks) row[mark] = name;
      return row;
    };
    const [OURS, THEIRS] = [0, 1];
    const property = fc.property(orders, fc.boolean(), (order, areEdited) => {
      const theirMarks = areEdited ? [THEIRS] : [];
      const base = names.map((name) => rowOf(name));
      const ours = names.map((name) => rowOf(name, OURS));
      const theirs = order.map((name) => rowOf(name, ...theirMarks));
      const edits = { originOf: (row) => base[ours.indexOf(row)] ?? row, sourcesOf: (list) => [...list.keys()] };
      const wanted = order.map((name) => rowOf(name, OURS, ...theirMarks));
      assert.deepEqual(merged(base, ours, theirs, { edits }).value, wanted);
    });
    fc.assert(property, runsOf(8, title));
  });
});

describe.each([1000, 70_000])("a list with %i holes", (holes) => {
  const elements = { text: (name) => name, rows: (id) => ({ id }) };
  const changes = {
    nothing() {},
    edit: (list, create) => (list[1] = create("theirs")),
    push: (list, create) => list.push(create("theirs")),
    shift: (list) => list.shift(),
    unshift: (list, create) => list.unshift(create("theirs")),
  };

  test.each(Object.entries(elements))("of %s gets our edit on its element, or throws LIMIT", (title, create) => {
    const property = fc.property(fc.constantFrom(...Object.keys(changes)), (name) => {
      const listOf = (last) => Object.assign([create("a"), create("b")], { [holes]: last });
      const edited = title === "text" ? "edited" : { id: "z", edited: true };
      const [base, ours, theirs, wanted] = [create("z"), edited, create("z"), edited].map(listOf);
      for (const list of [theirs, wanted]) changes[name](list, create);
      const run = () => merge(base, ours, theirs, { kindOf, onDropped: assert.fail });
      if (holes > 65_536 && name.includes("shift")) assert.throws(run, { code: "LIMIT" });
      else assert.deepEqual({ ...run() }, { ...wanted });
    });
    fc.assert(property, runsOf(12, title));
  });
});

describe("cycles and shared parts", () => {
  test("a graph keeps its links, and gets the edits of both sides", () => {
    const node = fc.record({ left: fc.nat(4), right: fc.nat(4), ours: fc.nat(1), theirs: fc.nat(1) });
    holds("graph", fc.array(node, { minLength: 1, maxLength: 5 }), (plan) => {
      function graph(...sides) {
        const nodes = plan.map((_, id) => ({ id, ours: 0, theirs: 0 }));
        plan.forEach((step, id) => {
          for (const side of sides) nodes[id][side] = step[side];
          nodes[id].left = nodes[step.left % nodes.length];
          nodes[id].list = [nodes[step.right % nodes.length]];
        });
        return nodes[0];
      }
      const pairs = new Map([[merged(graph(), graph("ours"), graph("theirs")).value, graph("ours", "theirs")]]);
      for (const [got, wanted] of pairs) {
        assert.deepEqual([got.id, got.ours, got.theirs, got.list.length], [wanted.id, wanted.ours, wanted.theirs, 1]);
        pairs.set(got.left, wanted.left).set(got.list[0], wanted.list[0]);
      }
    });
  });
});

describe("the work grows about as the value does", () => {
  const times = (size, create) => Array.from({ length: size }, (_, index) => create(index));
  const nested = (depth, part) => (depth === 0 ? part : { inner: nested(depth - 1, part) });
  const shuffled = (list) => list.map((_, index) => list[(index * 7919) % list.length]);
  const rows = (size, more) => times(size, (index) => ({ name: `row${index}`, ...more }));
  const twice = (depth, part) => (depth === 0 ? part : twice(depth - 1, { left: part, right: part }));
  const opaque = times(800, () => new WeakSet());

  const cases = {
    "rows that both edit": (size) => [rows(size), rows(size, { ours: 1 }), rows(size, { theirs: 1 })],
    "rows that both reorder": (size) => [rows(size), rows(size).toReversed(), shuffled(rows(size))],
    "rows that are all equal": (size) => [size, size + 9, size - 9].map((length) => times(length, () => ({ n: 0 }))),
    "rows that are all replaced": (size) => ["a", "b", "c"].map((side) => times(size, (n) => ({ n: side + n }))),
    "rows that differ only deep down": (size) => reordered(() => times(size, (n) => nested(10, n))),
    "rows that differ only in an opaque object": (size) => reordered(() => times(size, (n) => ({ object: opaque[n] }))),
    "a Set that both add to": (size) => [size, size * 2, size * 3].map((length) => new Set(rows(length))),
    "a Map that both edit": (size) =>
      [{}, { ours: 1 }, { theirs: 1 }].map((more) => new Map(rows(size, more).entries())),
    "parts that are shared at every level": (size) =>
      [{}, { a: 1 }, { b: 1 }].map((part) => twice(Math.log2(size / 50) * 2 + 20, part)),
  };

  function reordered(create) {
    return [create(), create().slice(1), shuffled(create())];
  }

  /** Every look at a value starts by asking for its kind. */
  function looksAt(sides, type) {
    let looks = 0;
    const counting = (...args) => (looks++, kindOf(...args));
    merge(...sides, { kindOf: counting, type, onDropped() {} });
    return looks;
  }

  test.each(Object.entries(cases))("%s", (_, sidesOf) => {
    const growth = looksAt(sidesOf(800)) / looksAt(sidesOf(200));
    assert.ok(growth < 5, `Four times the size took ${growth} times the work.`);
  });

  test("rows with a key that both reorder", () => {
    const looks = (size) =>
      looksAt([rows(size), rows(size, { ours: 1 }).toReversed(), shuffled(rows(size, { theirs: 1 }))], keyedList);
    assert.ok(looks(800) / looks(200) < 5);
  });

  test.each(Object.keys(cases).filter((name) => name.includes("differ only")))("%s are still matched", (name) => {
    const [base, ours, theirs] = cases[name](200);
    const value = merge(base, ours, theirs, { kindOf, onDropped: assert.fail });
    assert.deepEqual(value, theirs.slice(1));
  });
});
