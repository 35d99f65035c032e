import type { ReferenceObject } from "../../reference/reference-object.js";
import { afterJob } from "../../reference/support/job.js";

/** What a step of a loop gives when there is nothing left. */
export const END: unique symbol = Symbol("end");

const ITERATOR_PROTOTYPE: object = /* @__PURE__ */ Object.getPrototypeOf(
  /* @__PURE__ */ Object.getPrototypeOf(/* @__PURE__ */ [].values()),
);

/** The iterators that have taken a step in this job. They let go of their read when it ends. */
const stepped = new Set<Loop>();
let isStopScheduled = false;

function stopAll(): void {
  isStopScheduled = false;
  for (const loop of stepped) loop.return();
}

/**
 * An iterator over a reference. While one of the language's loops drives it, that reference and its parts work from one
 * read, until the loop ends, the job ends or host code runs.
 *
 * Only such a loop is sure to call `return` when it is left. An iterator that is stepped by hand may be left open with
 * no sign, so it holds no read. The two differ in that a loop looks `next` up once, and calls it for every step.
 */
export class Loop implements IterableIterator<unknown> {
  #holdsRead = false;
  #isDone = false;
  /** The `next` that took the last step, if that was in this job. */
  #lastCaller: object | undefined = undefined;
  readonly #node: ReferenceObject;
  readonly #tag: string;
  readonly #step: () => unknown;

  constructor(node: ReferenceObject, tag: string, step: () => unknown) {
    this.#node = node;
    this.#tag = tag;
    this.#step = step;
  }

  get next(): () => IteratorResult<unknown> {
    const next = (): IteratorResult<unknown> => {
      if (this.#isDone) return { value: undefined, done: true };
      if (next !== this.#lastCaller) this.#begin(next);
      else if (!this.#holdsRead) this.#holdRead();
      return this.#takeStep();
    };
    return next;
  }

  /** The loop has been left. As with a native iterator, another loop can go on from here. */
  return(): IteratorResult<unknown> {
    if (this.#holdsRead) this.#node.loops--;
    this.#holdsRead = false;
    this.#lastCaller = undefined;
    stepped.delete(this);
    return { value: undefined, done: true };
  }

  #begin(caller: object): void {
    this.return();
    this.#lastCaller = caller;
    stepped.add(this);
    if (!isStopScheduled) afterJob(stopAll);
    isStopScheduled = true;
  }

  #holdRead(): void {
    this.#node.loops++;
    this.#holdsRead = true;
  }

  #takeStep(): IteratorResult<unknown> {
    try {
      const value = this.#holdsRead ? this.#step() : this.#stepOnNewRead();
      if (value !== END) return { value, done: false };
    } catch (error) {
      // A loop whose iterator throws is over, but does not call `return`.
      this.return();
      throw error;
    }
    this.#isDone = true;
    return this.return();
  }

  #stepOnNewRead(): unknown {
    this.#node.current();
    return this.#node.root.onLastRead(this.#step);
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
