import { formatPlace } from "../../reference/diagnostics/format.js";
import { warnOnce } from "../../reference/diagnostics/warnings.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { isObject } from "../../reference/support/guards.js";
import { Comparison } from "../../reference/values/compare.js";
import { showSameState } from "../../valuetype/classes/visible-state.js";
import { isSameInstance } from "../../valuetype/native/handles.js";
import { className } from "../../valuetype/reflection.js";
import { keepsCopies, latestCopyOf, noteIfCopied } from "./kept-copies.js";
import { getterCopiesClassOf, originOf } from "./survey.js";

/** Where a shared instance was last seen in one property: at `key` of `parent`, or as the whole value. */
export class Sighting {
  /** The copy that the setter kept in the instance's place. The instance stands for it while the two are alike. */
  private copy: object | undefined = undefined;

  constructor(
    readonly instance: object,
    readonly root: HostRoot,
    private parent: ReferenceObject | undefined,
    private key: unknown,
  ) {}

  moveTo(later: Sighting): void {
    this.parent = later.parent;
    this.key = later.key;
  }

  /** Call before the instance is edited. If the host's copy has changed, storing the instance would undo that. */
  checkCopy(): void {
    const { instance, root } = this;
    const copy = latestCopyOf(instance, root);
    const isAlike = copy !== undefined && showSameState(copy, instance, new Comparison(root.kindOf, "loose"));
    this.copy = isAlike ? copy : undefined;
  }

  /** Finds the instance in the value that the root has now. Returns false if the property no longer holds it. */
  locate(): boolean {
    const { root, parent, key } = this;
    if (this.isAt(undefined, undefined, root.value)) return true;
    if (parent?.root === root) {
      const part = parent.kind.getPart(parent.synced(), key, root);
      if (!parent.isStale && this.isAt(parent, key, part)) return true;
    }
    const top = root.topReference();
    return top !== undefined && this.search(top, new Set());
  }

  /** Makes the open write give the edited instance to the setter, in copies of its containers. Call `locate` first. */
  store(): void {
    const { root, parent } = this;
    root.write!.noteEditInPlace();
    root.write!.onAccepted(() => this.lookForCopy());
    if (parent === undefined) root.store(this.instance);
    else parent.storePart(this.key, this.instance);
  }

  private lookForCopy(): void {
    const { root, parent, instance } = this;
    const sent = parent?.synced();
    try {
      root.onLastRead(() => root.loadForRead());
    } catch {
      // The write has landed, and the next read reports the getter's error.
      return;
    }
    const part = parent === undefined ? root.value : parent.kind.getPart(parent.synced(), this.key, root);
    const isCopied = noteIfCopied(root, instance, part);
    if (isCopied && parent !== undefined) this.noteCopiedSiblings(parent, sent!);
  }

  /** A setter that copies one element has most likely copied the others, which the user may hold too. */
  private noteCopiedSiblings({ kind, value: kept }: ReferenceObject, sent: object): void {
    if (sent === kept) return;
    const keys = kind.keys(sent);
    if (keys.length !== kind.keys(kept).length) return;
    for (const key of keys) {
      noteIfCopied(this.root, kind.getPart(sent, key, this.root), kind.getPart(kept, key, this.root));
    }
  }

  /** An edit has found no place. That is as it should be if the instance was removed, but not if it was only copied. */
  warnIfOnlyCopied(): void {
    const { instance, root } = this;
    const wasOnlyAssigned = originOf(instance, root) === "unknown" && getterCopiesClassOf(instance, root.source);
    if (!keepsCopies(root) && !wasOnlyAssigned) return;
    warnOnce(
      root.source,
      "copied instance",
      `${formatPlace(root.place())} keeps a copy of the ${className(instance)} that its setter is given, so an edit to ` +
        "the original does not reach it. Read the instance again, or declare its class with defineValueType().",
    );
  }

  /** Whether `part` is the instance. If it is, its place is remembered. */
  private isAt(parent: ReferenceObject | undefined, key: unknown, part: unknown): boolean {
    const isCopy = this.copy !== undefined && part === this.copy;
    if (!isCopy && !isSameInstance(part, this.instance)) return false;
    this.parent = parent;
    this.key = key;
    return true;
  }

  private search(parent: ReferenceObject, seen: Set<object>): boolean {
    const { kind, value } = parent;
    seen.add(value);
    return kind.keys(value).some((key) => {
      const part = kind.getPart(value, key, this.root);
      if (this.isAt(parent, key, part)) return true;
      if (!isObject(part) || seen.has(part)) return false;
      const child = parent.child(key, part);
      return child !== undefined && this.search(child, seen);
    });
  }
}
