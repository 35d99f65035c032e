import type { Translator } from "../coding.js";
import type { Place } from "../diagnostics/format.js";
import type { Provenance } from "../matching/record.js";
import { readWhole, trackFailedRead, unowned, untracked } from "../observer.js";
import { ReferenceObject } from "../reference-object.js";
import { nodeOf } from "../state.js";
import { isObject } from "../support/guards.js";
import { sharesObjects } from "../values/parts.js";
import { Base } from "../write/base.js";
import type { PendingWrite } from "../write/pending-write.js";
import { isAsItWas, mergeWrite } from "../write/rebase.js";
import { ChainRoot } from "./chain-root.js";
import { Freshness } from "./freshness.js";
import type { Connect } from "./subscription.js";
import { TopSlot } from "./top-slot.js";

/** Storage of our own. It knows when it has changed, so it needs no subscription. Only the binding layer has any. */
export interface OwnStorage {
  /** Makes its binding, if it has one, run again. */
  invalidate(): void;
}

/** The reading half of a root that has a host: when to call the getter, and what to do with the result. */
export abstract class GetterRoot extends ChainRoot {
  readonly slot: TopSlot = new TopSlot();
  /** What the getter returned last. */
  lastRead: unknown = undefined;
  protected isDisposed = false;
  /** There if the host has the value in another form than the chain does. */
  protected readonly translator: Translator | undefined = this.createTranslator();
  private readonly freshness = new Freshness();
  /** The getter gave a reference, and that is being read. It may lead back to this chain. */
  private isReadingReference = false;

  /** Delivers the write that is waiting for another property of the host, since the two may overlap. */
  protected abstract deliverOtherProperty(): void;

  private createTranslator(): Translator | undefined {
    return this.source.holdsPlainForm ? undefined : this.type?.coding?.createTranslator(this, () => this.getForm());
  }

  get disposed(): boolean {
    return this.isDisposed;
  }

  get ownStorage(): OwnStorage | undefined {
    return undefined;
  }

  place(): Place {
    return this.source.place;
  }

  top(): ReferenceObject | undefined {
    return this.slot.get();
  }

  hostRoot(): this {
    return this;
  }

  isSoleCopy(): boolean {
    return this.isEdited();
  }

  /** The reference for `value`, if that is a value. */
  topReference(): ReferenceObject | undefined {
    const { value, type } = this;
    if (!isObject(value)) return undefined;
    const known = this.top();
    if (known?.synced() === value) return known;
    const kind = this.kindAt(value, type);
    if (kind === undefined) return undefined;
    const node = this.slot.ofFamily(kind.family) ?? new ReferenceObject(this, undefined, undefined, kind, type, value);
    node.synced();
    this.slot.set(node);
    return node;
  }

  // When to read

  /** Whether the getter has to be called before `value` is read. */
  mustLoad(): boolean {
    if (this.isDisposed || this.write?.isBlind) return false;
    if (this.flag.dirty) return true;
    if (this.flag.connected || this.source.constant) return false;
    // With no NOTIFY, a read lasts for one operation, and only until host code runs.
    const inOneOperation = this.isPinned() || this.isDeferring();
    return !inOneOperation || this.freshness.hostMayHaveChanged();
  }

  override loadForRead(): void {
    this.deliverOtherProperty();
    if (this.mustLoad()) this.load();
    else if (!this.flag.connected && this.isDeferring()) this.catchUpWithGetters();
  }

  /** `loadForRead`, for a read that starts at the wrapper. */
  loadForWrapper(): void {
    if (this.isDisposed) return this.load();
    // With no NOTIFY, a batch trusts an earlier read only once it has begun to write.
    const isWriting = this.write !== undefined || this.freshness.hasJustWritten();
    const trustsEarlierRead = isWriting || this.flag.connected || this.isPinned();
    if (!trustsEarlierRead) this.freshness.forgetRead();
    this.loadForRead();
  }

  /**
   * A write asks the getter even when the flag is down: the NOTIFY may be late, or the writer may be a listener that
   * heard of the change first. A stale read would pass, but a write from it would undo that change.
   */
  protected override loadForWrite(): void {
    this.deliverOtherProperty();
    if (this.isDisposed || this.write?.isBlind) return;
    const canTrustValue = this.isReadInThisBatch() || (this.source.constant && !this.flag.dirty);
    if (canTrustValue) this.catchUpWithGetters();
    else this.loadUntracked();
    this.freshness.noteWrite();
  }

  /** Whether the open batch or `update` has read the host, and nothing can have changed it since. */
  isReadInThisBatch(): boolean {
    return this.isDeferring() && !this.flag.dirty && !this.freshness.hostMayHaveChanged();
  }

