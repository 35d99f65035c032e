import { deferred } from "./batch.js";
import type { ChainRoot } from "./chain-root.js";
import { fail, failTooDeep, MAX_DEPTH, type Place } from "./errors.js";
import { isObject, type Kind, type Type } from "./kind.js";

/** The place holds nothing that this reference can stand for. It reads its last value and refuses writes. */
export const STALE = 1;
/** Stale for good: the parent no longer counts this reference among its children. */
export const DROPPED = 2;
/** The place was assigned after the reference was last handed out. */
export const REPLACED = 4;
/** The user has been warned about `REPLACED`. */
export const WARNED = 8;

/** One link of a chain: a value, and where it came from. Its Proxy is what users hold. */
export class ReferenceObject<T extends object = object> {
  /** The version of the root at which `value` was last right. */
  version: number;
  /** The epoch of the root in which `value` was copied. */
  epoch = 0;
  flags = 0;
  depth: number;
  children: Map<unknown, ReferenceObject> | undefined = undefined;
  /** Two shortcuts past `children`: the child asked for last by name, and those asked for by index. */
  recent: ReferenceObject | undefined = undefined;
  private indexed: ReferenceObject[] | undefined = undefined;
  proxy: object | undefined = undefined;
  /** Belongs to the observer. */
  watch: unknown = undefined;

  constructor(
    public root: ChainRoot,
    public parent: ReferenceObject | undefined,
    public key: unknown,
    public kind: Kind<T>,
    readonly type: Type | undefined,
    public value: T,
  ) {
    this.version = root.version;
    this.depth = parent === undefined ? 1 : parent.depth + 1;
    if (parent !== undefined) this.flags = parent.flags & STALE;
    if (this.depth > MAX_DEPTH) failTooDeep(this.place());
  }

  /** Whether `value` is known to be what the host has, with no need to ask the root. */
  isClean(): boolean {
    const { version, flag } = this.root;
    return this.version === version && flag.connected && !flag.dirty && deferred.size === 0;
  }

  /** The value as the host has it. It belongs to the host: never edit it. */
  current(): T {
    if (this.isClean()) return this.value;
    this.root.refresh();
    return this.synced();
  }

  /** The value as the root has it. */
  synced(): T {
    if (this.version !== this.root.version) this.readBack();
    return this.value;
  }

  private readBack(): void {
    const { root, parent } = this;
    if (parent === undefined) return this.accept(root.value);
    const container = parent.synced();
    this.accept(this.flags & DROPPED ? undefined : parent.kind.read(container, this.key, root));
  }

  /** Takes what the place now holds, or goes stale if that is of another family. */
  accept(value: unknown): void {
    const { root, parent } = this;
    let stale = parent === undefined ? 0 : parent.flags & STALE;
    if (value !== this.value) {
      const kind = isObject(value) ? root.classify(value, this.type, parent, this.key) : undefined;
      if (kind?.family === this.kind.family) {
        this.kind = kind as Kind<T>;
        this.value = value as T;
      } else {
        stale = STALE;
      }
      this.epoch = 0;
    }
    this.flags = (this.flags & ~STALE) | stale;
    this.version = root.version;
    if (this.children !== undefined) this.kind.realign?.(this);
  }

  /** The reference for `part`, which was just read at `key` of the synced value. Hosts and opaque objects have none. */
  child(key: unknown, part: object): ReferenceObject | undefined {
    const child = typeof key === "number" ? this.indexed?.[key] : this.recent;
    if (child === undefined || child.key !== key || child.value !== part) return this.findChild(key, part);
    if (child.version !== this.root.version) child.accept(part);
    return child;
  }

  private findChild(key: unknown, part: object): ReferenceObject | undefined {
    let child = this.children?.get(key);
    if (child !== undefined && child.version !== this.root.version) child.accept(part);
    if (child === undefined || (child.flags & STALE && child.value !== part)) {
      const type = this.type?.part?.(key);
      const kind = this.root.classify(part, type, this, key);
      if (kind === undefined) return undefined;
      child = this.childOf(key, kind, type, part);
      child.synced();
    }
    if (typeof key === "number") (this.indexed ??= [])[key] = child;
    else this.recent = child;
    return child;
  }

