import * as preact from "@preact/signals-core";
import * as vue from "@vue/reactivity";
import * as mobx from "mobx";
import { Property, wrap } from "writeback";
import { ROWS, table } from "./data.js";
import { createHost, isolated } from "./timing.js";

mobx.configure({ enforceActions: "never" });

/** Runs `effect` now, and again whenever what it read changes. */
const propertyEffect = (effect) => Property.bound(effect).onValueChanged(() => {});

const observers = {
  writeback: [(value) => wrap(createHost(value)), propertyEffect],
  Vue: [(value) => vue.reactive({ value }), vue.effect],
  MobX: [(value) => mobx.observable({ value }), mobx.autorun],
};

function observeRows(w, effect, count) {
  const seen = { runs: 0, sum: 0 };
  for (let row = 0; row < count; row++) {
    effect(() => {
      seen.runs++;
      seen.sum = (seen.sum + w.value.rows[row].n) | 0;
    });
  }
  return { step: (i) => void (w.value.rows[i % count].n = i + 1), result: () => seen };
}

const graphs = {
  writeback: {
    source: (value) => new Property(value),
    derive: (binding) => Property.bound(binding),
    listen: (property, listener) => property.subscribe(listener),
  },
  Preact: {
    source: preact.signal,
    derive: preact.computed,
    listen: (signal, listener) => preact.effect(() => listener(signal.value)),
  },
};

/** `build` gives the properties to listen to. */
function graph(title, steps, build) {
  const start = ({ source, derive, listen }, shape) => {
    const head = source(0);
    let sum = 0;
    for (const tail of shape(head, derive)) listen(tail, (value) => void (sum = (sum + value) | 0));
    return { step: (i) => void (head.value = i + 1), result: () => sum };
  };
  const contenders = Object.entries(graphs).map(([name, library]) => [
    name,
    () => isolated(start)(library, isolated(build)),
  ]);
  return { title, peers: ["Preact"], withEffects: true, steps, contenders: Object.fromEntries(contenders) };
}

export const graphRows = [
  {
    title: "Change one of 1,000 observed fields, and run its one effect",
    peers: ["Vue", "MobX"],
    withEffects: true,
    steps: 5000,
    contenders: Object.fromEntries(
      Object.entries(observers).map(([name, [root, effect]]) => [
        name,
        () => isolated(observeRows)(root(table()), effect, ROWS),
      ]),
    ),
  },
  graph("Chain of 100 `Property` bindings", 2000, (head, derive) => {
    let tail = head;
    for (let link = 0; link < 100; link++) {
      const previous = tail;
      tail = derive(() => previous.value + 1);
    }
    return [tail];
  }),
  graph("Diamond, 100 bindings wide", 2000, (head, derive) => {
    const sides = Array.from({ length: 100 }, (_, side) => derive(() => head.value + side));
    return [derive(() => sides.reduce((sum, side) => sum + side.value, 0))];
  }),
  graph("Fan-out to 100 bindings, each with a listener", 2000, (head, derive) =>
    Array.from({ length: 100 }, (_, branch) => derive(() => head.value + branch)),
  ),
];
