import * as mobx from "mobx";
import { wrap } from "writeback";
import { nested } from "./data.js";
import { createHost } from "./timing.js";

function counters(open) {
  class Counter {
    count = 0;
    label = "Clicks";
    add(by) {
      this.count += by;
    }
  }
  const counter = new Counter();
  const state = open(counter);
  return { step: (i) => state.value.add(i), result: () => counter.count };
}

function shortLived(open) {
  let size;
  const step = (i) => {
    const state = open({ value: nested() });
    state.value.text.font.size = i;
    size = state.value.text.font.size;
  };
  return { step, result: () => size };
}

export const instanceRows = [
  {
    title: "A method call on a small shared instance",
    peers: ["MobX"],
    steps: 2000,
    contenders: {
      writeback: () => counters((counter) => wrap(createHost(counter))),
      MobX: () => counters((counter) => mobx.observable({ value: mobx.makeAutoObservable(counter) })),
    },
  },
  {
    title: "Wrapping a new host, and one write to it",
    peers: ["MobX"],
    steps: 5000,
    leavesGarbage: true,
    contenders: { writeback: () => shortLived(wrap), MobX: () => shortLived(mobx.observable) },
  },
];
