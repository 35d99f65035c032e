import * as preact from "@preact/signals-core";
import * as vue from "@vue/reactivity";
import * as mobx from "mobx";
import { Signal as Tc39 } from "signal-polyfill";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { batch, bind, connectEngine, defineObject, Property, types, wrap } from "writeback";
import { engine as mobxEngine } from "writeback/mobx";
import { engine as preactEngine } from "writeback/preact";
import { engine as tc39Engine } from "writeback/tc39";
import { engine as vueEngine } from "writeback/vue";
import { collect, createHost, expectCode, font, rows, wrapped } from "../unit/support.js";

/** The proposal leaves effects to its users. This one runs in a microtask, as the proposal suggests. */
function tc39Effect(run) {
  const computed = new Tc39.Computed(run);
  const watcher = new Tc39.subtle.Watcher(() =>
    queueMicrotask(() => (watcher.getPending().forEach((it) => it.get()), watcher.watch())),
  );
  watcher.watch(computed);
  computed.get();
  return () => watcher.unwatch(computed);
}

const suites = [
  { name: "Preact", engine: preactEngine, effect: preact.effect, computed: (fn) => valueOf(preact.computed(fn)) },
  {
    name: "Vue",
    engine: vueEngine,
    effect: (run) => {
      const runner = vue.effect(run);
      return () => vue.stop(runner);
    },
    computed: (fn) => valueOf(vue.computed(fn)),
  },
  { name: "MobX", engine: mobxEngine, effect: mobx.autorun, computed: (fn) => getOf(mobx.computed(fn)) },
  { name: "TC39", engine: tc39Engine, effect: tc39Effect, computed: (fn) => getOf(new Tc39.Computed(fn)) },
];

const valueOf = (box) => () => box.value;
const getOf = (box) => () => box.get();
const settled = () => new Promise((resolve) => setTimeout(resolve));

describe.for(suites)("$name", ({ name, engine, effect, computed }) => {
  let disconnect;
  beforeEach(() => void (disconnect = connectEngine(engine)));
  afterEach(() => disconnect());

  /** Starts an effect, and gives a function that makes a change and says what the effect then saw. */
  function observe(read) {
    const seen = [];
    effect(() => void seen.push(read()));
    return async (change) => {
      seen.length = 0;
      change();
      await settled();
      return [...seen];
    };
  }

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
    effect(() => void size())();
    await settled();
    w.font.pixelSize = 20;
    expect(size()).toBe(20);
    w.font.pixelSize = 30;
    expect(size()).toBe(30);
  });

  test("nothing is tracked after disconnecting", async () => {
    const { w } = wrapped({ n: 0 }, { notify: true });
    const after = observe(() => w.n);
    disconnect();
    expect(await after(() => w.n++)).toEqual([]);
  });

  // Vue does not tell when a ref loses its last reader.
  test.runIf(name !== "Vue")("the subscription to the host ends after the effect has", async () => {
    const { host } = createHost({ font: font() });
    (() => {
      const w = wrap(host, { properties: { font: { notify: "fontChanged" } } });
      effect(() => void w.font.bold)();
    })();
    await collect();
    expect(host.listenerCount("fontChanged")).toBe(0);
  });
});

test.for([
  ["a Preact signal", preact.signal, preact.effect],
  ["a Vue shallowRef", vue.shallowRef, vue.effect],
])("a nested write through a wrapper sets %s once", ([, create, effect]) => {
  const box = create({ x: 0 });
  const run = vi.fn(() => void box.value.x);
  effect(run);
  wrap(box).value.x = 1;
  expect([box.value, run.mock.calls.length]).toEqual([{ x: 1 }, 2]);
});

test("an engine without the three functions is refused", () => {
  expectCode(() => connectEngine({ createAtom() {} }), "TYPE_MISMATCH");
});
