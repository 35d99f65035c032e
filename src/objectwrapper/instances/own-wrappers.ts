import { isSameInstance } from "../../valuetype/native/handles.js";
import type { Anchored } from "./instance-wrapper.js";

/** Several getters may give one scratch object, so a property has wrappers of its own for what may be one. */
export class OwnWrappers {
  private readonly byInstance = new WeakMap<object, Anchored>();
  private last: Anchored | undefined = undefined;

  find(instance: object): Anchored | undefined {
    // A view is a new handle to the same address at each read.
    return isSameInstance(this.last?.host, instance) ? this.last : this.byInstance.get(instance);
  }

  add(wrapper: Anchored): void {
    this.byInstance.set(wrapper.host, wrapper);
    this.last = wrapper;
  }
}
