import { ChildTable } from "./child-table.js";
import { fail, failTooDeep } from "./diagnostics/errors.js";
import type { Place } from "./diagnostics/format.js";
import type { Kind } from "./kind.js";
import type { ChainRoot } from "./root/chain-root.js";
import { MAX_DEPTH } from "./support/limits.js";
import type { Type } from "./type.js";

/**
 * One link of a chain: a value, and where it came from. Users hold its Proxy, and the code calls it a node.
 * `label.style.font` makes a chain of a root, which has the getter and setter of `style`, and a node each for the style
 * and the font. Reads come down from the root. A write edits a copy, and climbs back up in the three steps below.
 */
export class ReferenceObject<T extends object = object> {
  /** The place holds nothing that this reference can stand for. It reads its last value, and refuses writes. */
  isStale: boolean;
  /** Stale for good: the parent no longer counts this reference among its children. */
  isDropped = false;
  /** The place was assigned after the reference was last handed out. */
  wasReplaced = false;
  /** How many values enclose the parts of this one, itself included. */
  depth: number;
  children: Children | undefined = undefined;
  /** The child that was last read as a field of a plain object. Each step of a clean read finds it here. */
  lastField: ReferenceObject | undefined = undefined;
  proxy: object | undefined = undefined;
  /** How many loops over the value are running. It and its parts work from one read meanwhile. */
  loops = 0;
  /** Belongs to the observer. */
  watch: unknown = undefined;
  /** The table that has this reference. A list moves all its held elements at once by shifting that. */
  private table: { readonly shift: number } | undefined = undefined;
  /** The version of the root at which `value` was last right. */
  private version: number;
  /** The epoch of the root in which `value` was made as a draft. */
  private epoch = NEVER;
  /** `kind`, or its quicker form if `value` is ordinary. Finding out is slow, and a draft is as its original was. */
  private editor: Kind<T> | undefined = undefined;

  constructor(
    public root: ChainRoot,
    public parent: ReferenceObject | undefined,
    private unshiftedKey: unknown,
    public kind: Kind<T>,
    readonly type: Type | undefined,
    public value: T,
  ) {
    this.version = root.version;
    this.isStale = parent?.isStale ?? false;
    this.depth = parent === undefined ? 1 : parent.depth + 1;
    if (this.depth > MAX_DEPTH) failTooDeep(this.place());
  }

  /** Where the value is in its parent. */
  get key(): unknown {
    const key = this.unshiftedKey;
    return typeof key === "number" && this.table !== undefined ? key + this.table.shift : key;
  }

  /** For `ChildTable`. The key stays what it is now, and from then on follows the shifts of `table`. */
  fileIn(table: { readonly shift: number } | undefined): void {
    const { key } = this;
    this.table = table;
    this.unshiftedKey = typeof key === "number" && table !== undefined ? key - table.shift : key;
  }

  place(key?: unknown): Place {
    const own = this.parent === undefined ? this.root.place() : this.parent.place(this.key);
    return key === undefined ? own : [...own, key];
  }

  // Reading: the value comes down from the root.

  /** Whether `value` is known to be what the host has, with no need to ask the root. */
  isClean(): boolean {
    return this.version === this.root.version && this.root.isClean();
  }

  /** The value as the host has it, which may take a call of the getter. It belongs to the host: never edit it. */
  current(): T {
    if (this.isClean()) return this.value;
    if (this.isInLoop()) this.loadWithinLoop();
    else this.root.loadForRead();
    return this.synced();
  }

  private isInLoop(): boolean {
    return this.loops > 0 || (this.parent !== undefined && this.parent.isInLoop());
  }

  private loadWithinLoop(): void {
    this.root.onLastRead(() => this.root.loadForRead());
  }

  /** Makes the next read ask the getter, if `value` can no longer be read. */
  discardIfExpired(): void {
    if (this.kind.leaf?.hasExpired?.(this.value)) this.root.discardValue();
  }

  /** The value as the root has it, with no call of the getter. */
  synced(): T {
    const { root, parent } = this;
    if (this.version === root.version) return this.value;
    if (parent === undefined) {
      this.accept(root.value);
    } else {
      // Syncing the parent may move or drop this reference, so it comes first.
      const container = parent.synced();
      this.accept(this.isDropped ? undefined : parent.kind.getPart(container, this.key, root));
    }
    return this.value;
  }

  /**
   * Syncs this reference and all below it. One that goes stale keeps its last value, and that must not be a value from
   * a refused write, or one that the indices of its children no longer fit.
   */
  syncAll(): void {
    this.synced();
    for (const child of this.children?.all() ?? []) child.syncAll();
  }

  /** Takes what the place holds now, or goes stale if that is of another family. */
  private accept(value: unknown): void {
    const { root, parent } = this;
    this.isStale = parent?.isStale ?? false;
    if (value !== this.value) {
      const kind = root.kindAt(value, this.type, parent, this.key);
      if (kind?.family === this.kind.family) {
        this.kind = kind as Kind<T>;
        this.value = value as T;
        this.editor = undefined;
      } else {
        this.isStale = true;
      }
      this.epoch = NEVER;
    }
    this.version = root.version;
    if (this.children !== undefined) this.kind.moving?.realign(this);
    this.kind.standIn?.keepInStep(this);
  }

