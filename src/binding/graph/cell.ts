import type { Place } from "../../reference/diagnostics/format.js";
import { isPrimitive } from "../../reference/support/guards.js";
import type { Type } from "../../reference/type.js";
import { unchanged } from "../../reference/values/compare.js";
import { currentBatch } from "../../reference/write/waiting.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { convertedCopy } from "../../valuetype/types/conversion.js";
import { engines, hiddenFromEngines } from "./engine.js";
import {
  beginRun,
  current,
  DIRTY,
  endRun,
  GraphNode,
  link,
  markChanged,
  markPending,
  MUTABLE,
  PENDING,
  pull,
  RUNNING,
  running,
  unlinkAll,
} from "./graph.js";
import { failBindingLoop } from "./report.js";
import { compareNow, comparisons, settle } from "./scheduler.js";

/** The storage of a bindable property: a plain value that is never edited in place, and perhaps its binding. */
export class Cell extends GraphNode {
  binding: (() => unknown) | undefined = undefined;
  /** Counts the calls of `bind`, which tells two bindings to the same function apart. */
  bindCount = 0;
  /** What the last run of the binding threw. */
  failure: { error: unknown } | undefined = undefined;
  /** While a cell with no binding is dirty: the value that its readers know. A batch may yet put that back. */
  private knownValue: unknown = undefined;
  /** Changes when the binding does. Only the other members of a loop depend on it. */
  private rebound: GraphNode | undefined = undefined;

  /** `validate` sees each result of the binding, after conversion. */
  constructor(
    public value: unknown,
    readonly place: Place,
    readonly type: Type | undefined,
    private readonly validate?: (value: unknown) => unknown,
  ) {
    super();
  }

  override isBinding(): boolean {
    return true;
  }

  // Reading

  /** Runs the binding if it has to, and throws what it threw. Makes no one depend on the cell. */
  peek(): unknown {
    this.refresh();
    return this.result();
  }

  /** Runs the binding if it has to, and makes the reader depend on the whole value. */
  observe(): void {
    this.refresh();
    if (current.reader !== undefined) this.addReader(current.reader);
  }

  /** Like `peek`, for a reader that depends on the whole value. */
  read(): unknown {
    this.observe();
    return this.result();
  }

  private result(): unknown {
    if (this.failure !== undefined) throw this.failure.error;
    return this.value;
  }

  /** `reader` has seen the present value. */
  addReader(reader: GraphNode): void {
    this.publishWrites();
    link(this, reader);
  }

  /** Tells the readers of the writes that a batch has made so far. */
  private publishWrites(): void {
    if (this.flags !== MUTABLE && this.binding === undefined) pull(this);
  }

  refresh(): void {
    if (this.binding === undefined) return;
    compareNow();
    if (this.flags !== MUTABLE) this.catchUp();
  }

  private catchUp(): void {
    if (this.isRunning()) this.breakLoop();
    pull(this);
    // A binding may have written to something.
    if (current.reader === undefined) settle();
  }

  isRunning(): boolean {
    return (this.flags & RUNNING) !== 0;
  }

  /** Whether reading the cell would give anything but `value`. Evaluates nothing. */
  differsFrom(value: unknown): boolean {
    if (!Object.is(value, this.value)) return true;
    if (this.binding === undefined) return false;
    const mayRunAgain = (this.flags & (DIRTY | PENDING)) !== 0 || !comparisons.isEmpty();
    return mayRunAgain || this.failure !== undefined;
  }

  // Writing. The caller of each of these settles.

  /** A private, converted copy of what the user gave. */
  admit(source: unknown): unknown {
    return convertedCopy(source, this.type, this.place);
  }

  /** Stores an admitted value, and removes the binding. */
  write(value: unknown): void {
    const { value: previous, binding, failure } = this;
    if (binding !== undefined) this.unbind();
    if (failure === undefined && unchanged(kindOf, previous, value, this.type)) return;
    this.value = value;
    const mayBePutBack = currentBatch() !== undefined && binding === undefined && this.subs !== undefined;
    if (!mayBePutBack) return this.markChanged();
    if (this.flags === MUTABLE) this.knownValue = previous;
    this.flags = MUTABLE | DIRTY;
    markPending(this);
  }

