import { EventEmitter } from "node:events";
import { wrap } from "writeback";
import { createHistory } from "writeback/history";

/** Gives `target` the data of `source`, and keeps every object of it that it can. */
function overwrite(target, source) {
  const isSameSort = (a, b) => [Object, Array].some((sort) => a?.constructor === sort && b?.constructor === sort);
  if (!isSameSort(target, source)) return source;
  const old = { ...target };
  for (const key of Object.keys(target)) delete target[key];
  if (Array.isArray(target)) target.length = source.length;
  for (const key of Object.keys(source)) target[key] = overwrite(old[key], source[key]);
  return target;
}

/** What a host gives of its value, and what it keeps of a new one. */
export const HABITS = {
  copies: { give: structuredClone, keep: (next) => structuredClone(next) },
  shares: { give: (held) => held, keep: (next) => next },
  "edits in place": { give: (held) => held, keep: (next, held) => overwrite(held, structuredClone(next)) },
};

/** `admit` may alter a value or throw, and `edit` is another writer, who edits in place. */
export class Store extends EventEmitter {
  #held;
  #habit;
  sets = 0;
  admit = (next) => next;
  constructor(value, habit = "copies") {
    super();
    this.#held = value;
    this.#habit = HABITS[habit];
  }
  get value() {
    const { give } = this.#habit;
    return give(this.#held);
  }
  set value(next) {
    this.sets++;
    this.#held = this.#habit.keep(this.admit(next), this.#held);
    this.emit("change");
  }
  edit(change) {
    change(this.#held);
    this.emit("change");
  }
}

/** A store, the reference to its value, and a history of that. */
export function open(initial, { habit, notify = "change", type, ...options } = {}) {
  const store = new Store(initial, habit);
  const { value } = wrap(store, { properties: { value: { notify, ...(type && { type }) } } });
  return { store, value, history: createHistory(value, options) };
}

export const tasks = (...ids) => ids.map((id) => ({ id, done: false }));

/** Undoes every step, and gives how many there were. */
export function countSteps(history) {
  let count = 0;
  for (; history.canUndo; count++) history.undo();
  return count;
}
