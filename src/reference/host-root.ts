import { Assignment } from "./assignment.js";
import { batchDepth, clock, deferred, flushHost, tick, writing } from "./batch.js";
import { ChainRoot, type Owner, type Rules, type Semantics } from "./chain-root.js";
import { unchanged } from "./compare.js";
import type { Connect } from "./dirty-flag.js";
import { fail, type Place } from "./errors.js";
import { graft } from "./graft.js";
import { isObject, type Type } from "./kind.js";
import { observer, track } from "./observation.js";
import { enterSetter, leaveSetter } from "./reentry.js";
import { ReferenceObject, STALE } from "./reference-object.js";
import { nodeOf, type StandIn } from "./state.js";
import { TopSlot } from "./top-slot.js";

/** One property of one host. */
export interface Source {
  /** Properties with the same host may overlap, so a batch keeps their reads and writes in order. */
  readonly host: object;
  /** The wrapper that has this property, if there is one. It lives as long as any of its references does. */
  readonly owner: StandIn | undefined;
  readonly place: Place;
  readonly get: () => unknown;
  readonly set: ((value: unknown) => void) | undefined;
  readonly connect: Connect | undefined;
  readonly constant: boolean;
  readonly bindable: Bindable | undefined;
}

/** Storage that knows when it has changed, and whose values never change in place. It needs no subscription. */
export interface Bindable {
  /** Whether the getter would give anything but `value`. Evaluates nothing. */
  differsFrom(value: unknown): boolean;
  /** Makes its binding, if it has one, run again. */
  invalidate(): void;
}

/** Sees what every getter returns, once a type with `release` exists. */
export const getterHook: { run?: (root: HostRoot, value: unknown) => void } = {};

/** The root of a chain that reads from a getter and writes to a setter. */
export class HostRoot extends ChainRoot {
  disposed = false;
  readonly slot: TopSlot = new TopSlot();
  /** Whether this is its host's entry in `deferred`. */
  private waiting = false;
  /** What the getter returned last. */
  private base: unknown = undefined;
  /** Where the waiting writes were made, each as an owner followed by a key. */
  private written: unknown[] | undefined = undefined;
  /** The clock at the last read, and at the last start of a write. */
  private readAt = -1;
  private renewedAt = -1;

  constructor(
    readonly source: Source,
    rules: Rules,
    type: Type | undefined,
    semantics: Semantics,
  ) {
    super(rules, type, semantics);
  }

  place(): Place {
    return this.source.place;
  }

  top(): ReferenceObject | undefined {
    return this.slot.get();
  }

  /** The reference for `value`, if it is a value. */
  reference(): ReferenceObject | undefined {
    const { value } = this;
    if (!isObject(value)) return undefined;
    let node = this.top();
    node?.synced();
    if (node === undefined || node.flags & STALE) {
      const kind = this.classify(value, this.type, undefined, undefined);
      if (kind === undefined) return undefined;
      node = this.slot.ofFamily(kind.family) ?? new ReferenceObject(this, undefined, undefined, kind, this.type, value);
      node.synced();
      this.slot.set(node);
    }
    return node;
  }

  /** Whether the getter has to be called before `value` is used. */
  isDirty(): boolean {
    const { flag, source } = this;
    if (flag.dirty) return true;
    if (source.bindable !== undefined) return source.bindable.differsFrom(this.value);
    if (flag.connected || source.constant) return false;
    return this.readAt !== clock || (this.pins === 0 && batchDepth === 0);
  }

  refresh(): void {
    if (this.pending) return;
    if (deferred.size !== 0) flushHost(this.source.host, this);
    if (this.isDirty() && this.updates === 0 && !this.disposed) this.load();
  }

  /** Reads the property from the wrapper. With no NOTIFY, a batch trusts an earlier read only once it has begun to write. */
  enter(): void {
    if (!this.flag.connected && this.pins === 0 && this.renewedAt !== clock) this.readAt = -1;
    if (this.disposed) this.load();
    else this.refresh();
  }

  renew(): void {
    const { flag, source } = this;
    if (batchDepth === 0) this.readAt = -1;
    // The writer may be a listener that heard of a change before this chain did. A stale read would pass,
    // but a write from it would undo that change.
    if (flag.connected && !source.connect!.first && this.readAt !== clock && !this.pending && this.updates === 0) {
      flag.dirty = true;
    }
    if (observer === undefined || !this.isDirty()) this.refresh();
    else observer.untracked(() => this.refresh());
    this.renewedAt = clock;
  }

