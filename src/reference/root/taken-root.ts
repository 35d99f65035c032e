import { fail } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import { currentLocation, NOWHERE } from "../location.js";
import { ReferenceObject } from "../reference-object.js";
import { isObject } from "../support/guards.js";
import { Copier } from "../values/copy.js";
import type { ChainRoot, Holder } from "./chain-root.js";
import { LocalRoot } from "./local-root.js";

/** The last deep copy that was taken of each reference. No one edits it in place, so all can share it. */
const lastCopies = /* @__PURE__ */ new WeakMap<ReferenceObject, { root: ChainRoot; version: number; value: unknown }>();

/**
 * The root of a "statement" or "copy" reference: the value as it was taken from `origin`. Under "statement" semantics,
 * writes go to `origin` for as long as the location that took the copy is current.
 */
export class TakenRoot extends LocalRoot {
  readonly node: ReferenceObject;
  readonly origin: ReferenceObject;
  private readonly location: number;
  /** The copy that this one was read from, if both write to the same live chain. */
  private readonly container: TakenRoot | undefined;
  /** The value has instances that are edited in place, or native memory to free. */
  private holdsInstances = false;

  constructor(from: ReferenceObject) {
    // Within a "copy", parts behave as the parts of any object do.
    super(from.root.source, from.type, from.root.semantics === "copy" ? "reference" : "statement");
    this.location = this.semantics === "statement" ? currentLocation : NOWHERE;
    this.container = from.root instanceof TakenRoot && from.root.isAttached() ? from.root : undefined;
    this.origin = this.container === undefined ? from : liveChild(this.container.origin, from);
    this.takeFrom(from);
    this.node = new ReferenceObject(this, undefined, undefined, from.kind, from.type, this.value as object);
  }

  place(): Place {
    return this.origin.place();
  }

  private isAttached(): boolean {
    return this.location === currentLocation && this.location !== NOWHERE;
  }

  override isSoleCopy(): boolean {
    return !this.isAttached();
  }

  override targetOf(node: ReferenceObject): ReferenceObject {
    return node === this.node && this.isAttached() ? this.origin : node;
  }

  /** Makes the copy show what the host made of the write. */
  override wroteThrough(): void {
    const { origin } = this;
    // An operation that wrote nothing has only just read the host.
    origin.root.onLastRead(() => origin.current());
    if (!origin.isStale) this.takeFrom(origin);
    this.container?.wroteThrough();
  }

  override assertWritable(holder: Holder, key?: unknown): void {
    if (this.semantics !== "statement" || this.location !== NOWHERE) return;
    fail(
      "NO_LOCATION",
      holder.place(key),
      'has "statement" semantics, and was read outside any statement. Use statement(), or "use writeback" with writeback/plugin.',
    );
  }

  private takeFrom(from: ReferenceObject): void {
    // What is handed out from now on must not be edited in place by either side.
    from.root.sealDrafts();
    this.sealDrafts();
    this.setValue(this.copyOf(from));
  }

  private copyOf(from: ReferenceObject): unknown {
    const { root, value, type } = from;
    // No host can edit the value of another copy, so that is shared, unless each holder needs instances of its own.
    if (root instanceof TakenRoot && !root.holdsInstances) return value;
    const last = lastCopies.get(from);
    if (last?.root === root && last.version === root.version) return last.value;
    const copier = new Copier(this.kindOf, "give", this);
    const copy = copier.copy(value, type, root);
    this.holdsInstances = copier.holdsInstances || this.ledger !== undefined;
    if (!this.holdsInstances) lastCopies.set(from, { root, version: root.version, value: copy });
    return copy;
  }
}

/** The child of `live` that stands where `copy` does. It is made without a read, and synced when written to. */
function liveChild(live: ReferenceObject, copy: ReferenceObject): ReferenceObject {
  const value = live.synced();
  const { kind } = live;
  let { key } = copy;
  // A key that was itself copied is known by its position.
  if (isObject(key) && !kind.has(value, key)) key = kind.keys(value)[kind.keys(copy.parent!.value).indexOf(key)];
  const child = live.childOfKind(key, copy.kind, copy.type, copy.value);
  child.forgetVersion();
  return child;
}
