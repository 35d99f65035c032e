import type { Place } from "../diagnostics/format.js";
import type { WarningOptions } from "../diagnostics/warnings.js";
import type { Kind, KindOf } from "../kind.js";
import type { EditRecord } from "../matching/record.js";
import type { ReferenceObject } from "../reference-object.js";
import { isOurProxy } from "../support/brand.js";
import type { Name } from "../support/guards.js";
import type { Type } from "../type.js";
import type { Base } from "../write/base.js";
import { PendingWrite, type Savepoint } from "../write/pending-write.js";
import { hasWaitingWrites, isBatching } from "../write/waiting.js";
import { DirtyFlag } from "./dirty-flag.js";
import type { HostRoot } from "./host-root.js";
import type { Connect } from "./subscription.js";

/**
 * What a held reference does: follow its place, write back within one statement, or never write back.
 *
 * @example
 * const semantics: Semantics = "copy";
 * wrap(host, { semantics });
 */
export type Semantics = "reference" | "statement" | "copy";

/** One property of one host. Its chain shares this with every copy that is taken from it. */
export interface Source {
  /** Properties with the same host may overlap, so a batch keeps their reads and writes in order. */
  readonly host: object;
  /** The wrapper that has this property, if there is one. It lives as long as any of its references does. */
  readonly owner?: { readonly proxy: object; readonly foundIn?: WarningOptions | undefined } | undefined;
  readonly place: Place;
  readonly get: () => unknown;
  readonly set: ((value: unknown) => unknown) | undefined;
  /** Whether `get` and `set` are the user's own, the host's accessors, or mere storage that runs no code. */
  readonly access: "declared" | "accessor" | "field";
  /** Whether a write may wait for the end of its batch. It may, unless this says otherwise. */
  readonly canWait?: () => boolean;
  /** Whether this is a data property of a shared instance. Storing it runs no host code, and the setter above follows. */
  readonly isFieldOfSharedInstance?: () => boolean;
  /** The storage is our own, and holds the plain form of a type with codecs. */
  readonly holdsPlainForm?: boolean;
  /** Gives the value to store in place of one that was written, or throws. It sees the plain form. */
  readonly validate?: (value: unknown) => unknown;
  /** For the place of a pair: gives the root that has it now, which is a new one after `dispose`. */
  readonly reopen?: () => HostRoot;
  readonly connect?: Connect | undefined;
  readonly constant?: boolean | undefined;
  /** The user tells of the host's own changes by other means, so the lack of `connect` needs no warning. */
  readonly expectsInvalidate?: boolean;
  /** How the errors end, where the advice for a wrapped host would not fit. */
  readonly refusals?: { readonly readOnly?: string; readonly disposed?: string } | undefined;
  readonly onWarning?: ((message: string) => void) | undefined;
  readonly rules: Rules;
}

/** What chains need from the folders above this one, which know the kinds of value and the wrappers. */
export interface Rules {
  readonly kindOf: KindOf;
  /** What to hand out for an object that is not a value, found at `key` of `holder`. */
  presentObject(object: object, type: Type | undefined, holder: Holder, key: unknown): unknown;
  /** The getter of `root` has returned `value`, which may hold native memory. */
  received(root: ChainRoot, value: unknown): void;
  /** `object` is being assigned to a place of `root`, and keeps its identity. */
  assigned(object: object, root: ChainRoot): void;
  /** Whether the getter made `instance`, found at `key` of `holder`, for this read alone. Its class is not declared. */
  isFresh(instance: object, holder: Holder, key: unknown): boolean;
  /** The place that a call names, if the method `name` of the instance `node` is a paired getter of its class. */
  pairedPlace(node: ReferenceObject, name: Name, args: unknown[]): HostRoot | undefined;
  /** Whether `update` could not take back its edits to the instances that `source` gives. */
  hasHiddenState(source: Source): boolean;
}

/** What holds a value: a reference, which holds its parts, or a root, which holds the whole. */
export interface Holder {
  readonly root: ChainRoot;
  /** How many values enclose what it holds. */
  readonly depth: number;
  place(key?: unknown): Place;
}

/** Frees the native memory in the values of one chain. */
export interface Ledger {
  /** The root has a new value, from a write or from its getter. */
  valueChanged(byWrite: boolean): void;
  /** `node` is leaving the chain, and needs a value of its own. */
  leaving(node: ReferenceObject): void;
  close(): void;
}

