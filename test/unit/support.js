import { EventEmitter } from "node:events";
import { types as nodeTypes } from "node:util";
import { expect } from "vitest";
import { Signal, wrap, WritebackError } from "writeback";

/**
 * A host with an accessor for each key of `initial`. It emits `<name>Changed` as an event, and with `notify` also as a
 * signal, which `wrap` finds by itself. `data` is what it holds, and `gets` and `sets` count the calls.
 */
export function createHost(initial, { copy = structuredClone, notify = false, accept = (value) => value } = {}) {
  const host = new (class Host extends EventEmitter {})();
  const state = { host, data: initial, gets: 0, sets: 0 };
  for (const name of Object.keys(initial)) {
    const signal = new Signal();
    if (notify) Object.defineProperty(host, `${name}Changed`, { value: signal });
    Object.defineProperty(host, name, {
      enumerable: true,
      get: () => (state.gets++, copy(state.data[name])),
      set(value) {
        state.sets++;
        state.data[name] = accept(value, state.data[name]);
        host.emit(`${name}Changed`);
        signal.emit();
      },
    });
  }
  return state;
}

export const same = (value) => value;

/** `createHost`, with a wrapper as `w`. */
export function wrapped(initial, { options, ...behaviour } = {}) {
  const state = createHost(initial, behaviour);
  state.w = wrap(state.host, options);
  return state;
}

export const font = () => ({ family: "Sans", pixelSize: 12, bold: false, italic: false });

export const rows = (count) => Array.from({ length: count }, (_, n) => ({ n }));

/** Expects `action` to throw a WritebackError with `code`, and returns it. */
export function expectCode(action, code) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(WritebackError);
  expect(thrown.code).toBe(code);
  return thrown;
}

export function containsProxy(value) {
  if (nodeTypes.isProxy(value)) return true;
  if (typeof value !== "object" || value === null) return false;
  return (value instanceof Map || value instanceof Set ? [...value] : Object.values(value)).some(containsProxy);
}

export function deepFreeze(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** Lets the current job end, and collects garbage often enough for finalizers to have run. */
export async function collect() {
  for (let round = 0; round < 4; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    globalThis.gc();
  }
}

/** Stands in for native memory. Using or freeing a handle that has been freed throws. */
export function nativeMemory() {
  const live = new Set();
  class Handle {
    #x;
    constructor(x) {
      this.#x = x;
      live.add(this);
    }
    get x() {
      expect(live.has(this)).toBe(true);
      return this.#x;
    }
    set x(x) {
      this.#x = x;
    }
  }
  return { live, Handle, release: (handle) => expect(live.delete(handle)).toBe(true) };
}
