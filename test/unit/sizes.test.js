// What works on a small value works on a large one. Each test runs on both sides of a size at which the cost changes.
import { expect, test, vi } from "vitest";
import { batch, defineValueType, Property, wrap } from "writeback";
import { Host, notified, rows, sharing } from "./hosts.js";
import { collect } from "./support.js";

const range = (count) => [...Array(count).keys()];

test.for([3, 63, 64, 300])("the reference of a deleted key works again after %i other keys came and went", (count) => {
  const host = new Host(new Map([["kept", { n: 0 }]]));
  const { value } = notified(host);
  const held = value.get("kept");
  const binding = Property.bound(() => held.n);
  binding.onValueChanged(() => {});
  value.delete("kept");
  for (const key of range(count)) {
    value.set(key, { n: 0 }).get(key).n++;
    value.delete(key);
  }
  batch(() => {
    value.set("kept", { n: 5 });
    expect(binding.value).toBe(5);
  });
  held.n++;
  expect([host.value.get("kept"), value.get("kept") === held, binding.value]).toEqual([{ n: 6 }, true, 6]);
});

test("keys that came and went leave nothing behind", async () => {
  const { value } = wrap(sharing(new Map()));
  const churn = async (from) => {
    for (let key = from; key < from + 5000; key++) {
      value.set(`${key}`, { n: 0 }).get(`${key}`).n++;
      value.delete(`${key}`);
    }
    await collect();
    return process.memoryUsage().heapUsed;
  };
  const before = await churn(0);
  expect((await churn(5000)) - before).toBeLessThan(500_000);
  expect(value.size).toBe(0);
});

test.for([2, 100])("a row that is a key in %i Maps is found in each, though it was edited in between", (count) => {
  const { value } = wrap(sharing({ list: rows(0), maps: range(count).map(() => new Map()) }));
  const row = value.list[0];
  value.maps.forEach((map, index) => {
    map.set(row, index);
    row.id++;
  });
  expect(value.maps.map((map) => map.get(row))).toEqual(range(count));
});

test.for([1, 300])("a container that is filled too late warns after %i other empty ones", async (count) => {
  const onWarning = vi.fn();
  const { value } = wrap(sharing({}), { onWarning });
  for (const key of range(count)) value[key] = [];
  (value.tags ??= []).push("lost");
  await Promise.resolve();
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/tags was assigned an empty container/));
});

test.for([3, 257, 2000])("a write to a list of %i elements keeps a named key that is not enumerable", (count) => {
  const host = sharing(Object.defineProperty(range(count), "cursor", { value: 7 }));
  wrap(host).value[1] = -1;
  expect([host.value[1], host.value.cursor]).toEqual([-1, 7]);
});

test.for([1000, 1001, 5000])("%i items are inserted in the middle of a list", (count) => {
  const host = sharing(["a", "b"]);
  wrap(host).value.splice(1, 0, ...range(count));
  expect(host.value).toEqual(["a", ...range(count), "b"]);
});

test.for([31, 32, 33, 70])("a batch edits %i of the held members of a Set, and leaves the others", (count) => {
  const host = new Host(new Set(rows(...range(80))));
  const members = [...wrap(host).value];
  batch(() => members.slice(0, count).forEach((member) => (member.id += 100)));
  expect([...host.value]).toEqual(rows(...range(80).map((id) => (id < count ? id + 100 : id))));
});

test.for([1, 17, 200])("a held member is found by its declared equals after the host removed %i others", (count) => {
  class Tag {
    constructor(name) {
      this.name = name;
    }
    uses = 0;
  }
  defineValueType({ name: "Tag", class: Tag, equals: (a, b) => a.name.toLowerCase() === b.name.toLowerCase() });
  const host = sharing(new Set([...range(count), "kept"].map((name) => new Tag(`${name}`))));
  const kept = [...wrap(host).value].at(-1);
  host.value = new Set([new Tag("new"), new Tag("KEPT")]);
  kept.name = "renamed";
  expect([...host.value].map(({ name }) => name)).toEqual(["new", "renamed"]);
});
