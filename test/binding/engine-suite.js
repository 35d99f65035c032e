// What every engine adapter has to pass. Call `describeEngine(description)` at the top level of a test file.
//
//   name             The title of the tests.
//   engine           The adapter. Give it `reusesAtoms: true`, with atoms that can change again and again: otherwise an
//                    effect that writes what it read may never run again. If the engine ends subscriptions with the
//                    component that made them, also give it `unowned(fn)`. See src/binding/graph/engine.ts.
//   effect(run)      Starts an effect, and returns a function that stops it. The first run may wait for `flush`.
//   computed(fn)     Returns a function that reads a cached computation.
//   signal(value)    The engine's own state, as `{ get, set }`. References are compared with it. `set` must not track.
//   flush()          Optional. Runs the effects that are due, where a turn of the event loop does not.
//   tellsUnobserved  Optional. False if the adapter never calls `unobserved`.
//   survivesErrors   Optional. False if an effect that throws stops other effects on the engine's own state too.
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { batch, bind, connectEngine, defineObject, Property, types, wrap } from "writeback";
import { runsOf } from "../property/setup.js";
import { collect, createHost, font, rows, same, wrapped } from "../unit/support.js";

export function describeEngine(description) {
  describe(description.name, () => declareTests(description));
}

const SLOTS = 4;

/** Each gives four numbers that start at 0, as a list of `{ get, set }`, held in one way. */
const stores = {
  "a host that copies and notifies": () => slotsOf(wrapped(nested(), { notify: true }).w),
  "a host that shares and is silent": () => slotsOf(wrapped(nested(), { copy: same }).w),
  "a Property": () => slotsOf(new Property(nested().value)),
};

function nested() {
  return { value: { n: 0, inner: { n: 0 }, list: [{ n: 0 }], map: new Map([["n", 0]]) } };
}

/** Only `get` may subscribe, so `set` works on references that are held. */
function slotsOf(owner) {
  const { value } = owner;
  const { inner, map } = value;
  const row = value.list[0];
  return [
    { get: () => owner.value.n, set: (n) => (value.n = n) },
    { get: () => owner.value.inner.n, set: (n) => (inner.n = n) },
    { get: () => owner.value.list[0].n, set: (n) => (row.n = n) },
    { get: () => owner.value.map.get("n"), set: (n) => map.set("n", n) },
  ];
}

const slot = fc.nat(SLOTS - 1);
const programs = fc.record({
  // Each slot has one writing effect at most, and that reads no later slot, so the order of effects cannot matter.
  rules: fc.array(
    fc.record({ does: fc.constantFrom("nothing", "clamp", "follow"), from: slot, cached: fc.boolean() }),
    {
      minLength: SLOTS,
      maxLength: SLOTS,
    },
  ),
  viewers: fc.array(fc.record({ when: slot, even: slot, odd: slot, cached: fc.boolean() }), { maxLength: 3 }),
  writes: fc.array(fc.record({ to: slot, value: fc.nat(9) }), { minLength: 3, maxLength: 10 }),
});

