import { describeReference, detach, equals, isReference } from "writeback";

const isCopy = (value) => isReference(value) && !describeReference(value).isAttached;
const propertyOf = (reference) => describeReference(reference).path[0];

/** Finds the writes of one line that went to a copy, which was not then given to the setter. */
export class LostWrites {
  /** What each copy that the line can reach held at first. Only copies are read, so no getter is called. */
  #before = new Map();
  /** The copies that were assigned to. An assignment is lost even if it gave the value that was there. */
  #assigned = new Set();

  watch(value) {
    if (isCopy(value) && !this.#before.has(value)) this.#before.set(value, detach(value));
    return value;
  }

  /** Stands for `object` before a dot or in a scope, and sees what is read from it and assigned to it. */
  spyOn(object) {
    return new Proxy(Object.create(null), {
      has: (_, key) => key in object,
      deleteProperty: (_, key) => delete object[key],
      get: (_, key) => {
        const part = this.watch(object[key]);
        return typeof part === "function" ? part.bind(object) : part;
      },
      set: (_, key, value) => {
        object[key] = value;
        if (isCopy(object)) this.#assigned.add(object);
        return true;
      },
    });
  }

  /** The setter of `name` has been called, so the edits to its copies up to now may have been handed to it. */
  forgive(name) {
    for (const copy of this.#assigned) if (propertyOf(copy) === name) this.#assigned.delete(copy);
    for (const copy of this.#before.keys()) if (propertyOf(copy) === name) this.#before.set(copy, detach(copy));
  }

  /** The names of the properties that missed a write. */
  properties() {
    const changed = [...this.#before.keys()].filter((copy) => !equals(copy, this.#before.get(copy)));
    return new Set([...this.#assigned, ...changed].map(propertyOf));
  }
}
