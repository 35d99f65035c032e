import { WATCH } from "../../objectwrapper/notify/own-notifiers.js";
import { guardAssignments } from "../../reference/diagnostics/assignment-guard.js";
import { assertFunction, fail, failTakes } from "../../reference/diagnostics/errors.js";
import { formatPlace } from "../../reference/diagnostics/format.js";
import { nearestName } from "../../reference/diagnostics/suggest.js";
import { withUsage } from "../../reference/diagnostics/usage.js";
import { untracked } from "../../reference/observer.js";
import { plainCopy, readProperty } from "../../reference/proxy.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { INSPECT, VUE_SKIP } from "../../reference/support/brand.js";
import { isFunction, isObject, isPrimitive } from "../../reference/support/guards.js";
import { createFinalizer, type Weak, weakly } from "../../reference/support/weak.js";
import type { Type } from "../../reference/type.js";
import { assignWhole } from "../../reference/values/assignment.js";
import { writing } from "../../reference/write/writing.js";
import { assertOptions } from "../../valuetype/types/options.js";
import type { Disposer } from "../disposer.js";
import { Cell } from "../graph/cell.js";
import { engines } from "../graph/engine.js";
import { current } from "../graph/graph.js";
import { report, UNNAMED } from "../graph/report.js";
import { settle } from "../graph/scheduler.js";
import { startTracking } from "../tracking/tracking.js";
import { connectAsNotify } from "./as-notify.js";
import { bindCell, CellRoot } from "./cell-root.js";
import { ChangeSignal, type Subject, subjectOfCell } from "./change-signal.js";

const PROPERTY = /* @__PURE__ */ withUsage("Property", "new Property(value, { name, type })");
const PROPERTY_BOUND = /* @__PURE__ */ withUsage("Property.bound()", "Property.bound(() => other.value)");
export const SET_BINDING = /* @__PURE__ */ withUsage("setBinding()", "setBinding(() => other.value)");

/** The options of a `Property`. */
export interface BindableOptions<T> {
  /** Names the property in errors. */
  readonly name?: string;
  /** Converts what is assigned, and what a binding gives. */
  readonly type?: Type<T>;
  /** Gets what an observed binding or a listener throws. `console.error` by default. */
  readonly onError?: (error: unknown) => void;
}

/** What a binding has read holds on to its cell. That must end once the property is gone and unobserved. */
const dropped = /* @__PURE__ */ createFinalizer<Weak<Cell>>((ref) => {
  const cell = ref.deref();
  if (cell?.subs === undefined) cell?.unwatched();
});

function assertListener(listener: unknown, method: string): void {
  if (isFunction(listener)) return;
  failTakes([PROPERTY, method], "a function", listener, ` Call it as ${method}((value) => { … }).`);
}

/** `size.width = 3` and `size.vaule = 3` would only add a field. Any other name may be a field that is meant. */
function warnOfStrayField(name: string, property: object, cell: Cell): void {
  const isPartOfValue = isObject(cell.value) && Object.hasOwn(cell.value, name);
  if (!isPartOfValue && nearestName(name, ["value"]) === undefined) return;
  // A subclass has fields of its own.
  if (property.constructor !== Property) return;
  const meant = isPartOfValue ? `value.${name}` : "value";
  console.warn(
    `Assigning "${name}" adds a field to ${formatPlace(cell.place)}, and leaves its value. Assign .${meant} instead.`,
  );
}

let unnamedCount = 0;

function nextName(): string {
  unnamedCount++;
  return UNNAMED + unnamedCount;
}

/**
 * A value that can be bound to a function of other values, and observed. Nested changes to it write back.
 *
 * @example
 * const width = new Property(3);
 * const area = Property.bound(() => width.value ** 2);
 * area.onValueChanged((value) => console.log(value));
 * width.value = 4; // 16
 */
export class Property<T> {
  readonly #cell: Cell;
  readonly #onError: BindableOptions<T>["onError"];
  /** Made when a reference is first needed. A property that holds only primitives has none. */
  #root: HostRoot | undefined = undefined;
  #signal: ChangeSignal<T> | undefined = undefined;
  #isRegistered = false;

