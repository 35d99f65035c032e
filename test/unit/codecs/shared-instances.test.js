// A `decode` may give the same instance again. An edit to it leaves no difference to find, and must be encoded anyway.
import { describe, expect, test } from "vitest";
import { batch, defineCodec, defineValueType, reference, sequenceOf, wrap } from "writeback";

class Amount {
  n = 0;
}

const encode = ({ n }, previous) => ({ n, unit: previous?.unit });

/** One instance for each form. */
function caching() {
  const cache = new WeakMap();
  const decode = (form) => cache.get(form) ?? cache.set(form, Object.assign(new Amount(), { n: form.n })).get(form);
  return defineCodec({ name: "Caching", decode, encode });
}

/** One instance for all forms. */
function refilling() {
  const scratch = new Amount();
  return defineCodec({ name: "Refilling", decode: ({ n }) => Object.assign(scratch, { n }), encode });
}

const accessorsOf = (host) => ({ get: () => host.value, set: (value) => (host.value = value) });

describe.each([
  ["a data property", (host, type) => wrap(host, { properties: { value: type } }).value],
  [
    "an accessor",
    (host, type) => wrap(Object.defineProperty({}, "value", accessorsOf(host)), { properties: { value: type } }).value,
  ],
  ["a pair", (host, type) => wrap(accessorsOf(host), { pairs: { get: { type } } }).get()],
  ["reference()", (host, type) => reference({ ...accessorsOf(host), type })],
])("behind %s", (_, open) => {
  const euros = (n) => ({ n, unit: "EUR" });

  test("an edit to a cached instance is encoded, with its previous form", () => {
    const host = { value: euros(1) };
    open(host, caching()).n = 5;
    expect(host.value).toEqual(euros(5));
  });

  test("each host keeps its own data in a refilled instance", () => {
    const type = refilling();
    const hosts = [{ value: euros(1) }, { value: euros(10) }];
    const [a, b] = hosts.map((host) => open(host, type));
    batch(() => [a.n++, b.n++, a.n++]);
    expect(hosts).toEqual([{ value: euros(3) }, { value: euros(11) }]);
  });

  test("of cached rows, only the edited one is encoded", () => {
    const first = euros(1);
    const host = { value: [first, euros(2)] };
    open(host, sequenceOf(caching()))[1].n = 5;
    expect(host.value).toEqual([euros(1), euros(5)]);
    expect(host.value[0]).toBe(first);
  });

  test("so is a field, also after the host has changed another in the same batch", () => {
    const host = { value: { price: euros(1), count: 1 } };
    const item = open(host, defineValueType({ name: "Item", fields: { price: caching(), count: 0 } }));
    batch(() => {
      item.price.n = 5;
      wrap({ restock: () => (host.value = { ...host.value, count: 2 }) }).restock();
    });
    expect(host.value).toEqual({ price: euros(5), count: 2 });
  });
});
