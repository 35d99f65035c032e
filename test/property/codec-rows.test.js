// Each row of the host has a tag that its plain form does not show. However a program edits the list, each tag must
// stay with its row. Most plain forms are equal, so only the record of the edits can tell which row is which.
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, test } from "vitest";
import { batch, defineCodec, sequenceOf, wrap } from "writeback";
import { remote, settled } from "writeback/remote";
import { runsOf } from "./setup.js";

const retag = (n, previous = ":new") => `${n}:${previous.split(":")[1]}`;

const objects = {
  name: "objects",
  type: defineCodec({
    name: "Row",
    decode: (text) => ({ n: Number.parseInt(text) }),
    encode: ({ n }, previous) => retag(n, previous),
  }),
  make: (n) => ({ n }),
  valueOf: (row) => row.n,
  edit: (list, index, n) => (list[index].n = n),
};

const primitives = {
  name: "primitives",
  type: defineCodec({ name: "Row", decode: (text) => Number.parseInt(text), encode: retag }),
  make: (n) => n,
  valueOf: (row) => row,
  edit: (list, index, n) => (list[index] = n),
};

/** The same edits, on plain objects that carry their tags. */
const model = { ...objects, make: (n) => ({ n, tag: "new" }) };

const steps = {
  insert: (list, { make }, i, _, n) => list.splice(i, 0, make(n)),
  remove: (list, _, i) => list.splice(i, 1),
  edit: (list, { edit }, i, _, n) => edit(list, i, n),
  reverse: (list) => list.reverse(),
  sort: (list, { valueOf }) => list.sort((a, b) => valueOf(a) - valueOf(b)),
};

/** A primitive cannot be held, so these need objects. */
const stepsWithHeldRows = {
  swap: (list, _, i, j) => ([list[i], list[j]] = [list[j], list[i]]),
  drag: (list, _, i, j) => list.splice(j, 0, ...list.splice(i, 1)),
};

/** It ends by pushing a new number, so that every program changes the plain form. */
function run(program, list, rows, between = () => {}) {
  for (const [name, i, j, n] of program) {
    const step = steps[name] ?? stepsWithHeldRows[name];
    if (list.length > 0) step(list, rows, i % list.length, j % list.length, n);
    between();
  }
  list.push(rows.make(2));
}

const listOf = (host, { type }) => wrap(host, { properties: { rows: sequenceOf(type) } }).rows;
const otherHost = wrap({ act() {} });

const ways = {
  "one by one": (host, rows, program) => run(program, listOf(host, rows), rows),
  "in a batch": (host, rows, program) => batch(() => run(program, listOf(host, rows), rows)),
  "in a batch with merges": (host, rows, program) => batch(() => run(program, listOf(host, rows), rows, otherHost.act)),
  async "on a remote"(host, rows, program) {
    const list = await remote({ type: sequenceOf(rows.type), get: () => host.rows, set: (next) => (host.rows = next) });
    run(program, list, rows);
    await settled(list);
  },
};

describe.each([objects, primitives])("rows that decode to $name", (rows) => {
  const names = Object.keys(rows === objects ? { ...steps, ...stepsWithHeldRows } : steps);
  const programs = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(5), fc.nat(5), fc.nat(1)), { maxLength: 6 });

  test.each(Object.keys(ways))("keep their own host forms when they are edited %s", async (way) => {
    const property = fc.asyncProperty(fc.array(fc.nat(1), { maxLength: 5 }), programs, async (numbers, program) => {
      const expected = numbers.map((n, tag) => ({ n, tag }));
      const texts = () => expected.map(({ n, tag }) => `${n}:${tag}`);
      const host = { rows: texts() };
      await ways[way](host, rows, program);
      run(program, expected, model);
      assert.deepEqual(host.rows, texts());
    });
    await fc.assert(property, runsOf(60, rows.name + way));
  });
});

test.each(Object.keys(ways))(
  "two primitives that are edited to each other's values %s keep their forms",
  async (way) => {
    const host = { rows: ["0:old"] };
    await ways[way](host, primitives, [
      ["insert", 0, 0, 1],
      ["edit", 0, 0, 0],
      ["edit", 1, 0, 1],
    ]);
    assert.deepEqual(host.rows, ["0:new", "1:old", "2:new"]);
  },
);
