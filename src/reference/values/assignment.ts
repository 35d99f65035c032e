import { warnIfDetachedHost, watchForLostFilling } from "../diagnostics/assignment-warnings.js";
import { formatPlace } from "../diagnostics/format.js";
import { warnOnce } from "../diagnostics/warnings.js";
import type { AssignmentPlan, Kind } from "../kind.js";
import type { ReferenceObject } from "../reference-object.js";
import type { Holder } from "../root/chain-root.js";
import type { HostRoot } from "../root/host-root.js";
import { nodeOf, stateOf } from "../state.js";
import { isObject, isPrimitive } from "../support/guards.js";
import type { Type } from "../type.js";
import { preserveReplaced } from "../write/base.js";
import { runOperation } from "../write/mutate.js";
import { writing } from "../write/writing.js";
import { noteAdmitted } from "./admitted.js";
import { unchanged } from "./compare.js";
import { Copier } from "./copy.js";
import { failTooLong, isHugeAndSparse } from "./sparse.js";

/** Turns what the user assigned into a value that a chain can hold, and settles what becomes of the old references. */
export class Assignment extends Copier implements AssignmentPlan {
  private readonly kept = new Set<ReferenceObject>();
  private readonly moves: (() => void)[] = [];
  private readonly replaced: ReferenceObject[] = [];
  private admitted: unknown = undefined;
  /** The values of the kept references that the admitted value holds. */
  private keptValues: Set<unknown> | undefined = undefined;

  /**
   * The value goes to `key` of `holder`, or is the whole value of `holder` if that is a root. Assignments that are
   * given the same `copies` make one copy of the parts that their values share.
   */
  constructor(
    private readonly holder: Holder,
    private readonly key: unknown,
    copies?: Map<object, object>,
  ) {
    super(holder.root.kindOf, "give", holder.root);
    this.copies = copies;
  }

  /** Copies and converts `source`, changing nothing yet. `old` is the reference for the place, if it has one. */
  admit(source: unknown, type: Type | undefined, old?: ReferenceObject): unknown {
    const { holder, key } = this;
    if (old !== undefined) this.plan(old, source);
    const copy = this.copy(source, type, undefined, holder.depth);
    if (isObject(source)) {
      watchForLostFilling(source, holder, key);
      warnIfDetachedHost(source, holder, key);
    }
    this.admitted = type === undefined ? copy : type.convert(copy, () => holder.place(key));
    if (isObject(source)) noteAdmitted(holder.root.source, source, this.admitted);
    return this.admitted;
  }

  /** Call once the write has begun, just before the admitted value is stored or found to change nothing. */
  proceed(changesData: boolean): void {
    for (const move of this.moves) move();
    if (!changesData) return;
    for (const node of this.replaced) node.wasReplaced = true;
  }

  /** Call before the admitted value is stored over `old`. */
  preserve(old: unknown, type: Type | undefined): void {
    if (isObject(this.admitted)) preserveReplaced(this.holder.root, old, type, this.keptValues);
  }

  /** Call once the value is stored. A Date that a user holds would go on showing the old time until it is used. */
  refreshStandIns(): void {
    for (const node of this.replaced) {
      if (node.kind.standIn !== undefined) node.synced();
    }
  }

  keep(node: ReferenceObject): void {
    this.kept.add(node);
  }

  beforeStore(move: () => void): void {
    this.moves.push(move);
  }

  newValueOf(node: ReferenceObject): unknown {
    const { parent } = node;
    if (parent === undefined || parent === this.holder) return this.admitted;
    return this.partOf(this.newValueOf(parent), node.key);
  }

  private partOf(container: unknown, key: unknown): unknown {
    const kind = this.kindOf(container);
    return kind?.container === undefined ? undefined : kind.getPart(container as object, key);
  }

  private plan(node: ReferenceObject, source: unknown): void {
    if (nodeOf(source) === node) return this.keep(node);
    this.replaced.push(node);
    const data = stateOf(source) === undefined ? source : undefined;
    if (node.kind.keyedBy !== "key") return node.kind.moving?.planAssignment?.(node, data, this);
    for (const child of node.children?.all() ?? []) this.plan(child, this.partOf(data, child.key));
  }

