import { createFinalizer } from "../../../reference/support/weak.js";
import { InstanceSet, isFreed } from "../../native/handles.js";
import type { Handles } from "./codec.js";

const collected = /* @__PURE__ */ createFinalizer<OwnedHandles>((owned) => owned.free());

/** The forms that the library has to free for one property: those that `encode` or a copying getter has made. */
export class OwnedHandles {
  private readonly owned: Handles = new Map();

  /** Whatever is left is freed when `owner` is collected. */
  constructor(owner: object) {
    collected.register(owner, this);
  }

  isEmpty(): boolean {
    return this.owned.size === 0;
  }

  add(handles: Handles): void {
    for (const [handle, release] of handles) this.owned.set(handle, release);
  }

  /** Takes what two calls of the getter gave. What both have is the host's, even if `encode` made it. */
  addReads(first: Handles, second: Handles): void {
    const inSecond = setOf(second.keys());
    const shared = setOf([...first.keys()].filter((handle) => inSecond.has(handle as object)));
    this.add(first);
    this.add(second);
    for (const handle of this.owned.keys()) {
      if (shared.has(handle as object)) this.owned.delete(handle);
    }
  }

  free(keep?: Handles): void {
    for (const [handle, release] of this.owned) {
      if (keep?.has(handle)) continue;
      this.owned.delete(handle);
      // A setter that takes its argument by value has freed it already.
      if (!isFreed(handle as object)) release(handle);
    }
  }
}

/** A form may be a bare address, which counts as an instance that has none. */
function setOf(handles: Iterable<unknown>): InstanceSet {
  return new InstanceSet(handles as Iterable<object>);
}
