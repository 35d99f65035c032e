import { fail } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import { warnOfLeak } from "../diagnostics/leak-warning.js";
import type { EditRecord } from "../matching/record.js";
import { untracked } from "../observer.js";
import { isThenable } from "../support/guards.js";
import type { Base } from "../write/base.js";
import { deliverWaiting, waitForBatch, withoutWaiting } from "../write/batch.js";
import { Delivery } from "../write/delivery.js";
import { PendingWrite } from "../write/pending-write.js";
import { recorder } from "../write/recorder.js";
import { UnfinishedWrites } from "../write/unfinished.js";
import { type Batch, isBatching, stopWaiting, type WaitingWrite } from "../write/waiting.js";
import { writing } from "../write/writing.js";
import type { Holder } from "./chain-root.js";
import { GetterRoot } from "./getter-root.js";
import { hostClock, runHostCode } from "./host-clock.js";
import { enterSetter, leaveSetter } from "./reentry.js";

/** The root of a chain that reads from a getter and writes to a setter. This is the writing half. */
export class HostRoot extends GetterRoot implements WaitingWrite {
  /** The batch that the pending write is waiting in. */
  batch: Batch | undefined = undefined;
  /** The write that the setter is being given. */
  private delivery: Delivery | undefined = undefined;
  private unfinished: UnfinishedWrites | undefined = undefined;

  get host(): object {
    return this.source.host;
  }

  assertWritable(holder: Holder, key?: unknown): void {
    if (this.disposed) this.failDisposed(holder.place(key));
    if (this.source.set === undefined) this.failReadOnly(holder.place(key));
    if (holder !== this) this.unfinished?.assertNotUndone(this, holder.place(key));
  }

  private failDisposed(place: Place): never {
    const problem = "was disposed of, and takes no more writes. Wrap its host again.";
    fail("STALE_REFERENCE", place, this.source.refusals?.disposed ?? problem);
  }

  private failReadOnly(place: Place): never {
    if (this.source.refusals?.readOnly !== undefined) fail("READ_ONLY", place, this.source.refusals.readOnly);
    if (this.source.constant) fail("READ_ONLY", place, "is constant. To edit a copy, use detach().");
    fail("READ_ONLY", place, "cannot be written: the property has no setter. Declare `set`, or edit a detach() copy.");
  }

  protected deliverOtherProperty(): void {
    if (this.batch === undefined) deliverWaiting(this.host);
  }

  /** Begins a write of the whole value. Returns whether the present value is known. */
  beginAssignment(): boolean {
    try {
      const write = this.beginWrite();
      return !write.isBlind || write.changesData;
    } catch {
      // The read has failed: the error of a setter that ran on the way has gone to its batch. A property that cannot be
      // read can still be set, and that may be what mends it.
      this.beginBlindWrite();
      return false;
    }
  }

  /** Begins a write that replaces whatever the host has, unseen. */
  beginBlindWrite(): void {
    this.deliverOtherProperty();
    this.openWrite().makeBlind();
  }

  override get edits(): EditRecord | undefined {
    return this.isRecording() ? this.write?.base.edits : undefined;
  }

  override get base(): Base | undefined {
    const { write } = this;
    return this.isRecording() || write?.hasMoves() ? write?.base : undefined;
  }

  /** A lone write is never merged, so its edits are recorded only for a codec or a history. */
  private isRecording(): boolean {
    return this.isDeferring() || this.translator !== undefined || recorder?.watches(this) === true;
  }

  override store(value: unknown): void {
    if (this.delivery !== undefined) this.delivery.isOvertaken = true;
    super.store(value);
  }

  protected submit(): void {
    const waits = isBatching() && this.source.canWait?.() !== false;
    if (!waits) return this.deliver();
    waitForBatch(this);
    this.flag.watcher?.announceEdits();
  }

  /** Gives the pending write to the setter now. An `update` that is under way does that itself, when it ends. */
  deliver(): void {
    stopWaiting(this);
    const { write } = this;
    if (write === undefined || !write.changesData || write.hasSavepoint()) return;
    untracked(() => {
      this.mergeBeforeDelivery(write);
      const { value } = this;
      this.closeWrite();
      this.callSetter(write, () => this.send(value, write));
    });
    write.throwIfEditsWereDropped();
  }

  private send(written: unknown, write: PendingWrite): unknown {
    const { source, translator } = this;
    const value = source.validate === undefined ? written : source.validate(written);
    return translator === undefined ? source.set!(value) : translator.send(value, write);
  }

  /** Delivers the pending write ahead of the end of its batch. What the setter throws comes out of this call. */
  deliverNow(): void {
    if (this.isEdited()) withoutWaiting(() => this.deliver());
  }

