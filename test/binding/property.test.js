import { describe, expect, test, vi } from "vitest";
import { batch, beginPropertyUpdateGroup, endPropertyUpdateGroup, Property, Signal, types, untracked } from "writeback";
import { collect, expectCode, font, wrapped } from "../unit/support.js";

/** Collects what a property's listener is given. */
function listen(property) {
  const seen = [];
  property.onValueChanged((value) => seen.push(value));
  return seen;
}

describe("a binding", () => {
  test("is lazy until it is read or observed", () => {
    const source = new Property(1);
    const binding = vi.fn(() => source.value * 2);
    const double = Property.bound(binding);
    source.value = 2;
    expect(binding).not.toHaveBeenCalled();
    expect([double.value, double.value]).toEqual([4, 4]);
    source.value = 3;
    expect(binding).toHaveBeenCalledOnce();
    const seen = listen(double);
    source.value = 4;
    expect([seen, binding.mock.calls.length]).toEqual([[8], 3]);
  });

  test("never sees half of a diamond, also through parts of values", () => {
    const source = new Property(1);
    const left = Property.bound(() => ({ n: source.value }));
    const right = Property.bound(() => [left.value.n]);
    const runs = [];
    listen(Property.bound(() => runs.push([source.value, left.value.n, right.value[0]])));
    source.value = 2;
    expect(runs).toEqual([
      [1, 1, 1],
      [2, 2, 2],
    ]);
  });

  test("depends on what its last run read, and not on untracked reads", () => {
    const [flag, a, b, hidden] = [true, 1, 2, 0].map((value) => new Property(value));
    const read = (property) => property["value"];
    const binding = vi.fn(() => (flag.value ? read(a) : read(b)) + untracked(() => hidden.value));
    const seen = listen(Property.bound(binding));
    b.value = 3;
    hidden.value = 10;
    flag.value = false;
    a.value = 5;
    expect([seen, binding.mock.calls.length]).toEqual([[13], 2]);
  });

  test("ends on assignment, even of an equal value or of a part", () => {
    const edits = [(p) => (p.value = { n: 1 }), (p) => (p.value.n = 1), (p) => (p.value.other = 1)];
    for (const edit of edits) {
      const source = new Property(1);
      const bound = Property.bound(() => ({ n: source.value }));
      edit(bound);
      source.value = 2;
      expect([bound.hasBinding, bound.value.n]).toEqual([false, 1]);
    }
  });

  test("can be replaced, taken and put back", () => {
    const source = new Property(1);
    const [first, second] = [() => source.value, () => -source.value];
    const property = new Property(0);
    expect([property.setBinding(first), property.setBinding(second), property.binding]).toEqual([
      undefined,
      first,
      second,
    ]);
    source.value = 2;
    expect(property.takeBinding()).toBe(second);
    source.value = 3;
    expect([property.value, property.hasBinding]).toEqual([-2, false]);
  });

  test("that returns a reference depends on all of it, and holds a copy", () => {
    const { w } = wrapped({ font: font() }, { notify: true });
    const copy = Property.bound(() => w.font);
    expect(copy.value.bold).toBe(false);
    w.font.bold = true;
    expect(copy.value.bold).toBe(true);
    copy.value.italic = true;
    expect(w.font.italic).toBe(false);
  });

  test("is right when it is read inside a batch", () => {
    const state = wrapped({ font: font() }, { notify: true });
    const size = Property.bound(() => state.w.font.pixelSize);
    const seen = listen(size);
    batch(() => {
      for (const next of [1, 2]) {
        state.w.font.pixelSize = next;
        expect(size.value).toBe(next);
      }
      expect([seen, state.sets]).toEqual([[], 0]);
    });
    expect(seen).toEqual([2]);
  });
});

