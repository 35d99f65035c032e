// Each element of a list keeps its own host form. The plain forms here are equal, so content cannot tell which is which.
import { describe, expect, test } from "vitest";
import { batch, defineCodec, defineValueType, detach, restore, sequenceOf, snapshot, update, wrap } from "writeback";
import { createHistory } from "writeback/history";
import { remote, settled } from "writeback/remote";
import { Hour, pointText, Time, typed } from "./support.js";

const cities = () => ["9 Tokyo", "9 Paris", "9 Lima"];

const edits = [
  ["shift", (list) => list.shift(), "9 Paris,9 Lima"],
  ["reverse", (list) => list.reverse(), "9 Lima,9 Paris,9 Tokyo"],
  ["an edit and a sort", (list) => (list[0].hour++, list.sort((a, b) => a.hour - b.hour)), "9 Paris,9 Lima,10 Tokyo"],
  ["a move and an edit", (list) => (list.reverse(), (list[0].hour = 11)), "11 Lima,9 Paris,9 Tokyo"],
  ["a swap", (list) => ([list[0], list[2]] = [list[2], list[0]]), "9 Lima,9 Paris,9 Tokyo"],
  ["a row that is put back", (list) => list.push(list.shift()), "9 Paris,9 Lima,9 Tokyo"],
  [
    "a row that is edited while it is out",
    (list) => list.push(Object.assign(list.shift(), { hour: 1 })),
    "9 Paris,9 Lima,1 Tokyo",
  ],
  ["a new row that looks like a removed one", (list) => list.splice(1, 2, { hour: 9 }), "9 Tokyo,9 UTC"],
  ["a pushed copy", (list) => list.push(list[0]), "9 Tokyo,9 Paris,9 Lima,9 UTC"],
];

describe.each([
  ["alone", (edit, list) => edit(list)],
  ["in a batch", (edit, list) => batch(() => edit(list))],
  ["in an update", (edit, list) => update(list, (draft) => void edit(draft))],
])("%s", (_, run) => {
  test.each(edits)("each row keeps its form through %s", (_name, edit, expected) => {
    const { host, w } = typed(cities(), sequenceOf(Time));
    run(edit, w.value);
    expect(host.value.join()).toBe(expected);
  });
});

test("an element that was only moved goes back as the host gave it, and a held one follows", () => {
  const { host, w } = typed(["03, 0", "01, 0", "02, 0"], sequenceOf(pointText()));
  const held = w.value[0];
  w.value.sort((a, b) => a.x - b.x);
  held.y = 7;
  w.value.push({ x: 4, y: 0 });
  expect(host.value).toEqual(["01, 0", "02, 0", "3,7", "4,0"]);
});

test.each([
  ["left alone", () => {}, { at: { n: 1 }, note: "first" }],
  ["reused", (form) => (form.at.n = 99), { at: { n: 1 }, note: "first", isEncoded: true }],
  ["spoilt", (form) => (form.at = null), { at: { n: 1 }, note: undefined, isEncoded: true }],
])("a row that is put back has its own data, if the host has %s its form meanwhile", (_, change, expected) => {
  const Row = defineCodec({
    name: "Row",
    decode: ({ at }) => ({ n: at.n }),
    encode: (at, previous) => ({ at, note: previous?.note, isEncoded: true }),
  });
  const form = { at: { n: 1 }, note: "first" };
  const { host, w } = typed([form], sequenceOf(Row));
  const row = w.value.shift();
  change(form);
  w.value.push(row);
  expect(host.value).toEqual([expected]);
});

test("rows that are assigned in a new list keep their forms", () => {
  const { host, w } = typed(cities(), sequenceOf(Time));
  w.value = w.value.toReversed();
  w.value = w.value.filter((_, index) => index > 0);
  expect(host.value).toEqual(["9 Paris", "9 Tokyo"]);
});

test("plain data that is assigned whole finds its rows by key, or else by equal content", () => {
  const { host, w } = typed(["1 Tokyo", "2 Paris"], sequenceOf(Time));
  w.value = [{ hour: 2 }, { hour: 3 }];
  expect(host.value).toEqual(["2 Paris", "3 UTC"]);
  const encode = ({ x, y }, previous) => `${x},${y},was ${previous}`;
  const keyed = typed(["1,0", "2,0"], sequenceOf(pointText({ encode }), { key: "x" }));
  keyed.w.value = [{ x: 2, y: 5 }];
  expect(keyed.host.value).toEqual(["2,5,was 2,0"]);
});

test("restore edits the rows that are there", () => {
  const { host, w } = typed(["1 Tokyo", "2 Paris"], sequenceOf(Time));
  const saved = snapshot(w.value);
  w.value[1].hour = 5;
  restore(w.value, saved);
  expect(host.value).toEqual(["1 Tokyo", "2 Paris"]);
});

test("an update that fails leaves no trace", () => {
  const { host, w } = typed(cities(), sequenceOf(Time));
  batch(() => {
    w.value[0].hour = 1;
    expect(() => update(w.value, (list) => (list.reverse(), list.missing()))).toThrow(TypeError);
  });
  expect(host.value).toEqual(["1 Tokyo", "9 Paris", "9 Lima"]);
});