  private markChanged(): void {
    this.flags = MUTABLE;
    this.knownValue = undefined;
    markChanged(this);
  }

  bind(binding: () => unknown): void {
    const { failure } = this;
    this.publishWrites();
    this.unbind();
    this.binding = binding;
    this.bindCount++;
    this.failure = failure;
    this.invalidate();
  }

  /** Removes the binding, and keeps the value that it gave last. */
  freeze(): void {
    if (this.binding === undefined) return;
    if (!this.isRunning()) this.refresh();
    this.write(this.value);
  }

  private unbind(): void {
    this.binding = undefined;
    this.failure = undefined;
    this.flags = MUTABLE;
    unlinkAll(this);
    if (this.rebound !== undefined) markChanged(this.rebound);
    this.rebound = undefined;
  }

  /** Makes the binding, if there is one, run again. */
  invalidate(): void {
    if (this.binding === undefined) return;
    this.flags |= DIRTY;
    markPending(this);
  }

  // What the graph calls

  override update(): boolean {
    const { binding, flags } = this;
    // Reached again while it runs, or run meanwhile from further in: either happens only in a loop. Calling it changed
    // makes the dependent run, and meet the loop itself.
    const isInLoop = (flags & RUNNING) !== 0 || (flags & (DIRTY | PENDING)) === 0;
    if (isInLoop) return true;
    return binding === undefined ? this.endWrites() : this.runBinding(binding);
  }

  /** Returns whether the writes of a batch have left another value. */
  private endWrites(): boolean {
    const { knownValue } = this;
    this.flags = MUTABLE;
    this.knownValue = undefined;
    return !unchanged(kindOf, knownValue, this.value, this.type);
  }

  /** Returns whether the result has changed. A binding may replace itself, and then its result does not count. */
  private runBinding(binding: () => unknown): boolean {
    // It stays dirty while it runs, so that a check that comes round to it asks it again.
    this.flags = MUTABLE | RUNNING | DIRTY;
    const outer = beginRun(this);
    let hasChanged = true;
    try {
      const value = this.refine(engines.length === 0 ? binding() : hiddenFromEngines(binding));
      this.references?.dependOnUnused();
      if (this.binding === binding) hasChanged = this.takeResult(value);
    } catch (error) {
      if (this.binding === binding) this.failure = { error };
    }
    endRun(this, outer);
    if (this.binding === binding) this.flags = MUTABLE;
    else unlinkAll(this);
    return hasChanged;
  }

  private refine(result: unknown): unknown {
    const needsNoCopy = this.type === undefined && isPrimitive(result);
    const value = needsNoCopy ? result : this.admit(result);
    return this.validate === undefined ? value : this.validate(value);
  }

  /** Returns whether `value` is news to the readers. */
  private takeResult(value: unknown): boolean {
    if (this.failure === undefined && unchanged(kindOf, this.value, value, this.type)) return false;
    this.failure = undefined;
    this.value = value;
    return true;
  }

  /** No one observes the binding any more, so what it read need not be watched. */
  override unwatched(): void {
    if (this.deps === undefined || this.isRunning()) return;
    this.flags = MUTABLE | DIRTY;
    unlinkAll(this);
  }

  /**
   * Throws, because this cell has been read from within its own binding. The graph must stay free of cycles, so the
   * reader depends instead on all that led the other bindings here, and runs again when any of that changes.
   */
  private breakLoop(): never {
    const { reader } = current;
    const loop: Cell[] = [];
    for (let node = running(); node !== undefined && loop.at(-1) !== this; node = node.caller) {
      if (node instanceof Cell) loop.push(node);
    }
    for (const cell of loop) {
      if (reader === undefined || cell === reader) continue;
      cell.rebound ??= new GraphNode();
      link(cell.rebound, reader);
      for (let read = cell.depsTail; read !== undefined; read = read.prevDep) link(read.dep as GraphNode, reader);
    }
    return failBindingLoop([...loop.toReversed(), this].map(({ place }) => place));
  }
}
