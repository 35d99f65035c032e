import type { ChainRoot, Owner } from "./chain-root.js";
import { Copier } from "./copy.js";
import { fail } from "./errors.js";
import { isObject } from "./kind.js";
import { LocalRoot } from "./local-root.js";
import { currentLocation, NOWHERE } from "./location.js";
import { ReferenceObject, STALE } from "./reference-object.js";

/** The location of a "copy", which is never current. */
const NEVER = -1;

/** The last deep copy made of each host's value. Copies are never edited in place, so all who take it can share it. */
const privateCopies = new WeakMap<ChainRoot, { version: number; value: unknown }>();

/** The root of a "statement" or "copy" reference: the value as it was taken from `origin`, and where that happened. */
export class TakenRoot extends LocalRoot {
  /** `outer` is the copy that this one was read from, if both write to the same live chain. */
  constructor(
    live: ReferenceObject,
    private readonly location: number,
    private readonly outer: TakenRoot | undefined,
  ) {
    // Within a "copy", parts behave as the parts of any object do.
    super(live, undefined, live, location === NEVER ? "reference" : "statement");
  }

  isAttached(): boolean {
    return this.location === currentLocation && this.location !== NOWHERE;
  }

  override isSoleCopy(): boolean {
    return !this.isAttached();
  }

  override target(node: ReferenceObject): ReferenceObject {
    return this.isAttached() && node === this.node ? this.origin : node;
  }

  override assertWritable(owner: Owner, key?: unknown): void {
    if (this.location !== NOWHERE) return;
    fail(
      "NO_LOCATION",
      owner.place(key),
      'has "statement" semantics, but was read outside any statement. Put the line in statement(() => …), ' +
        'or begin the file with "use writeback" and build it with writeback/plugin or writeback/register.',
    );
  }

  /** Shows what the host made of a write. */
  override retake(): void {
    this.origin.current();
    if (!(this.origin.flags & STALE)) this.fill(this.origin);
    this.outer?.retake();
  }

  fill(from: ReferenceObject): void {
    const { root } = from;
    this.version++;
    this.epoch++;
    // What is handed out from now on must not be edited in place by either side.
    root.epoch++;
    if (root instanceof LocalRoot && root.keeper === undefined) {
      this.value = from.value;
      this.borrowed = root.borrowed = true;
    } else if (from.parent === undefined && root.keeper === undefined) {
      this.value = this.privateCopy(from);
    } else {
      this.value = this.copyOf(from, new Copier(root.rules.kindOf, "give", this));
    }
  }

  /** A host may edit its own object in place later, so the value as taken has to be a deep copy. */
  private privateCopy(from: ReferenceObject): unknown {
    const { root } = from;
    const known = privateCopies.get(root);
    if (known?.version === root.version) return known.value;
    const copier = new Copier(root.rules.kindOf, "give");
    const value = this.copyOf(from, copier);
    if (!copier.lent) privateCopies.set(root, { version: root.version, value });
    return value;
  }

  private copyOf(from: ReferenceObject, copier: Copier): unknown {
    this.borrowed = from.root.borrowed || from.root.isSoleCopy();
    return copier.copy(from.value, from.type, from.root);
  }
}

/** Makes the reference that the user gets for the synced `node` under "statement" or "copy" semantics. */
export function take(node: ReferenceObject): ReferenceObject {
  const from = node.root;
  const outer = from instanceof TakenRoot && from.isAttached() ? from : undefined;
  const live = outer === undefined ? node : liveChild(outer.origin, node);
  const root = new TakenRoot(live, from.semantics === "copy" ? NEVER : currentLocation, outer);
  root.fill(node);
  return (root.node = new ReferenceObject(root, undefined, undefined, node.kind, node.type, root.value as object));
}

/** The child of `live` that stands where `copy` does. It is made without a read, and finds its value when written to. */
function liveChild(live: ReferenceObject, copy: ReferenceObject): ReferenceObject {
  const value = live.synced();
  const { kind } = live;
  let { key } = copy;
  // A key that was itself copied is known by its position.
  if (isObject(key) && !kind.has(value, key)) key = kind.keys(value)[kind.keys(copy.parent!.value).indexOf(key)];
  const child = live.childOf(key, copy.kind, copy.type, copy.value);
  child.version = -1;
  return child;
}