  protected loadUntracked(): void {
    untracked(() => this.load());
  }

  /** Whether the host may have changed since the base of `write` was read. */
  protected mustMerge(write: PendingWrite): boolean {
    if (write.isBlind) return false;
    return this.flag.dirty || this.freshness.hostMayHaveChanged() || this.freshness.otherGetterHasRun();
  }

  /** Another getter may have changed our host, or refilled an object that ours gave too. So ours is called again. */
  private catchUpWithGetters(): void {
    const { write, freshness, lastRead: before } = this;
    if (!freshness.otherGetterHasRun()) return;
    if (!isObject(before) || this.source.constant) return;
    if (this.isDisposed || write?.isBlind) return;
    // A getter that copies may be slow, and shares nothing that could be refilled.
    if (freshness.getterCopies && write === undefined) return;
    const theirs = untracked(() => this.read());
    freshness.getterCopies ??= !sharesObjects(this.kindOf, before, theirs, this.type);
    this.take(theirs);
  }

  // Reading

  protected load(): void {
    this.freshness.getterCopies = undefined;
    this.take(this.read());
  }

  /** Calls the getter for a new `value`, which the caller has to take. */
  protected read(): unknown {
    const { flag, source, translator } = this;
    // Subscribing comes first, and the flag is lowered before the read, so that no change can slip in between.
    if (!flag.connected && source.connect !== undefined && !this.isDisposed) this.subscribe(source.connect);
    flag.lower();
    try {
      this.lastRead = this.receive(translator === undefined ? this.getForm() : translator.read());
    } catch (error) {
      flag.raise();
      trackFailedRead(this);
      throw error;
    }
    this.freshness.noteRead();
    return this.lastRead;
  }

  private subscribe(connect: Connect): void {
    unowned(() => this.flag.connect(this, connect));
  }

  /** Calls the getter, and leaves `value` alone. */
  callGetter(): unknown {
    return this.receive(this.peek());
  }

  /** Like `callGetter`, but the caller has to free the native memory in the result. */
  peek(): unknown {
    return this.translator === undefined ? this.getForm() : this.translator.peek();
  }

  /** The value in the host's own form. */
  private getForm(): unknown {
    const given = this.source.get();
    const inner = given === this.value ? undefined : nodeOf(given);
    return inner === undefined ? given : this.readReference(inner);
  }

  private receive(value: unknown): unknown {
    const { source } = this;
    source.rules.received(this, value);
    this.freshness.noteGetterCall(source.access !== "field");
    return value;
  }

  /** A getter may pass on a reference. Writes must still go through this chain's setter, so it is read as data. */
  private readReference(node: ReferenceObject): object {
    if (node.root === this || this.isReadingReference) return node.value;
    this.isReadingReference = true;
    try {
      const value = readWhole(node);
      node.root.sealDrafts();
      return value;
    } finally {
      this.isReadingReference = false;
    }
  }

  // Taking what was read

  /** Makes `theirs`, which the getter gave, the value. Edits that have not been delivered are merged into it. */
  protected take(theirs: unknown): void {
    const { write } = this;
    if (write === undefined) {
      this.setLoadedValue(theirs);
    } else if (write.changesData) {
      this.mergeInto(write, theirs);
    } else {
      write.rebase(new Base(theirs));
      this.setLoadedValue(theirs);
    }
    this.ledger?.valueChanged(false);
  }

  private mergeInto(write: PendingWrite, theirs: unknown): void {
    // Codecs are given the forms of the last read, so with them that read must become the base, changed or not.
    const canKeepBase = this.translator === undefined && isAsItWas(this, write.base, theirs);
    if (canKeepBase) return this.noteLoad();
    const { value, moves } = mergeWrite(this, write, theirs);
    this.followTo(value, write, moves);
    // The moves of a merge stand even if the operation that caused it fails.
    write.endOperation();
  }

  /** Makes `value` the value, and moves held elements to where they are in it. `write` can undo those moves. */
  protected followTo(value: unknown, write: PendingWrite | undefined, moves?: Provenance): void {
    const top = value === this.value ? undefined : this.top();
    top?.syncAll();
    this.setLoadedValue(value);
    if (top !== undefined) followElements(top, write, moves);
  }
}

function followElements(node: ReferenceObject, write: PendingWrite | undefined, moves?: Provenance): void {
  const before = node.value;
  if (node.synced() === before || node.children === undefined) return;
  node.kind.moving?.follow?.(node, before, write, moves);
  for (const child of node.children.all()) followElements(child, write, moves);
}