function declareTests(description) {
  const { engine, computed, signal, flush, tellsUnobserved = true, survivesErrors = true } = description;
  let disconnect;
  beforeEach(() => void (disconnect = connectEngine(engine)));
  const stops = [];
  afterEach(() => {
    for (const stop of stops.splice(0)) stop();
    disconnect();
  });

  function effect(run) {
    stops.push(description.effect(run));
    return stops.at(-1);
  }

  async function settled() {
    await flush?.();
    await new Promise((resolve) => setImmediate(resolve));
  }

  /** Starts an effect, and gives a function that makes a change and says what the effect then saw. */
  function observe(read) {
    const seen = [];
    effect(() => void seen.push(read()));
    return async (change) => {
      await settled();
      seen.length = 0;
      change();
      await settled();
      return [...seen];
    };
  }

  test("an effect that copies a date follows it", async () => {
    const { w } = wrapped({ task: { due: new Date("2030-06-01") } }, { notify: true });
    const after = observe(() => new Date(w.task.due).getUTCFullYear());
    expect(await after(() => w.task.due.setUTCFullYear(2031))).toEqual([2031]);
    expect(await after(() => (w.task.due = new Date("2032-06-01")))).toEqual([2032]);
  });

  test("an effect runs once for each relevant change, and never for another", async () => {
    const { w, host } = wrapped({ font: font() }, { notify: true });
    const after = observe(() => w.font.family);
    expect(await after(() => (w.font.bold = true))).toEqual([]);
    expect(await after(() => (w.font.family = "a"))).toEqual(["a"]);
    expect(await after(() => (host.font = { ...font(), family: "a" }))).toEqual([]);
    expect(await after(() => (host.font = { ...font(), family: "b" }))).toEqual(["b"]);
  });

  test("an effect runs once for a batch, and once for a change to many things that it read", async () => {
    const [a, b] = [wrapped({ list: rows(3) }, { notify: true }).w, wrapped({ n: 0 }).w];
    const after = observe(() => [...a.list.map(({ n }) => n), b.n].join(""));
    expect(await after(() => a.list.reverse())).toEqual(["2100"]);
    expect(await after(() => batch(() => (a.list.pop(), a.list[0].n++, b.n++)))).toEqual(["311"]);
  });

  test("two effects that push each run once", async () => {
    const { w, data } = wrapped({ list: [] }, { notify: true });
    effect(() => void w.list.push(1));
    effect(() => void w.list.push(2));
    await settled();
    w.list.push(3);
    await settled();
    expect(data.list).toEqual([1, 2, 3]);
  });

  test("an effect sees bindings, and only their final results", async () => {
    const source = new Property(1);
    const sign = Property.bound(() => Math.sign(source.value));
    const label = new (defineObject({ name: "Label", properties: { font: { type: types.font } } }))();
    bind(label.font, "bold", () => sign.value > 0);
    const after = observe(() => `${sign.value} ${label.font.bold}`);
    expect(await after(() => (source.value = 2))).toEqual([]);
    expect(await after(() => (source.value = -1))).toEqual(["-1 false"]);
  });

  test("a computed value stays right, also after its last effect has ended", async () => {
    const { w } = wrapped({ font: font() }, { notify: true });
    const size = computed(() => w.font.pixelSize);
    const stop = effect(() => void size());
    await settled();
    stop();
    await settled();
    w.font.pixelSize = 20;
    expect(size()).toBe(20);
    w.font.pixelSize = 30;
    expect(size()).toBe(30);
  });

  test("nothing is tracked after disconnecting", async () => {
    const { w } = wrapped({ n: 0 }, { notify: true });
    const after = observe(() => w.n);
    await settled();
    disconnect();
    expect(await after(() => w.n++)).toEqual([]);
  });

  if (tellsUnobserved) {
    test("the subscription to the host ends after the effect has", async () => {
      const { host } = createHost({ font: font() });
      await (async () => {
        const w = wrap(host, { properties: { font: { notify: "fontChanged" } } });
        const stop = description.effect(() => void w.font.bold);
        await settled();
        stop();
      })();
      await collect();
      expect(host.listenerCount("fontChanged")).toBe(0);
    });
  }

  test("an effect that writes what it read runs again for each later change", async () => {
    const { w } = wrapped({ size: { n: 0 } });
    effect(() => void (w.size.n > 10 && (w.size.n = 10)));
    const seen = [];
    for (const n of [20, 30, 40]) {
      await settled();
      w.size.n = n;
      await settled();
      seen.push(w.size.n);
    }
    expect(seen).toEqual([10, 10, 10]);
  });

  test("an effect that empties a queue in its first run goes on doing so", async () => {
    const { w } = wrapped({ queue: [0] });
    const seen = [];
    effect(() => void (w.queue.length > 0 && seen.push(...w.queue.splice(0))));
    for (const item of [1, 2]) {
      await settled();
      w.queue.push(item);
    }
    await settled();
    expect(seen).toEqual([0, 1, 2]);
  });

  if (survivesErrors) {
    test("an effect that throws leaves the others tracking", async () => {
      const silence = vi.spyOn(console, "error").mockImplementation(() => {});
      onTestFinished(() => silence.mockRestore());
      const { w } = wrapped({ a: 0, b: 0, c: 0 });
      const failure = new Error("failed");
      const seen = [];
      const ignoringFailure = async (action) => {
        try {
          await action();
        } catch (error) {
          expect(error).toBe(failure);
        }
      };
      effect(() => {
        if (w.a === 1) throw failure;
      });
      await settled();
      effect(() => {
        const { b } = w;
        void ignoringFailure(() => (w.a = b));
        seen.push(b + w.c);
      });
      await ignoringFailure(settled);
      for (const name of ["b", "c"]) {
        await ignoringFailure(() => (w[name] = 1));
        await ignoringFailure(settled);
      }
      expect(seen.at(-1)).toBe(2);
    });
  }

  /** Runs a program on some slots, and gives their values and what each viewer shows after each write. */
  async function play({ rules, viewers, writes }, slots) {
    const reader = (read, cached) => (cached ? computed(read) : read);
    const shown = [];
    rules.forEach(({ does, from, cached }, index) => {
      const { get, set } = slots[index];
      if (does === "clamp") {
        const value = reader(get, cached);
        effect(() => void (value() > 5 && set(5)));
      } else if (does === "follow" && from < index) {
        const value = reader(slots[from].get, cached);
        effect(() => void set(Math.min(value(), 5) + 1));
      }
    });
    viewers.forEach(({ when, even, odd, cached }, index) => {
      const view = reader(() => slots[slots[when].get() % 2 === 0 ? even : odd].get(), cached);
      effect(() => void (shown[index] = view()));
    });
    const history = [];
    for (const { to, value } of writes) {
      await settled();
      slots[to].set(value);
      await settled();
      history.push([slots.map(({ get }) => get()), [...shown]]);
    }
    for (const stop of stops.splice(0)) stop();
    return history;
  }

  test.for(Object.keys(stores))("random programs give the same values on %s as on its own state", async (store) => {
    const property = fc.asyncProperty(programs, async (program) => {
      const own = Array.from({ length: SLOTS }, () => signal(0));
      const expected = await play(program, own);
      expect(await play(program, stores[store]())).toEqual(expected);
    });
    await fc.assert(property, runsOf(40, store));
  });
}
