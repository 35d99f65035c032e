import { batchDepth } from "./batch.js";
import { DirtyFlag } from "./dirty-flag.js";
import type { Place } from "./errors.js";
import type { Kind, KindOf, Type } from "./kind.js";
import type { ReferenceObject } from "./reference-object.js";
import { stateOf } from "./state.js";

/** What a held reference does: follow its place, write back within one statement, or never write back. */
export type Semantics = "reference" | "statement" | "copy";

/** What the chain of one host property shares with every copy that is taken from it. */
export interface Rules {
  readonly kindOf: KindOf;
  /** What to hand out for an object that is not a value. */
  present(object: object, type: Type | undefined): unknown;
  warn(message: string): void;
  /** For each undeclared class met so far, by prototype: whether its instances are values here. */
  verdicts?: Map<unknown, boolean>;
}

/** Frees the resources held by the values of one chain. */
export interface Keeper {
  /** The chain has a new value. */
  stored(): void;
  /** `node` is leaving the chain, and needs a value of its own. */
  leaving(node: ReferenceObject): void;
  close(): void;
}

/** Told of each write, also one that changes nothing. What it returns is called once the write has been accepted. */
type WriteListener = (place: Place) => () => void;

/** A reference or a root, as the owner of what is written. */
export interface Owner {
  place(key?: unknown): Place;
}

/** The top of a chain: it holds the whole value, and is where a write ends up. */
export abstract class ChainRoot {
  readonly flag: DirtyFlag = new DirtyFlag();
  value: unknown = undefined;
  /** Advances with `value`. A reference with the same version is up to date, however deep it is. */
  version = 0;
  /** How many times `value` came from outside rather than from a write. */
  loads = 0;
  /** A copy made in the current epoch has been seen by no one else, and may be edited again in place. */
  epoch = 1;
  /** `value` has writes that have not been delivered. */
  pending = false;
  /** How many `update` calls hold the writes back. */
  updates = 0;
  /** How many read-only operations have read the value already, and need not read it again. */
  pins = 0;
  /** Someone else holds the objects in `value` that cannot be copied. */
  borrowed = false;
  /** The write under way brings in such objects. */
  private lending = false;
  /** How to put back the children that undelivered writes have moved, for each parent. */
  undo: Map<object, () => void> | undefined = undefined;
  keeper: Keeper | undefined = undefined;
  onWrite: WriteListener | undefined = undefined;
  /** What `onWrite` returned for the undelivered writes. */
  followUps: (() => void)[] | undefined = undefined;

  constructor(
    readonly rules: Rules,
    readonly type: Type | undefined,
    readonly semantics: Semantics,
  ) {}

  /** The reference for the whole value, if there is one. */
  abstract top(): ReferenceObject | undefined;
  abstract place(): Place;
  /** Brings `value` up to date, if it may not be. */
  abstract refresh(): void;
  /** Brings `value` up to date for a write. */
  abstract renew(): void;
  /** Throws if a write through this chain cannot be delivered. */
  abstract assertWritable(owner: Owner, key?: unknown): void;
  /** Passes the pending value on, now or at the end of the batch. */
  abstract deliver(): void;
  /** Reads the source once more, leaving `value` alone. */
  abstract peek(): unknown;
  /** Whether `value` is the only copy, rather than something that a getter can give again. */
  abstract isSoleCopy(): boolean;

  /** Where a write through `node` is to be made. */
  target(node: ReferenceObject): ReferenceObject {
    return node;
  }

  /** Called after a write that `target` sent elsewhere. */
  retake(): void {}

  /** Whether a write made now would reach its host only later. */
  defers(): boolean {
    return batchDepth > 0 || this.updates > 0;
  }

  /** The kind of the object found at `key` of `parent`, or nothing if it is not a value. */
  classify(value: object, type: Type | undefined, parent: ReferenceObject | undefined, key: unknown): Kind | undefined {
    const kind = stateOf(value) === undefined ? this.rules.kindOf(value, type) : undefined;
    return kind?.isValue?.(value, this, parent, key) === false ? undefined : kind;
  }

  /** Notes that the write under way brings in objects that could not be copied. */
  lend(): void {
    this.lending = true;
  }

  /** The end of a write's climb. */
  store(value: unknown): void {
    if (this.lending) this.borrowed = true;
    this.lending = false;
    this.value = value;
    this.version++;
    this.pending = true;
    this.keeper?.stored();
    if (this.updates === 0) this.deliver();
  }

  /** The end of a write that changed no data. It may have moved children, and then there is nothing to undo. */
  keep(): void {
    if (this.undo !== undefined) this.flag.announce(true);
    if (!this.pending && this.updates === 0) this.finish();
  }

  /** Tells `onWrite` of a write to `key` of `owner`. */
  touch(owner: Owner, key?: unknown): void {
    if (this.onWrite !== undefined) (this.followUps ??= []).push(this.onWrite(owner.place(key)));
  }

  /** Every write so far has been accepted. */
  finish(): void {
    const { followUps } = this;
    this.undo = this.followUps = undefined;
    followUps?.forEach((followUp) => followUp());
  }

  /** After `value` has been put back: does the same for the references, and for the children that moved. */
  rollBack(undo: Map<object, () => void> | undefined): void {
    this.version++;
    for (const restore of [...(undo?.values() ?? [])].toReversed()) restore();
    // A reference that goes stale before it is next used must not be left showing the write.
    const sync = (node: ReferenceObject | undefined): void => {
      node?.synced();
      node?.children?.forEach(sync);
    };
    sync(this.top());
    this.flag.announce(true);
  }

  /** Drops what a failed write left in the references, and in any object that it edited in place. */
  forget(): void {
    this.version++;
    if (this.pending || this.updates > 0) return;
    const { undo } = this;
    this.undo = this.followUps = undefined;
    if (undo !== undefined) this.rollBack(undo);
    if (this.rules.verdicts !== undefined) this.flag.dirty = true;
  }
}
