import type { ReferenceObject } from "../../reference/reference-object.js";
import { afterJob } from "../../reference/support/job.js";

/** What a step of a loop gives when there is nothing left. */
export const END: unique symbol = Symbol("end");

const ITERATOR_PROTOTYPE: object = /* @__PURE__ */ Object.getPrototypeOf(
  /* @__PURE__ */ Object.getPrototypeOf(/* @__PURE__ */ [].values()),
);

/** The loops that hold a read. They let go of it when the job ends, since one that is abandoned gives no sign. */
const running = new Set<Loop>();
let isStopScheduled = false;

function stopAll(): void {
  isStopScheduled = false;
  for (const loop of running) loop.return();
}

/**
 * An iterator over a reference. From its first step that reference and its parts work from one read, until the loop
 * ends, the job ends or host code runs.
 */
export class Loop implements IterableIterator<unknown> {
  #isRunning = false;
  #isDone = false;
  readonly #node: ReferenceObject;
  readonly #tag: string;
  readonly #step: () => unknown;

  constructor(node: ReferenceObject, tag: string, step: () => unknown) {
    this.#node = node;
    this.#tag = tag;
    this.#step = step;
  }

  next(): IteratorResult<unknown> {
    if (this.#isDone) return { value: undefined, done: true };
    if (!this.#isRunning) this.#start();
    const value = this.#takeStep();
    if (value !== END) return { value, done: false };
    this.#isDone = true;
    return this.return();
  }

  /** The loop has been left. As with a native iterator, another loop can go on from here. */
  return(): IteratorResult<unknown> {
    if (this.#isRunning) this.#node.loops--;
    this.#isRunning = false;
    running.delete(this);
    return { value: undefined, done: true };
  }

  /** A loop whose iterator throws is over, but does not call `return`. */
  #takeStep(): unknown {
    try {
      return this.#step();
    } catch (error) {
      this.return();
      throw error;
    }
  }

  #start(): void {
    this.#node.current();
    this.#node.loops++;
    this.#isRunning = true;
    running.add(this);
    if (!isStopScheduled) afterJob(stopAll);
    isStopScheduled = true;
  }

  [Symbol.iterator](): this {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return this.#tag;
  }

  static {
    // Gives it `map`, `take` and the other iterator helpers, where the engine has them.
    Object.setPrototypeOf(this.prototype, ITERATOR_PROTOTYPE);
  }
}
