import { bindableOf } from "../../objectwrapper/notify/notify.js";
import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import { assertFunction, fail, failNeedsWrapper } from "../../reference/diagnostics/errors.js";
import { formatPlace } from "../../reference/diagnostics/format.js";
import { usageOf, withUsage } from "../../reference/diagnostics/usage.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import type { Name } from "../../reference/support/guards.js";
import { writing } from "../../reference/write/writing.js";
import { cellOf } from "../tracking/watcher.js";
import { bindProperty, knownName } from "./bind.js";
import { type Subject, subjectOfChain } from "./change-signal.js";
import { Property, SET_BINDING } from "./property.js";
import { WriterIndex } from "./writer-index.js";

const BINDABLE = /* @__PURE__ */ withUsage("bindable()", 'bindable(wrapper, "name")');

/** A `Property` that stores nothing, and stands for one property of a wrapper. */
class PropertyOfWrapper<T> extends Property<T> {
  readonly #wrapper: Wrapper;
  readonly #name: Name;

  constructor(wrapper: Wrapper, name: Name) {
    super(undefined as T, { name: formatPlace([wrapper.label, name]) });
    this.#wrapper = wrapper;
    this.#name = name;
  }

  override chain(): HostRoot {
    return this.#wrapper.root(this.#name);
  }

  override get value(): T {
    return this.#wrapper.get(this.#name) as T;
  }

  override set value(source: T) {
    this.#wrapper.set(this.#name, source);
  }

  override get binding(): (() => T) | undefined {
    const root = this.chain();
    // A write that is waiting may end the binding.
    root.deliverNow();
    const owner = cellOf(root) ?? WriterIndex.ifAny(root)?.onWhole()[0];
    return owner?.binding as (() => T) | undefined;
  }

  override setBinding(binding: (() => T) | undefined): (() => T) | undefined {
    if (binding === undefined) return this.takeBinding();
    assertFunction(binding, SET_BINDING);
    const previous = this.binding;
    bindProperty(this.#wrapper, this.#name, binding);
    return previous;
  }

  override takeBinding(): (() => T) | undefined {
    const previous = this.binding;
    if (previous === undefined) return undefined;
    const root = this.chain();
    root.assertWritable(root);
    writing(() => cellOf(root)?.freeze());
    for (const writer of WriterIndex.ifAny(root)?.onWhole() ?? []) writer.stop();
    return previous;
  }

  protected override subject(): Subject<T> {
    return subjectOfChain(this.chain().place(), () => this.value);
  }
}

/**
 * A `Property` that stands for one property of a defined object or a wrapper. If the host has a method
 * `bindable<Name>()`, it is the one that this gives.
 *
 * @example
 * bindable(label, "text").setBinding(() => `${list.items.length} items`);
 * bindable(label, "text").hasBinding; // true
 */
export function bindable<T extends object, Key extends keyof T>(target: T, name: Key): Property<T[Key]>;
export function bindable(target: object, name: PropertyKey): unknown {
  const wrapper = wrapperOf(target) ?? failNeedsWrapper(BINDABLE, "a defined object or a wrapper", target);
  if (name === undefined) {
    fail("UNKNOWN_PROPERTY", [BINDABLE], `needs the name of a property.${usageOf(BINDABLE)}`);
  }
  const key = knownName(wrapper, name);
  // The method of a defined object is likely to call this function in turn.
  const asksHost = typeof key === "string" && wrapper.host !== wrapper.proxy;
  const hostsOwn = asksHost ? bindableOf(wrapper.host, key) : undefined;
  return hostsOwn ?? new PropertyOfWrapper(wrapper, key);
}