  // Children

  /** The reference for `part`, which was just read at `key` of the synced value. Hosts and opaque objects have none. */
  child(key: unknown, part: object): ReferenceObject | undefined {
    const known = this.children?.get(key);
    if (known !== undefined) {
      if (known.version !== this.root.version) known.accept(part);
      if (!known.isStale || known.value === part) return known;
    }
    const type = this.type?.part?.(key);
    const kind = this.root.kindAt(part, type, this, key);
    if (kind === undefined) return undefined;
    const child = this.childOfKind(key, kind, type, part);
    child.synced();
    return child;
  }

  /** The one reference for `key` in the family of `kind`. If it has to be made, it starts from `part`. */
  childOfKind(key: unknown, kind: Kind, type: Type | undefined, part: object): ReferenceObject {
    const child =
      this.children?.ofFamily(key, kind.family) ?? new ReferenceObject(this.root, this, key, kind, type, part);
    this.addChild(child);
    return child;
  }

  addChild(child: ReferenceObject): void {
    this.children ??= new ChildTable();
    const { children, kind } = this;
    const previous = children.get(child.key);
    if (previous === child) return;
    if (kind.keyedBy !== "key") previous?.drop();
    else if (previous !== undefined) children.setAside(previous);
    else if (children.isDueForPruning()) this.pruneChildren(children);
    children.add(child);
  }

  private pruneChildren(children: Children): void {
    children.prune((key) => this.kind.has(this.value, key));
  }

  /** Takes this reference out of its parent's children, if it is among them. */
  leave(): void {
    this.parent?.children!.remove(this);
  }

  /** Makes this reference stale for good. */
  drop(): void {
    this.leave();
    this.isDropped = true;
    this.isStale = true;
    this.root.ledger?.leaving(this);
  }

  /** Puts this reference, with all below it, in a new place. The caller keeps the parents' children in step. */
  move(root: ChainRoot, parent: ReferenceObject | undefined, key: unknown): void {
    const staysInParent = root === this.root && parent === this.parent;
    this.table = undefined;
    this.unshiftedKey = key;
    this.forgetVersion();
    if (staysInParent) return;
    this.root = root;
    this.parent = parent;
    this.moveDown();
  }

  private moveDown(): void {
    this.depth = this.parent === undefined ? 1 : this.parent.depth + 1;
    this.epoch = NEVER;
    this.forgetVersion();
    for (const child of this.children?.all() ?? []) {
      child.root = this.root;
      child.moveDown();
    }
  }

  /** Makes the next use look the value up in the parent. */
  forgetVersion(): void {
    this.version = NEVER;
  }

  // Writing: the value goes back up to the root.

  /** Step 1. Starts from the current value, or throws if a write to `key` could not land. */
  beginWrite(key?: unknown): T {
    this.root.beginWrite();
    return this.assertWritable(key);
  }

  assertWritable(key?: unknown): T {
    const value = this.synced();
    this.root.assertWritable(this, key);
    if (this.isStale) {
      fail("STALE_REFERENCE", this.place(), "is gone, or holds another type now. Read it again from its owner.");
    }
    return value;
  }

  /** Step 2. A private copy of the value, to be edited. One write makes it once, however many edits it has. */
  draft(): T {
    if (!this.hasDraft()) this.useAsDraft(this.root.copyForEdit(this.findEditor(), this.value));
    return this.value;
  }

  private findEditor(): Kind<T> {
    const { ordinary } = this.kind;
    this.editor ??= ordinary?.includes(this.value) ? ordinary.kind : this.kind;
    return this.editor;
  }

  /** Makes the edited `copy` the value. `writeBack` has to follow. */
  useAsDraft(copy: T): void {
    this.root.noteDraft(copy, this.value);
    this.value = copy;
    this.epoch = this.root.epoch;
    this.kind.standIn?.keepInStep(this);
  }

  private hasDraft(): boolean {
    return this.epoch === this.root.epoch;
  }

  /** Edits one part of the draft, and writes the draft back. */
  storePart(key: unknown, part: unknown): void {
    const ancestorsHoldDraft = this.hasDraft();
    const wasSet = this.findEditor().setPart(this.draft(), key, part, this);
    if (!wasSet) {
      fail("READ_ONLY", this.place(key), "has no setter. Call a method of its owner, or assign the owner whole.");
    }
    // After an earlier edit of this write has made the climb, the root only has to hear that its value has changed.
    if (ancestorsHoldDraft) this.root.store(this.root.value);
    else this.writeBack();
  }

  /** Step 3. Stores the draft in the parent, and so climbs to the root. */
  writeBack(): void {
    if (this.parent === undefined) this.root.store(this.value);
    else this.parent.storePart(this.key, this.value);
  }
}

type Children = ChildTable<ReferenceObject>;

/** No root has this version or epoch. */
const NEVER = -1;