  static {
    guardAssignments(this.prototype, (name, property) => {
      if (#cell in property) warnOfStrayField(name, property, property.#cell);
    });
  }

  constructor(value: T, options?: BindableOptions<T>) {
    if (options !== undefined) assertOptions(options, ["name", "type"], PROPERTY, ["onError"]);
    startTracking();
    const cell = new Cell(undefined, [options?.name ?? nextName()], options?.type);
    cell.value = value === undefined ? cell.type?.create() : cell.admit(value);
    this.#cell = cell;
    this.#onError = options?.onError;
  }

  /** Makes a property with a binding. */
  static bound<T>(binding: () => T, options?: BindableOptions<T>): Property<T> {
    if (binding !== undefined) assertFunction(binding, PROPERTY_BOUND);
    const property = new Property(undefined as T, options);
    property.setBinding(binding);
    return property;
  }

  /** Reading it makes the running binding depend on it. Assigning it removes its own binding. */
  get value(): T {
    const cell = this.#cell;
    cell.refresh();
    const { value } = cell;
    // Of an object, the reader depends only on the parts that it goes on to read. Engines, too, track through the
    // chain.
    const needsChain = isObject(value) || cell.failure !== undefined || this.#root !== undefined || engines.length > 0;
    if (needsChain) return readProperty(this.chain()) as T;
    if (current.reader !== undefined) cell.addReader(current.reader);
    return value as T;
  }

  set value(source: T) {
    const cell = this.#cell;
    if (this.#root !== undefined || !isPrimitive(source)) {
      assignWhole(this.chain(), source);
    } else {
      cell.write(cell.type === undefined ? source : cell.admit(source));
      settle();
    }
  }

  /** The function that gives the value, if there is one. */
  get binding(): (() => T) | undefined {
    // A write that is waiting may end the binding.
    this.#root?.deliverNow();
    return this.#cell.binding as (() => T) | undefined;
  }

  /** @internal */
  set binding(_binding: (() => T) | undefined) {
    fail("READ_ONLY", [...this.#cell.place, "binding"], "cannot be assigned. Call setBinding(fn).");
  }

  get hasBinding(): boolean {
    return this.binding !== undefined;
  }

  /** Binds the property, and returns the binding that it had. Nothing runs until the value is read or observed. */
  setBinding(binding: (() => T) | undefined): (() => T) | undefined {
    if (binding === undefined) return this.takeBinding();
    assertFunction(binding, SET_BINDING);
    const previous = this.binding;
    if (!this.#isRegistered) dropped.register(this, weakly(this.#cell));
    this.#isRegistered = true;
    writing(() => bindCell(this.#cell, this.#root, binding));
    return previous;
  }

  /** Removes the binding and returns it. The property keeps its last value. */
  takeBinding(): (() => T) | undefined {
    const previous = this.binding;
    writing(() => this.#cell.freeze());
    return previous;
  }

  /** Calls `listener` after each change. */
  onValueChanged(listener: (value: T) => unknown): Disposer {
    assertListener(listener, "onValueChanged");
    this.#signal ??= new ChangeSignal(this.subject(), this.#onError);
    return this.#signal.connect(listener);
  }

  /** The same as `onValueChanged`, under Qt's other name for it. */
  addNotifier(listener: (value: T) => unknown): Disposer {
    assertListener(listener, "addNotifier");
    return this.onValueChanged(listener);
  }

  /** Calls `listener` now, and after each change. */
  subscribe(listener: (value: T) => unknown): Disposer {
    assertListener(listener, "subscribe");
    const stop = this.onValueChanged(listener);
    try {
      // A binding that has failed was reported just now.
      if (this.#cell.failure === undefined) untracked(() => listener(this.value));
    } catch (error) {
      report(error, this.#onError);
    }
    return stop;
  }

  /** @internal */
  protected subject(): Subject<T> {
    return subjectOfCell(this.#cell, () => this.value);
  }

  /**
   * Serves as the NOTIFY of a host.
   * @internal
   */
  [WATCH](changed: () => void): Disposer {
    return connectAsNotify(this.chain(), this.subject().watch, changed);
  }

  /** @internal */
  get [VUE_SKIP](): boolean {
    return true;
  }

  /** @internal */
  [INSPECT](depth: number, options: object, inspect: (value: unknown, options: object) => string): string {
    const show = (value: unknown): string => inspect(value, { ...options, depth });
    try {
      return `Property { value: ${show(untracked(() => plainCopy.call(this.value)))} }`;
    } catch (error) {
      return `Property { error: ${show(String(error))} }`;
    }
  }

  /** @internal */
  chain(): HostRoot {
    const cell = this.#cell;
    this.#root ??= new CellRoot(cell, { host: cell, set: (value) => cell.write(value) });
    return this.#root;
  }
}
