import { expect, test } from "vitest";
import { batch, wrap } from "writeback";
import { Host } from "./hosts.js";

const list = () => Array.from({ length: 200 }, (_, id) => ({ id }));
const dictionary = () => Object.fromEntries(list().map(({ id }) => [`k${id}`, id]));
const map = () => new Map(list().entries());
const set = () => new Set(list());
const bytes = () => new Uint8Array(200);
const ids = (rows) => Array.from(rows, (row) => row.id);

function readEachRow(rows) {
  let sum = 0;
  for (const row of rows) sum += row.id;
  return sum;
}

test.for([
  ["for…of, reading a field", list, readEachRow],
  ["Array.from", list, ids],
  ["a loop over the indices", list, (rows) => Array.from(rows.keys(), (index) => rows[index].id)],
  ["Object.keys of a list", list, Object.keys],
  ["Object.keys", dictionary, Object.keys],
  ["Object.values", dictionary, Object.values],
  ["Object.entries", dictionary, Object.entries],
  ["Object.assign", dictionary, (value) => Object.assign({}, value)],
  ["a spread", dictionary, (value) => ({ ...value })],
  ["the values of a Map", map, (value) => readEachRow(value.values())],
  ["the keys of a Map, with get", map, (value) => Array.from(value.keys(), (key) => value.get(key).id)],
  ["forEach of a Map", map, (value) => value.forEach((row) => row.id)],
  ["a loop over a Set", set, readEachRow],
  ["a loop over a typed array", bytes, (value) => Array.from(value.keys(), (index) => value[index])],
  ["forEach of a typed array", bytes, (value) => value.forEach((_, index) => value[index])],
])("with no NOTIFY, %s costs a few getter calls, not one for each part", ([, create, read]) => {
  const host = new Host(create());
  expect(read(wrap(host).value)).toEqual(read(create()));
  expect(host.gets).toBeLessThanOrEqual(4);
});

test.for([
  ["a list", list, (value) => value.values()],
  ["a Map", map, (value) => value.values()],
  ["a Set", set, (value) => value.values()],
])("the read of a loop over %s ends with the loop, or with the job", async ([, create, iterate]) => {
  const host = new Host({ parts: create(), n: 1 });
  const { value } = wrap(host);
  const [first] = iterate(value.parts);
  host.value = { ...host.value, n: 2 };
  expect([first.id, value.n]).toEqual([0, 2]);
  iterate(value.parts).next();
  host.value = { ...host.value, n: 3 };
  await Promise.resolve();
  expect(value.n).toBe(3);
});

test("a loop that reads each row works from two reads, and a spread from one", () => {
  const host = new Host(list());
  const rows = wrap(host).value;
  const getsOf = (read) => -host.gets + (read(), host.gets);
  expect([getsOf(() => readEachRow(rows)), getsOf(() => [...rows])]).toEqual([2, 1]);
});

test.for([
  ["keys()", 1, (value) => value.keys()],
  ["entries()", 3, (value) => value.entries()],
  ["[Symbol.iterator]()", 1, (value) => value[Symbol.iterator]()],
  ["[Symbol.iterator]()", 3, (value) => value[Symbol.iterator]()],
  ["values()[Symbol.iterator]()", 2, (value) => value.values()[Symbol.iterator]()],
])("%s, left open after %i steps by hand, does not make later reads old", ([, steps, iterate]) => {
  for (const [create, first] of [
    [list, (value) => value[0]],
    [map, (value) => value.get(0)],
  ]) {
    const host = new Host(create());
    const { value } = wrap(host);
    const iterator = iterate(value);
    for (let step = 0; step < steps; step++) iterator.next();
    const theirs = create();
    first(theirs).id = 10;
    host.value = theirs;
    first(value).id++;
    expect(first(host.value).id).toBe(11);
  }
});

test("a loop that awaits between its steps reads again", async () => {
  const host = new Host([1, 2, 3]);
  const seen = [];
  for (const n of wrap(host).value) {
    seen.push(n);
    await new Promise(setImmediate);
    host.value = host.value.map((part) => part * 10);
  }
  expect(seen).toEqual([1, 20, 300]);
});

test.for(["a", "b", "c"])("a for…in that is left at %s does not make later reads old", (last) => {
  const host = new Host({ a: 1, b: 1, c: 1 });
  const { value } = wrap(host);
  for (const key in value) if (key === last || value[key] > 1) break;
  host.value = { [last]: 10 };
  expect([value[last], ["a", "b", "c"].filter((key) => Object.hasOwn(value, key))]).toEqual([10, [last]]);
});

test("a write in a loop starts from what the host has, and not from the loop's read", () => {
  const host = new Host([{ id: 1 }]);
  for (const row of wrap(host).value) {
    host.value = [{ id: 1, note: "theirs" }];
    row.id = 2;
  }
  expect(host.value).toEqual([{ id: 2, note: "theirs" }]);
});

test("a read after Object.keys asks the host", () => {
  const host = new Host({ a: 1, b: 1 });
  const { value } = wrap(host);
  Object.keys(value);
  host.value = { a: 2, b: 2 };
  expect([value.b, value.a]).toEqual([2, 2]);
});

test("a loop visits the objects that it adds to a Set, and the entries that it adds to a Map", () => {
  const host = new Host({ set: new Set([{ id: 1 }]), map: new Map([[1, 1]]) });
  const { value } = wrap(host);
  for (const row of value.set) {
    if (row.id < 3) value.set.add({ id: row.id + 1 });
    row.id *= 10;
  }
  for (const key of value.map.keys()) if (key < 3) value.map.set(key + 1, 0);
  expect([ids(host.value.set), [...host.value.map.keys()]]).toEqual([
    [10, 20, 30],
    [1, 2, 3],
  ]);
});

test("a batch edits many members of a Set in any order, and they keep theirs", () => {
  const host = new Host(set());
  const members = [...wrap(host).value];
  batch(() => {
    for (const member of members.toReversed()) if (member.id % 2 === 0) member.id += 1000;
  });
  members[1].id = -1;
  expect(ids(host.value)).toEqual(list().map(({ id }) => (id === 1 ? -1 : id + (id % 2 === 0 ? 1000 : 0))));
});

test("held elements keep their places in a queue that is shifted and unshifted in a batch", () => {
  const host = new Host(list());
  const { value: queue } = wrap(host);
  const held = [...queue];
  batch(() => {
    for (let count = 0; count < 50; count++) queue.shift();
    queue.unshift({ id: "a" }, held[0]);
    queue.splice(3, 2);
  });
  for (const row of held) row.id = -row.id - 1;
  expect(ids(host.value).slice(0, 5)).toEqual(["a", -1, -51, -54, -55]);
  expect([queue.indexOf(held[199]), queue.indexOf(held[51])]).toEqual([149, -1]);
});

test("what the callbacks of a typed array write is one write", () => {
  const host = new Host(Uint8Array.of(1, 2, 3));
  wrap(host).value.forEach((byte, index, all) => (all[index] = byte + (all[index - 1] ?? 0)));
  expect([[...host.value], host.sets]).toEqual([[1, 3, 6], 1]);
});