  /** Call when a child has left `children`, or has another key. */
  forgetShortcuts(): void {
    this.recent = this.indexed = undefined;
  }

  /** The one reference for `key` in the family of `kind`. If it has to be made, it starts from `part`. */
  childOf(key: unknown, kind: Kind, type: Type | undefined, part: object): ReferenceObject {
    const fits = (child: ReferenceObject): boolean => child.key === key && child.kind.family === kind.family;
    const known = this.children?.get(key);
    if (known !== undefined && fits(known)) return known;
    const child =
      (known && [...this.children!.values()].find(fits)) ?? new ReferenceObject(this.root, this, key, kind, type, part);
    this.addChild(child);
    return child;
  }

  addChild(child: ReferenceObject): void {
    const children = (this.children ??= new Map());
    const known = children.get(child.key);
    const { size } = children;
    if (this.kind.realign !== undefined) known?.drop();
    // A place may go back to the family of the reference that it had. That one waits under a key that no part has.
    else if (known !== undefined) children.set(known, known).delete(child);
    // Keys that come and go must leave nothing behind. Looking only at powers of two keeps the cost for each constant.
    else if (size >= 64 && (size & (size - 1)) === 0) {
      for (const other of children.values()) if (!this.kind.has(this.value, other.key)) other.drop();
    }
    children.set(child.key, child);
  }

  /** Makes this reference stale for good. */
  drop(): void {
    const parent = this.parent!;
    parent.children!.delete(parent.children!.get(this.key) === this ? this.key : this);
    parent.forgetShortcuts();
    this.flags |= DROPPED | STALE;
    this.root.keeper?.leaving(this);
  }

  isDropped(): boolean {
    return (this.flags & DROPPED) !== 0;
  }

  /** Moves this reference, with all below it, to a new place. The caller keeps the parents' children in step. */
  move(root: ChainRoot, parent: ReferenceObject | undefined, key: unknown): void {
    this.key = key;
    if (root === this.root && parent === this.parent) return;
    this.root = root;
    this.parent = parent;
    this.depth = parent === undefined ? 1 : parent.depth + 1;
    this.version = -1;
    this.epoch = 0;
    this.children?.forEach((child) => child.move(root, this, child.key));
  }

  /** The first step of a write: starts from the current value, or throws if the write could not land. */
  prepare(key?: unknown): T {
    this.root.renew();
    return this.assertWritable(key);
  }

  assertWritable(key?: unknown): T {
    const value = this.synced();
    this.root.assertWritable(this, key);
    if (this.flags & STALE) {
      fail("STALE_REFERENCE", this.place(), "is gone, or holds another type now. Read it again from its owner.");
    }
    return value;
  }

  /** The second step: a private copy of the value, to be edited. */
  draft(): T {
    const { root } = this;
    if (this.epoch !== root.epoch) {
      this.value = this.kind.copy(this.value, root);
      this.epoch = root.epoch;
    }
    return this.value;
  }

  /** Writes one part into the draft. */
  put(key: unknown, part: unknown): void {
    if (!this.kind.write(this.draft(), key, part)) {
      fail("READ_ONLY", this.place(key), "has no setter. Call a method of its owner, or assign the owner whole.");
    }
  }

  /** The last step: puts the edited value into a copy of each ancestor, and gives the topmost to the root. */
  writeBack(): void {
    const { parent, root } = this;
    if (parent === undefined) return root.store(this.value);
    // An earlier write of this batch may have copied the parent, and then the ancestors hold that copy already.
    const placed = root.pending && parent.epoch === root.epoch;
    parent.put(this.key, this.value);
    if (placed) root.store(root.value);
    else parent.writeBack();
  }

  /** Reports a write, whether or not it changes anything. */
  touch(key?: unknown): void {
    this.root.touch(this, key);
  }

  place(key?: unknown): Place {
    const own = this.parent === undefined ? this.root.place() : this.parent.place(this.key);
    return key === undefined ? own : [...own, key];
  }
}
