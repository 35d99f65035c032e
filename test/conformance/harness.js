import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { sequenceOf, types, wrap } from "writeback";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const initial = JSON.parse(read("initial.json"));
const asJson = (value) => JSON.parse(JSON.stringify(value ?? null));

export const programs = read("qt.jsonl").trim().split("\n").map(JSON.parse);

const properties = {
  font: { type: types.font },
  box: { type: types.rect },
  pos: { type: types.point },
  when: { type: types.date },
  ints: { type: sequenceOf(types.int) },
  names: { type: sequenceOf(types.string) },
  flags: { type: sequenceOf(types.bool) },
  boxes: { type: sequenceOf(types.rect) },
};

/** A host that copies on the way in and out, as a QObject does. */
function createHost(state, notifies) {
  const host = {};
  for (const name of Object.keys(state)) {
    const listeners = new Set();
    let value = name === "when" ? new Date(state[name]) : state[name];
    Object.defineProperty(host, name, {
      enumerable: true,
      get: () => structuredClone(value),
      set(next) {
        value = structuredClone(next);
        for (const listener of listeners) listener();
      },
    });
    if (notifies) host[`${name}Changed`] = { connect: (f) => listeners.add(f), disconnect: (f) => listeners.delete(f) };
  }
  return host;
}

/** Calls `run(a, b, out)` on new hosts, and gives what happened in the form that was recorded. */
export function observe(semantics, notifies, run) {
  const hosts = { a: createHost(initial.a, notifies), b: createHost(initial.b, notifies) };
  const options = { semantics, properties, onWarning() {} };
  const out = [];
  run(wrap(hosts.a, options), wrap(hosts.b, options), (value) => out.push(asJson(value)));
  const changed = {};
  for (const [id, host] of Object.entries(hosts)) {
    for (const name of Object.keys(properties)) {
      if (!isDeepStrictEqual(asJson(host[name]), initial[id][name])) changed[`${id}.${name}`] = asJson(host[name]);
    }
  }
  return { out, changed };
}