describe("listeners", () => {
  test("hear nothing of an equal value", () => {
    const property = new Property({ list: [NaN] });
    const seen = listen(property);
    property.value = { list: [NaN] };
    batch(() => (property.value.list.push(1), property.value.list.pop()));
    expect(seen).toEqual([]);
    property.value.list[0] = 1;
    expect(seen).toEqual([{ list: [1] }]);
  });

  test("run once after nested groups, when every value is final", () => {
    const [a, b] = [new Property(1), new Property(1)];
    const seen = [];
    a.addNotifier(() => seen.push([a.value, b.value]));
    beginPropertyUpdateGroup();
    a.value = 2;
    batch(() => (a.value = 3));
    b.value = 4;
    endPropertyUpdateGroup();
    expect(seen).toEqual([[3, 4]]);
  });

  test("from subscribe also run at once, and end by call or by Symbol.dispose", () => {
    const property = new Property(1, { type: types.int });
    const seen = [];
    const [first, second] = [0, 1].map(() => property.subscribe((value) => seen.push(value)));
    first();
    property.value = "2";
    second[Symbol.dispose]();
    property.value = 3;
    expect(seen).toEqual([1, 1, 2]);
  });

  test("that throw are reported, and the others still run", () => {
    const onError = vi.fn();
    const property = new Property(0, { onError });
    property.onValueChanged(() => expect.unreachable("broken"));
    const seen = listen(property);
    property.value = 1;
    expect([seen, onError.mock.calls[0][0].message]).toEqual([[1], expect.stringContaining("broken")]);
  });
});

describe("failures", () => {
  test("a binding that throws is reported, throws at its readers, and recovers", () => {
    const onError = vi.fn();
    const source = new Property(1);
    const risky = Property.bound(() => (source.value < 0 ? expect.unreachable("negative") : { n: source.value }), {
      onError,
    });
    const downstream = Property.bound(() => risky.value.n, { onError });
    const [seen, other] = [listen(downstream), listen(source)];
    source.value = -1;
    expect(() => risky.value).toThrow("negative");
    source.value = 2;
    expect([seen, other, onError.mock.calls.length]).toEqual([[2], [-1, 2], 1]);
  });

  test("a loop names its properties, and breaking it anywhere mends it", () => {
    for (const broken of [0, 1, 2]) {
      const ring = ["a", "b", "c"].map((name) => new Property(0, { name }));
      ring.forEach((property, index) => property.setBinding(() => ring[(index + 1) % 3].value));
      expect(expectCode(() => ring[0].value, "BINDING_LOOP").message).toContain("a → b → c → a");
      ring[broken].value = 7;
      expect(ring.map(({ value }) => value)).toEqual([7, 7, 7]);
    }
  });

  test("a write that closes an observed loop throws, and opening it recovers", () => {
    const closed = new Property(false);
    const a = Property.bound(() => (closed.value ? b.value : 1));
    const b = Property.bound(() => a.value + 1);
    const seen = listen(b);
    expectCode(() => (closed.value = true), "BINDING_LOOP");
    closed.value = false;
    a.value = 5;
    expect(seen).toEqual([6]);
  });

  test("listeners that change each other without end are a loop, and those that converge are not", () => {
    const [a, b] = ["a", "b"].map((name) => new Property(0, { name }));
    let limit = 10;
    a.onValueChanged((value) => (b.value = Math.min(value + 1, limit)));
    b.onValueChanged((value) => (a.value = value));
    a.value = 1;
    expect(a.value).toBe(10);
    limit = Infinity;
    expect(expectCode(() => (a.value = 20), "BINDING_LOOP").message).toMatch(/a → b|b → a/);
    limit = 0;
    a.value = -1;
    expect([a.value, b.value]).toEqual([0, 0]);
  });
});

describe("Signal", () => {
  test("does not call a listener that was disconnected or connected during the emission", () => {
    const signal = new Signal();
    const [dropped, late] = [vi.fn(), vi.fn()];
    signal.connect(() => (signal.disconnect(dropped), signal.connect(late)));
    signal.connect(dropped);
    signal.emit(1);
    expect([dropped.mock.calls, late.mock.calls]).toEqual([[], []]);
    signal.emit(2, 3);
    expect(late.mock.calls).toEqual([[2, 3]]);
    expectCode(() => signal.connect(5), "TYPE_MISMATCH");
  });
});

describe("memory", () => {
  test("a dropped binding is collected while its source lives, and an observed one is not", async () => {
    const source = new Property(1);
    const seen = [];
    const bind = (binding) => {
      const property = Property.bound(binding);
      expect(property.value).toBeDefined();
      return property;
    };
    const dropped = new WeakRef(bind(() => source.value).binding);
    bind(() => source.value * 2).onValueChanged((value) => seen.push(value));
    await collect();
    source.value = 2;
    expect([dropped.deref(), seen]).toEqual([undefined, [4]]);
  });
});
