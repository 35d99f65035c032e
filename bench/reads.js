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
  floor: (value) => bareProxies({ value }),
};

const each = (data, start) =>
  Object.fromEntries(Object.entries(roots).map(([name, root]) => [name, () => isolated(start)(root(data()))]));

const peers = ["Vue", "MobX", "valtio"];

export const reads = [
  {
    title: "Clean read of `w.value.text.font.size`",
    target: 1.25,
    peers,
    steps: 10_000,
    contenders: each(nested, (w) => {
      let sum = 0;
      return { step: () => void (sum = (sum + w.value.text.font.size) | 0), result: () => sum };
    }),
  },
  {
    title: "`forEach` over 1,000 rows, reading a field",
    target: 1,
    peers,
    steps: 10,
    contenders: each(table, (w) => {
      let sum = 0;
      return { step: () => w.value.rows.forEach((row) => void (sum = (sum + row.id) | 0)), result: () => sum };
    }),
  },
];
