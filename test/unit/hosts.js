import { EventEmitter } from "node:events";
import { wrap } from "writeback";

/** Copies on the way in and out, and emits "change" once it has stored. */
export class Host extends EventEmitter {
  #value;
  gets = 0;
  sets = 0;
  constructor(value) {
    super();
    this.#value = value;
  }
  get value() {
    this.gets++;
    return structuredClone(this.#value);
  }
  set value(next) {
    this.sets++;
    this.#value = structuredClone(next);
    this.emit("change");
  }
}

/** `size` is another name for `font.size`. */
export class Label {
  #font = { size: 12, bold: false };
  get font() {
    return { ...this.#font };
  }
  set font(font) {
    this.#font = { ...font };
  }
  get size() {
    return this.#font.size;
  }
  set size(size) {
    this.#font.size = size;
  }
}

export class Vec {
  constructor(x = 0, y = 0) {
    this.x = x;
    this.y = y;
  }
  clone() {
    return new Vec(this.x, this.y);
  }
  scale(by) {
    this.x *= by;
    this.y *= by;
    return this;
  }
}

/** Shares what it holds, and counts its setter calls. */
export const sharing = (held) => ({
  sets: 0,
  get value() {
    return held;
  },
  set value(next) {
    this.sets++;
    held = next;
  },
});

export const notified = (host) => wrap(host, { properties: { value: { notify: "change" } } });

export const rows = (...ids) => ids.map((id) => ({ id }));

/** What `run` warns of, up to the next turn of the event loop. */
export async function warningsOf(run) {
  const [warnings, warn] = [[], console.warn];
  console.warn = (text) => warnings.push(String(text));
  try {
    await run();
    await new Promise((resolve) => setTimeout(resolve));
  } finally {
    console.warn = warn;
  }
  return warnings.join("\n");
}

/** Has a pair of methods that copy both ways. It clamps x to 100, and emits "change" unless it is told to be quiet. */
export class Sprite extends EventEmitter {
  #at = { x: 0, y: 0 };
  gets = 0;
  sets = 0;
  getAt(target = {}) {
    this.gets++;
    return Object.assign(target, this.#at);
  }
  setAt({ x, y }, isQuiet) {
    this.sets++;
    this.#at = { x: Math.min(x, 100), y };
    if (!isQuiet) this.emit("change");
  }
  getBounds() {
    return { width: 1 };
  }
}
