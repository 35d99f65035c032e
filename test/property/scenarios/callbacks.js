// The callback of a method writes to the value that the method runs on, or beside it.
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, test } from "vitest";
import { wrap } from "writeback";
import { clone } from "../data.js";
import { createHost } from "../hosts.js";
import { check, groups, hosts, nameIn } from "../scenario.js";

/** A walk calls `visit(item, key)` once for each item. */
const calling = (method, result) => (items, visit) =>
  items[method]((item, key) => {
    visit(item, key);
    return result;
  });

const forEach = calling("forEach");
const listWalks = {
  forEach,
  map: calling("map", 0),
  filter: calling("filter", true),
  some: calling("some", false),
  every: calling("every", true),
  find: calling("find", false),
  findLastIndex: calling("findLastIndex", false),
  reduce: (items, visit) => items.reduce((_, item, key) => visit(item, key), 0),
  "for…of": forOf,
};

function forOf(items, visit) {
  for (const [key, item] of items.entries()) visit(item, key);
}

const anyWrites = {
  "counts beside it": (value) => value.count++,
  "logs beside it": (value) => value.log.push(value.log.length),
};
const numberWrites = {
  ...anyWrites,
  "doubles the item": (value, item, key) => (value.items[key] = item * 2),
  "assigns the first item": (value, _, key) => (value.items[0] = key + 50),
  "assigns the last item": (value, _, key) => (value.items[value.items.length - 1] = key + 50),
};

const toRow = (number) => ({ number });
const families = {
  "list of numbers": { create: (numbers) => numbers, walks: listWalks, writes: numberWrites, rank: (item) => item },
  "typed array": {
    create: (numbers) => Uint8Array.from(numbers),
    walks: listWalks,
    writes: numberWrites,
    rank: (item) => item,
  },
  "list of rows": {
    create: (numbers) => numbers.map(toRow),
    walks: listWalks,
    writes: {
      ...anyWrites,
      "edits the item": (_, item) => (item.number *= 2),
      "replaces the item": (value, item, key) => (value.items[key] = toRow(item.number * 2)),
    },
    rank: (item) => item.number,
  },
  Map: {
    create: (numbers) => new Map(numbers.map((number) => [number, toRow(number)])),
    walks: { forEach, "for…of": forOf },
    writes: {
      ...anyWrites,
      "edits the item": (_, item) => (item.number *= 2),
      "replaces the item": (value, item, key) => value.items.set(key, item.number),
      "deletes the item": (value, _, key) => value.items.delete(key),
      "adds an item": (value) => value.items.set("added", true),
    },
  },
  Set: {
    create: (numbers) => new Set(numbers),
    walks: { forEach, "for…of": forOf },
    writes: {
      ...anyWrites,
      "deletes the item": (value, item) => value.items.delete(item),
      "adds an item": (value) => value.items.add("added"),
    },
  },
};

const inputs = {
  host: nameIn(hosts),
  group: nameIn(groups),
  numbers: fc.shuffledSubarray([1, 2, 3, 4, 5], { minLength: 2 }),
};

/** Runs `program` on a reference, and returns what the host then holds, beside the untouched first value. */
function runOn(family, { host, group, numbers }, program) {
  const initial = { items: family.create([...numbers]), count: 0, log: [] };
  const probe = createHost(hosts[host], initial);
  groups[group](wrap(probe.host).value, program);
  return { stored: probe.stored, plain: clone(initial) };
}

describe.each(Object.entries(families))("A callback on a %s", (name, family) => {
  test("what it writes during a walk lands, as on plain data", () => {
    const fields = { ...inputs, walk: nameIn(family.walks), write: nameIn(family.writes) };
    check(`walk ${name}`, fields, (input) => {
      const [walk, write] = [family.walks[input.walk], family.writes[input.write]];
      const program = (value) => void walk(value.items, (item, key) => write(value, item, key));
      const { stored, plain } = runOn(family, input, program);
      program(plain);
      assert.deepEqual(stored, plain);
    });
  });

  if (family.rank) {
    test("what a comparator writes lands, and so does the order", () => {
      const fields = { ...inputs, method: fc.constantFrom("sort", "toSorted"), marks: fc.boolean() };
      check(`sort ${name}`, fields, (input) => {
        let calls = 0;
        function program(value) {
          value.items[input.method]((a, b) => {
            calls++;
            value.count++;
            if (input.marks && name === "list of rows") a.compared = b.compared = true;
            return family.rank(a) - family.rank(b);
          });
        }
        const { stored, plain } = runOn(family, input, program);
        // How often a comparator is called is left to the sort.
        const count = calls;
        program(plain);
        assert.deepEqual(stored, { ...plain, count });
      });
    });
  }
});