  private mergeBeforeDelivery(write: PendingWrite): void {
    if (!this.mustMerge(write)) return;
    try {
      this.take(this.read());
    } catch (error) {
      this.closeWrite();
      this.abort(write);
      throw error;
    }
  }

  /** Changes the property by other means than its setter, as a reset does. */
  changeBy(change: () => unknown): void {
    deliverWaiting(this.host);
    const write = new PendingWrite(this.value);
    this.tellWriteListeners(write, this.place());
    writing(() => untracked(() => this.callSetter(write, change)));
  }

  private callSetter(write: PendingWrite, setter: () => unknown): void {
    const afterSetter = recorder?.beforeSetter(this, write);
    const outer = this.delivery;
    const delivery = new Delivery(write, this.value);
    this.delivery = delivery;
    try {
      const result = this.runSetter(setter);
      if (isThenable(result)) this.awaitSetter(result, delivery);
      else this.unfinished = undefined;
    } catch (error) {
      delivery.threw = true;
      throw error;
    } finally {
      this.delivery = outer;
      this.endDelivery(delivery, afterSetter);
    }
  }

  private awaitSetter(promise: PromiseLike<unknown>, delivery: Delivery): void {
    this.unfinished ??= new UnfinishedWrites();
    this.unfinished.add(promise, delivery);
  }

  private runSetter(setter: () => unknown): unknown {
    // Raised before the call as well as after it: the host's listeners may read or write through this chain.
    this.flag.raise();
    try {
      enterSetter(this);
      // If a field counted as host code, a batch of edits to shared instances would read its host again at each.
      return this.source.isFieldOfSharedInstance?.() ? setter() : runHostCode(setter);
    } finally {
      leaveSetter();
      this.flag.raise();
    }
  }

  /** Ends a write whose setter has returned or thrown. */
  private endDelivery(delivery: Delivery, afterSetter: (() => void) | undefined): void {
    const { write } = delivery;
    const hasMoves = write.hasMoves();
    try {
      // A write that a listener has left waiting will read again, and follow the elements then.
      const mustAskHost = this.write === undefined && (hasMoves || delivery.threw);
      if (mustAskHost) this.checkOutcome(delivery);
      else write.commit();
    } finally {
      this.ledger?.valueChanged(false);
      this.flag.announce(hasMoves ? "in place" : "replaced");
      afterSetter?.();
    }
  }

  /** Reads what the host made of a write. Commits or aborts it by that, and moves the held elements to fit. */
  private checkOutcome(delivery: Delivery): void {
    const { write, sent } = delivery;
    const hasMoves = write.hasMoves();
    let theirs: unknown;
    try {
      theirs = this.read();
    } catch (error) {
      // The setter's error says more than the getter's, so that one is let through.
      if (delivery.threw) return this.abort(write);
      write.commit();
      throw error;
    }
    if (!delivery.isOvertaken) {
      delivery.undoFollowing();
      this.setValue(sent);
    }
    const outcome = delivery.outcome(this, theirs);
    if (outcome === "refused") this.abort(write);
    if (hasMoves && outcome !== "stored") this.followTo(theirs, this.delivery?.write);
    super.take(theirs);
    if (outcome !== "refused") write.commit();
  }

  /** While the setter runs, a listener may read. The held elements follow what it finds, until the setter has ended. */
  protected override take(theirs: unknown): void {
    const { delivery } = this;
    if (this.write === undefined && delivery?.write.hasMoves()) this.followTo(theirs, delivery.write);
    super.take(theirs);
  }

  private abort(write: PendingWrite): void {
    const { firstValue } = write;
    write.abort();
    this.putBack(firstValue);
    this.flag.raise();
  }

  /** The host has changed without notifying. */
  invalidate(): void {
    this.ownStorage?.invalidate();
    hostClock.changes++;
    this.flag.raise();
    this.flag.announce("in place");
  }

  /** Ends whatever a write to `place` would end: the bindings on it and within it. */
  endBindings(place: Place): void {
    const write = new PendingWrite(this.value);
    this.tellWriteListeners(write, place);
    write.commit();
  }

  /** From now on the root reads only for its wrapper, subscribes to nothing, and takes no writes. */
  dispose(): void {
    if (this.isDisposed) return;
    try {
      this.deliverNow();
    } finally {
      this.isDisposed = true;
      this.flag.disconnect(() => warnOfLeak(this.source));
      this.flag.watcher?.close();
      this.endBindings(this.place());
      this.ledger?.close();
      this.translator?.close();
    }
  }
}