  protected override keepIdentity(object: object, type: Type | undefined): object {
    const { root } = this.holder;
    if (type?.isHost !== true) root.source.rules.assigned(object, root);
    return object;
  }

  protected override copyShallow(kind: Kind, value: object): object {
    if (isHugeAndSparse(value)) failTooLong(this.holder.place(this.key), (value as unknown[]).length);
    return super.copyShallow(kind, value);
  }

  protected override copyReference(node: ReferenceObject, depth: number): unknown {
    if (node.wasReplaced) {
      warnOnce(
        node.root.source,
        "replaced",
        `${formatPlace(node.place())} was assigned after this reference to it was taken, so the reference shows ` +
          "the new value. To save, restore or swap a value, take it with detach().",
      );
    }
    // Only the first use of a kept reference keeps its value. Any other gets a copy.
    const isKept = this.kept.delete(node);
    if (!isKept) return super.copyReference(node, depth);
    const value = this.read(node);
    this.keptValues ??= new Set();
    this.keptValues.add(value);
    return value;
  }
}

/** `node[key] = source`, for a kind whose keys are places. */
export function assignPart(node: ReferenceObject, key: unknown, source: unknown, copies?: Map<object, object>): void {
  const type = node.type?.part?.(key);
  const old = node.children?.get(key);
  // Most writes put a primitive in an untyped place, and need no copying, converting or planning. The benchmark's
  // `w.value.text.font.size = i` is one.
  const isSimple = isPrimitive(source) && type === undefined && old === undefined;
  const assignment = isSimple ? undefined : new Assignment(node, key, copies);
  const part = assignment === undefined ? source : assignment.admit(source, type, old);
  node.beginWrite(key);
  const changesData = !alreadyHas(node, key, part, type);
  assignment?.proceed(changesData);
  node.root.recordWrite(node, key);
  if (changesData && node.kind.container !== undefined) assignment?.preserve(node.kind.getPart(node.value, key), type);
  if (changesData) node.storePart(key, part);
  assignment?.refreshStandIns();
  syncMovedElements(old);
}

/** A reference that goes stale keeps its last value. For a list, that must be the one which its elements now fit. */
function syncMovedElements(old: ReferenceObject | undefined): void {
  const write = old?.root.write;
  if (old === undefined || !write?.hasMoves()) return;
  if (old.root.isDeferring()) old.syncAll();
  else write.onAccepted(() => old.syncAll());
}

function alreadyHas({ kind, value, root }: ReferenceObject, key: unknown, part: unknown, type?: Type): boolean {
  if (part === undefined && !kind.has(value, key)) return false;
  return unchanged(root.kindOf, kind.getPart(value, key, root), part, type);
}

/** Assigns the whole value of a property. */
export function assignWhole(root: HostRoot, source: unknown): void {
  root.assertWritable(root);
  writing(() =>
    runOperation(root, () => {
      const old = root.top();
      const assignment = new Assignment(root, undefined);
      const value = assignment.admit(source, root.type, old);

      const isKnown = root.beginAssignment();
      const changesData = !isKnown || !unchanged(root.kindOf, root.value, value, root.type);
      assignment.proceed(changesData);
      root.recordWrite(root, undefined);
      if (changesData && isKnown) assignment.preserve(root.value, root.type);
      if (changesData) root.store(value);
      assignment.refreshStandIns();
      syncMovedElements(old);
    }),
  );
}

/** Takes out the parts whose keys `select` finds in the current value. Returns whether there were any. */
export function removeParts<T extends object>(node: ReferenceObject<T>, select: (value: T) => unknown[]): boolean {
  const value = node.beginWrite();
  const keys = select(value).filter((key) => node.kind.has(value, key));
  if (keys.length === 0) return false;
  for (const key of keys) {
    node.root.recordWrite(node, key);
    node.kind.container!.removePart(node.draft(), key);
  }
  node.writeBack();
  return true;
}
