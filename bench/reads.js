import { reactive } from "@vue/reactivity";
import { observable } from "mobx";
import { proxy } from "valtio/vanilla";
import { wrap } from "writeback";
import { nested, table } from "./data.js";
import { createHost, isolated } from "./timing.js";

/** The least that a Proxy with a `get` trap can cost: each trap only returns a child that was made beforehand. */
function bareProxies(value) {
  if (typeof value !== "object") return value;
  const entries = Object.entries(value).map(([key, part]) => [key, bareProxies(part)]);
  if (Array.isArray(value)) return entries.map(([, part]) => part);
  return new Proxy(Object.fromEntries(entries), bareHandler);
}

const bareHandler = { get: (target, key) => target[key] };

const roots = {
  writeback: (value) => wrap(createHost(value)),
  Vue: (value) => reactive({ value }),
  MobX: (value) => observable({ value }),
  valtio: (value) => proxy({ value }),
  "a bare Proxy": (value) => bareProxies({ value }),
};

const each = (data, start) =>
  Object.fromEntries(Object.entries(roots).map(([name, root]) => [name, () => isolated(start)(root(data()))]));

const peers = ["Vue", "MobX", "valtio"];
const floor = "a bare Proxy";

const scan = (title, start) => ({ title, peers, floor, steps: 150, contenders: each(table, start) });

const cleanRead = {
  peers,
  floor,
  steps: 100_000,
  contenders: each(nested, (w) => {
    let sum = 0;
    return { step: () => void (sum = (sum + w.value.text.font.size) | 0), result: () => sum };
  }),
};

export const reads = [
  { ...cleanRead, title: "Clean read of `w.value.text.font.size`" },
  { ...cleanRead, title: "The same, while other data is observed", withEffects: true },
  scan("`forEach` over 1,000 rows", (w) => {
    let sum = 0;
    return { step: () => w.value.rows.forEach((row) => void (sum = (sum + row.id) | 0)), result: () => sum };
  }),
  scan("`for…of` over 1,000 rows", (w) => {
    let sum = 0;
    const step = () => {
      for (const row of w.value.rows) sum = (sum + row.id) | 0;
    };
    return { step, result: () => sum };
  }),
  scan("`find` the last of 1,000 rows", (w) => {
    let label;
    return { step: () => void (label = w.value.rows.find((row) => row.id === 999).label), result: () => label };
  }),
  scan("`reduce` over 1,000 rows", (w) => {
    let sum;
    return { step: () => void (sum = w.value.rows.reduce((total, row) => total + row.id, 0)), result: () => sum };
  }),
];