test.each([
  ["inserts a row", ["0 Rome", "1 Tokyo", "2 Paris"], ["0 Rome", "1 Tokyo", "5 Paris"]],
  ["changes only what the plain form does not show", ["1 Osaka", "2 Lyon"], ["1 Osaka", "5 Lyon"]],
])("if the host %s during a batch, its newest forms count", (_, theirs, expected) => {
  const { host, w } = typed(["1 Tokyo", "2 Paris"], sequenceOf(Time));
  batch(() => {
    w.value[1].hour = 5;
    wrap({ change: () => (host.value = theirs) }).change();
  });
  expect(host.value).toEqual(expected);
});

test("a primitive keeps its form when it moves, is assigned or is restored", () => {
  const { host, w } = typed(cities(), sequenceOf(Hour));
  w.value.shift();
  w.value.reverse();
  const saved = snapshot(w.value);
  w.value[0] = 11;
  expect(host.value).toEqual(["11 Lima", "9 Paris"]);
  restore(w.value, saved);
  w.value.push(9);
  expect(host.value).toEqual(["9 Lima", "9 Paris", "9 UTC"]);
});

test("undo edits the rows that are there", () => {
  const { host, w } = typed(cities(), sequenceOf(Time));
  const history = createHistory(w);
  w.value[1].hour = 5;
  history.undo();
  expect(host.value).toEqual(cities());
});

test("a field keeps its form in a row that moves", () => {
  const Stop = defineValueType({ name: "Stop", fields: { at: Hour } });
  const { host, w } = typed([{ at: "9 Tokyo" }, { at: "9 Paris" }], sequenceOf(Stop));
  batch(() => (w.value.reverse()[0].at = 11));
  expect(host.value).toEqual([{ at: "11 Paris" }, { at: "9 Tokyo" }]);
});

describe("on a remote", () => {
  test.each(["set", "update"])("with %s, edits are merged in the plain form with a racing writer's", async (how) => {
    let stored = ["01, 2", "03, 4"];
    const race = () => (stored = ["01, 9", "03, 4", "05, 6"]);
    const writers = {
      set: async (next) => (stored = next),
      update: async (change) => (change(stored), (stored = change(race()))),
    };
    const list = await remote({ type: sequenceOf(pointText()), get: async () => [...stored], [how]: writers[how] });
    list[0].x = 7;
    if (how === "set") race();
    await settled(list);
    expect([stored, detach(list[0]), list.length]).toEqual([["7,9", "03, 4", "05, 6"], { x: 7, y: 9 }, 3]);
  });

  async function open(initial, options) {
    const store = { value: initial };
    const list = await remote({ get: () => store.value, set: (next) => (store.value = next), ...options });
    return { store, list };
  }

  test.each(edits)("each row keeps its form through %s", async (_, edit, expected) => {
    const { store, list } = await open(cities(), { type: sequenceOf(Time) });
    edit(list);
    await settled(list);
    expect(store.value.join()).toBe(expected);
  });

  test.for([undefined, null, "null"])("the default serves while the host has %o", async (empty) => {
    const type = defineCodec({ name: "Json", decode: JSON.parse, encode: (value) => JSON.stringify(value) });
    const { store, list } = await open(empty, { type, default: [1] });
    list.push(2);
    await settled(list);
    expect(store.value).toBe("[1,2]");
  });

  test("rows that look the same can be moved again and again", async () => {
    const { store, list } = await open(cities(), { type: sequenceOf(Time) });
    await settled(list.reverse());
    await settled(list.reverse());
    expect(store.value).toEqual(cities());
  });

  test("later exchanges use the host's newest forms", async () => {
    const { store, list } = await open(["9 Tokyo"], { type: sequenceOf(Time) });
    list.unshift({ hour: 9 });
    await settled(list);
    store.value = ["9 Rome", "9 Osaka"];
    list[0].hour = 1;
    await settled(list);
    list.reverse();
    await settled(list);
    expect(store.value).toEqual(["9 Osaka", "1 Rome"]);
  });

  test("the default is a plain value, and is encoded whole with the first edit", async () => {
    const { store, list } = await open(undefined, { type: sequenceOf(Time), default: [{ hour: 1 }] });
    list.push({ hour: 2 });
    await settled(list);
    expect(store.value).toEqual(["1 UTC", "2 UTC"]);
  });

  test("an edit that encode refuses is taken back, and later ones go out", async () => {
    const type = pointText({ encode: ({ x }) => `${"1".repeat(x)},0` });
    const { store, list: at } = await open("1,0", { type });
    at.x = -1;
    await expect(settled(at)).rejects.toThrow(RangeError);
    at.x++;
    await settled(at);
    expect(store.value).toBe("11,0");
  });

  test("a codec with release is refused, at any depth", async () => {
    const type = sequenceOf(defineCodec({ name: "Handle", decode: String, encode: String, release() {} }));
    const message = expect.stringMatching(/^remote\(\)\.type is list<Handle>.* Leave `release` out/);
    await expect(open([], { type })).rejects.toMatchObject({ code: "TYPE_MISMATCH", message });
  });
});
