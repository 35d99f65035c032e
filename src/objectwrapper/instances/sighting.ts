import { formatPlace } from "../../reference/diagnostics/format.js";
import { warnOnce } from "../../reference/diagnostics/warnings.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { Comparison } from "../../reference/values/compare.js";
import { showSameState } from "../../valuetype/appearance/visible-state.js";
import { className } from "../../valuetype/reflection.js";
import { canRead } from "./anchor.js";
import { noteIfCopied } from "./kept-copies.js";
import { recordOfProperty } from "./records.js";
import { findSpot, isAt, type Spot, storeAt } from "./spots.js";
import { getterCopiesClassOf, originOf } from "./survey.js";

const WHOLE: Spot = { parent: undefined, key: undefined };

/** Where a shared instance was last seen in one property. */
export class Sighting {
  /** The copy that the setter kept in the instance's place. The instance stands for it while the two are alike. */
  private copy: object | undefined = undefined;

  /** It has no `spot` if the instance was assigned to the property, and has not been found there since. */
  constructor(
    readonly instance: object,
    readonly root: HostRoot,
    private spot: Spot | undefined,
  ) {}

  moveTo(later: Sighting): void {
    this.spot = later.spot ?? this.spot;
  }

  /** Call before the instance is edited. If the host's copy has changed, storing the instance would undo that. */
  checkCopy(): void {
    const { instance, root } = this;
    const copy = recordOfProperty(root.source).keptCopies?.latestOf(instance);
    const isAlike = copy !== undefined && showSameState(copy, instance, new Comparison(root.kindOf, "loose"));
    this.copy = isAlike ? copy : undefined;
  }

  /** Finds the instance in the value that the root has now. Returns false if the property no longer holds it. */
  locate(): boolean {
    const { root, instance, copy } = this;
    const wanted = copy === undefined ? [instance] : [instance, copy];
    const near = [WHOLE, this.spot ?? WHOLE].find((spot) => wanted.some((object) => isAt(object, root, spot)));
    const found = near ?? findSpot(instance, root) ?? (copy && findSpot(copy, root));
    this.spot = found ?? this.spot;
    return found !== undefined;
  }

  /** Makes the open write give the edited instance to the setter, in copies of its containers. Call `locate` first. */
  store(): void {
    const { root, instance } = this;
    root.write!.noteEditInPlace();
    root.type?.coding?.noteCopy(instance, instance);
    root.write!.onAccepted(() => this.lookForCopy());
    storeAt(instance, root, this.spot!);
  }

  private lookForCopy(): void {
    const { root, instance } = this;
    const { parent, key } = this.spot!;
    const sent = parent?.synced();
    // The write has landed, and the next read reports the getter's error.
    if (!canRead(() => root.onLastRead(() => root.loadForRead()))) return;
    const part = parent === undefined ? root.value : parent.kind.getPart(parent.synced(), key, root);
    const isCopied = noteIfCopied(root.source, instance, part);
    if (isCopied && parent !== undefined) this.noteCopiedSiblings(parent, sent!);
  }

  /** A setter that copies one element has most likely copied the others, which the user may hold too. */
  private noteCopiedSiblings({ kind, value: kept }: ReferenceObject, sent: object): void {
    if (sent === kept) return;
    const { root } = this;
    const keys = kind.keys(sent);
    if (keys.length !== kind.keys(kept).length) return;
    for (const key of keys) noteIfCopied(root.source, kind.getPart(sent, key, root), kind.getPart(kept, key, root));
  }

  /** An edit has found no place. That is as it should be if the instance was removed, but not if it was only copied. */
  warnIfOnlyCopied(): void {
    const { instance, root } = this;
    // Whoever assigns an instance to a host that copies it expects the two to be apart.
    if (this.spot === undefined) return;
    const keepsCopies = recordOfProperty(root.source).keptCopies !== undefined;
    const wasOnlyAssigned = originOf(instance, root) === "unknown" && getterCopiesClassOf(instance, root.source);
    if (!keepsCopies && !wasOnlyAssigned) return;
    warnOnce(
      root.source,
      "copied instance",
      `${formatPlace(root.place())} keeps a copy of the ${className(instance)} that its setter is given, so an edit to ` +
        "the original does not reach it. Read the instance again, or declare its class with defineValueType().",
    );
  }
}
