// Run with --expose-gc.
import { reactive } from "@vue/reactivity";
import { createDraft, setAutoFreeze } from "immer";
import { observable } from "mobx";
import { create } from "mutative";
import { proxy } from "valtio/vanilla";
import { wrap } from "writeback";
import { nested, table } from "./data.js";
import { createHost, printTable } from "./timing.js";

setAutoFreeze(false);

async function heap() {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

const COUNT = 100_000;
const roots = {
  writeback: (value) => wrap(createHost(value)).value,
  immer: createDraft,
  mutative: (value) => create(value)[0],
  Vue: reactive,
  MobX: observable,
  valtio: proxy,
};

/** What it costs to hold a live reference to each row, beyond the rows themselves. */
async function bytesEach(root) {
  const live = { data: table(COUNT), held: Array.from({ length: COUNT }) };
  const before = await heap();
  live.rows = root(live.data).rows;
  for (let index = 0; index < COUNT; index++) live.held[index] = live.rows[index];
  const after = await heap();
  return Math.round((after - before) / live.held.length);
}

const bytes = [];
for (const root of Object.values(roots)) bytes.push(await bytesEach(root));
printTable(["", ...Object.keys(roots)], [["Bytes for each live reference", ...bytes]]);

const w = wrap(createHost(nested()));
const heaps = [];
for (let million = 0; million < 3; million++) {
  for (let edit = 0; edit < 1e6; edit++) w.value.text.font.size = edit;
  heaps.push(await heap());
}
const change = (million) => `${((heaps[million] - heaps[million - 1]) / 1000).toFixed(1)} kB`;
printTable(["", "Second million edits", "Third million"], [["Change in the heap", change(1), change(2)]]);