  private load(): void {
    const { flag, source } = this;
    // Subscribing comes first, and the flag is lowered before the read, so that no change can slip in between.
    if (!flag.connected && source.connect !== undefined && !this.disposed) flag.connect(this, source.connect);
    flag.dirty = false;
    let value: unknown;
    try {
      value = this.peek();
    } catch (error) {
      flag.dirty = true;
      observer?.read(this, undefined, "has");
      throw error;
    }
    this.readAt = clock;
    this.value = this.base = value;
    this.version++;
    this.loads++;
    this.borrowed = source.bindable !== undefined;
    this.keeper?.stored();
  }

  peek(): unknown {
    let value = this.source.get();
    // A getter may pass on a reference from another chain. Writes must still go through this chain's setter.
    const inner = value === this.value ? undefined : nodeOf(value);
    if (inner !== undefined) {
      value = inner.current();
      track(inner, "deep");
    }
    getterHook.run?.(this, value);
    return value;
  }

  isSoleCopy(): boolean {
    return this.pending;
  }

  assertWritable(owner: Owner, key?: unknown): void {
    if (this.disposed) fail("STALE_REFERENCE", owner.place(key), "was disposed of. Wrap its host again.");
    if (this.source.set === undefined) {
      fail(
        "READ_ONLY",
        owner.place(key),
        "cannot be written: the property has no setter. Declare `set`, or edit a detach() copy.",
      );
    }
  }

  /** Assigns the whole value. */
  assign(source: unknown): void {
    writing(() => {
      const at = (): Place => this.place();
      this.assertWritable(this);
      const assignment = new Assignment(this);
      const value = assignment.admit(source, this.type, 0, at, this.top());
      flushHost(this.source.host, this);
      let changes = true;
      try {
        // Reading a bindable property would run the binding that is about to end, and it compares for itself.
        if (this.source.bindable === undefined) this.renew();
        if (!this.source.bindable || !this.isDirty())
          changes = !unchanged(this.value, value, this.rules.kindOf, this.type);
      } catch {
        // A property that cannot be read can still be set, and setting it may be what mends it.
      }
      assignment.commit(changes);
      this.touch(this);
      if (!changes) return this.keep();
      this.store(value);
    });
  }

  override touch(owner: Owner, key?: unknown): void {
    if (this.defers()) (this.written ??= []).push(owner, key);
    super.touch(owner, key);
  }

  override finish(): void {
    this.written = undefined;
    super.finish();
  }

  deliver(): void {
    if (batchDepth === 0) return this.flush();
    if (!this.waiting) {
      flushHost(this.source.host, this);
      deferred.set(this.source.host, this);
      this.waiting = true;
    }
    this.flag.announce(true);
  }

  /** Calls the setter with the pending value. */
  flush(): void {
    // An `update` that is under way delivers the earlier writes along with its own, or without them.
    if (this.updates > 0) return;
    if (this.waiting) deferred.delete(this.source.host);
    this.waiting = false;
    if (!this.pending) return;
    if (observer === undefined) this.send();
    else observer.untracked(() => this.send());
  }

  private send(): void {
    const { flag, base, undo, followUps, written } = this;
    let { value } = this;
    this.pending = false;
    this.undo = this.followUps = this.written = undefined;
    this.epoch++;
    try {
      enterSetter(this);
      if (flag.dirty && written !== undefined) value = this.rebased(written);
      // Raised before the call as well as after it: the host's listeners may read or write through this chain.
      flag.dirty = true;
      tick();
      this.source.set!(value);
    } catch (error) {
      this.value = this.base;
      this.rollBack(undo);
      throw error;
    } finally {
      leaveSetter();
      tick();
      flag.raise(undo !== undefined);
    }
    followUps?.forEach((followUp) => followUp());
    if (undo !== undefined) this.undoIfIgnored(undo, base, value);
  }

  /** What the host has now, with the waiting writes made to it. */
  private rebased(written: unknown[]): unknown {
    const paths = written.flatMap((owner, index) =>
      index % 2 ? [] : [(owner as Owner).place(written[index + 1]).slice(this.place().length)],
    );
    if (paths.some((path) => path.length === 0)) return this.value;
    return paths.reduce((theirs, path) => graft(theirs, this.value, path, this.rules.kindOf), this.peek());
  }

  /** Children that moved with a write which the host ignored are where they were. */
  private undoIfIgnored(undo: Map<object, () => void>, base: unknown, sent: unknown): void {
    const { kindOf } = this.rules;
    this.refresh();
    const held = this.value;
    // A setter that copies the new content into its old object makes `base` equal to what was sent.
    if (!unchanged(held, sent, kindOf, this.type) && unchanged(held, base, kindOf, this.type)) this.rollBack(undo);
  }

  invalidate(): void {
    this.source.bindable?.invalidate();
    this.flag.raise(true);
  }

  dispose(): void {
    try {
      writing(() => this.flush());
    } finally {
      this.disposed = true;
      this.flag.disconnect();
      this.flag.watcher?.close();
      this.onWrite?.(this.place())();
      this.keeper?.close();
    }
  }
}