/** Told of each write to a chain. What it returns is called once the write has been accepted. */
type WriteListener = (place: Place) => () => void;

/** The top of a chain. It holds the whole value, and the pending write that ends up there. */
export abstract class ChainRoot implements Holder {
  readonly root: ChainRoot = this;
  readonly depth = 0;
  readonly kindOf: KindOf;
  readonly flag: DirtyFlag = new DirtyFlag();
  /** There once the chain has held a value with `release`. */
  ledger: Ledger | undefined = undefined;
  #value: unknown = undefined;
  #version = 0;
  #epoch = 0;
  #loads = 0;
  #pins = 0;
  #write: PendingWrite | undefined = undefined;
  #writeListeners: WriteListener[] | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly type: Type | undefined,
    readonly semantics: Semantics = "reference",
  ) {
    this.kindOf = source.rules.kindOf;
  }

  abstract place(): Place;
  /** The reference for the whole value, if there is one. */
  abstract top(): ReferenceObject | undefined;
  /** The root that has the getter which the value came from. */
  abstract hostRoot(): ChainRoot;
  /** Whether `value` is the only copy, rather than something that a getter can give again. */
  abstract isSoleCopy(): boolean;
  /** Throws if a write to `key` of `holder` could not be delivered. */
  abstract assertWritable(holder: Holder, key?: unknown): void;
  /** Passes on a write that has changed the value, now or at the end of its batch. */
  protected abstract submit(write: PendingWrite): void;

  // The value

  get value(): unknown {
    return this.#value;
  }

  /** Advances when the references have to look at `value` again. One with the same version is up to date. */
  get version(): number {
    return this.#version;
  }

  /** How many times `value` came from outside rather than from a write. */
  get loads(): number {
    return this.#loads;
  }

  /** A draft made in the current epoch has been seen by no one else, and may be edited again in place. */
  get epoch(): number {
    return this.#epoch;
  }

  /** Call when someone else gets objects of `value`. The next edit copies them again. */
  sealDrafts(): void {
    this.#epoch++;
  }

  protected setValue(value: unknown): void {
    this.#value = value;
    this.#version++;
  }

  protected setLoadedValue(value: unknown): void {
    this.#value = value;
    this.noteLoad();
    this.sealDrafts();
  }

  /** The host has been read. Even if `value` stays, the host may have edited the objects that it shares with it. */
  protected noteLoad(): void {
    this.#version++;
    this.#loads++;
  }

  /** The kind of what was found at `key` of `parent`, or nothing if it is not a value. */
  kindAt(value: unknown, type: Type | undefined, parent?: ReferenceObject, key?: unknown): Kind | undefined {
    if (isOurProxy(value)) return undefined;
    const kind = this.kindOf(value, type);
    if (kind?.mayBeHost === undefined) return kind;
    return kind.mayBeHost.isValue(value as object, this, parent, key) ? kind : undefined;
  }

  // Reading

  /** Whether `value` is what the host has, with nothing to do before it is read. */
  isClean(): boolean {
    return this.flag.connected && !this.flag.dirty && !hasWaitingWrites();
  }

  /** Brings `value` up to date, if it may not be. */
  loadForRead(): void {}

  /** Makes the next read ask the getter, because the chain has given away or spoilt an object in its value. */
  discardValue(): void {
    this.flag.raise();
  }

  /** Whether an operation is under way that works from one read. */
  protected isPinned(): boolean {
    return this.#pins > 0;
  }

  /** Until `unpin`, the getter is called only if something is known to have changed. */
  pin(): void {
    this.#pins++;
  }

  unpin(): void {
    this.#pins--;
  }

  /** Runs `operation` on what was read from the host last. */
  onLastRead<R>(operation: () => R): R {
    this.pin();
    try {
      return operation();
    } finally {
      this.unpin();
    }
  }

  // Writing

  /** The write that is being made, or is waiting. */
  get write(): PendingWrite | undefined {
    return this.#write;
  }

  /** Whether `value` has edits that have not been delivered. */
  isEdited(): boolean {
    return this.#write !== undefined && this.#write.changesData;
  }

  isInUpdate(): boolean {
    return this.#write !== undefined && this.#write.hasSavepoint();
  }

  /** Whether a write made now would wait, for a batch or an `update`, so that more may happen before its delivery. */
  isDeferring(): boolean {
    return isBatching() || this.isInUpdate();
  }

  /** The reference that a write through `node` goes to. */
  targetOf(node: ReferenceObject): ReferenceObject {
    return node;
  }

  /** A write through this chain has gone to another one. */
  wroteThrough(): void {}

  /** Brings `value` up to date for a write, and opens the pending write unless one is open. */
  beginWrite(): PendingWrite {
    this.loadForWrite();
    return this.openWrite();
  }

  protected loadForWrite(): void {}

  protected openWrite(): PendingWrite {
    this.#write ??= new PendingWrite(this.#value);
    return this.#write;
  }

  protected closeWrite(): void {
    this.#write = undefined;
    this.sealDrafts();
  }

  /** Where to record the edits that are being made, if they may have to be merged. */
  get edits(): EditRecord | undefined {
    return undefined;
  }

  /** Where to preserve the objects that those edits replace, if they may be compared with what the host holds later. */
  get base(): Base | undefined {
    return undefined;
  }

  copyForEdit<T extends object>(kind: Kind<T>, value: T): T {
    this.base?.preserve(kind as Kind, value, this);
    return kind.copy(value, this);
  }

  /** `draft` takes the place of `original` in the value. */
  noteDraft(draft: object, original: object): void {
    this.edits?.noteDraft(draft, original);
    this.type?.coding?.noteCopy(draft, original);
    if (draft === original) this.#write!.noteEditInPlace();
  }

  /** Reports a write to `key` of `holder`, whether or not it changes anything. */
  recordWrite(holder: Holder, key: unknown): void {
    this.flag.watcher?.noteEdit(holder, key);
    if (this.#writeListeners !== undefined) this.tellWriteListeners(this.#write!, holder.place(key));
  }

  addWriteListener(listener: WriteListener): void {
    this.#writeListeners = [...(this.#writeListeners ?? []), listener];
  }

  protected tellWriteListeners(write: PendingWrite, place: Place): void {
    for (const listener of this.#writeListeners ?? []) write.onAccepted(listener(place));
  }

  /** The end of an edit's climb. */
  store(value: unknown): void {
    this.#write!.noteChange();
    this.setValue(value);
    this.ledger?.valueChanged(true);
  }

  /** An operation has made its edits. Its write is passed on, unless it is part of an `update`. */
  endOperation(): void {
    const write = this.#write;
    if (write === undefined) return;
    write.endOperation();
    if (write.hasSavepoint()) return;
    if (write.changesData) this.submit(write);
    else this.acceptWrite(write);
  }

  /** Ends a write that no setter can refuse. It may still have moved elements that are equal. */
  protected acceptWrite(write: PendingWrite): void {
    const hasMoves = write.hasMoves();
    this.closeWrite();
    write.commit();
    if (!hasMoves) return;
    this.#version++;
    this.flag.announce("in place");
  }

  /** An operation has thrown. What it left in the references goes, and the operations before it stand. */
  failOperation(): void {
    const write = this.#write;
    if (write === undefined) return;
    const hadMoves = write.hasMoves();
    write.undoOperation();
    if (hadMoves) this.putBack(this.#value);
    else this.#version++;
    this.sealDrafts();
    // A method that threw may have half edited an instance in place.
    if (!write.changesData) this.discardValue();
    this.endOperation();
  }

  /** Lets `update` go back to the present. The write waits until the savepoint is released. */
  takeSavepoint(): Savepoint {
    this.sealDrafts();
    return this.#write!.takeSavepoint(this.#value);
  }

  backTo(savepoint: Savepoint): void {
    const write = this.#write!;
    // What was merged in since the savepoint goes too, and has to be read again.
    if (write.base !== savepoint.base) this.discardValue();
    write.backTo(savepoint);
    this.putBack(savepoint.value);
  }

  /** The edits of the pending write cancel out, so there is nothing to deliver. */
  forgetEdits(): void {
    this.#write!.forgetChange();
    this.setValue(this.#write!.base.value);
  }

  /** Goes back to an earlier value, after the moves made since then have been undone. */
  protected putBack(value: unknown): void {
    this.setValue(value);
    this.sealDrafts();
    this.top()?.syncAll();
    this.flag.announce("in place");
  }
}
