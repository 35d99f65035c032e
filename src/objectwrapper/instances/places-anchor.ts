import { formatPlace } from "../../reference/diagnostics/format.js";
import { warnOnce } from "../../reference/diagnostics/warnings.js";
import { untracked } from "../../reference/observer.js";
import type { Source } from "../../reference/root/chain-root.js";
import { runHostCode } from "../../reference/root/host-clock.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import type { Name } from "../../reference/support/guards.js";
import { runOperation } from "../../reference/write/mutate.js";
import type { PendingWrite } from "../../reference/write/pending-write.js";
import { writing } from "../../reference/write/writing.js";
import { hasOnlyPlainFields } from "../../valuetype/appearance/plainness.js";
import { className, getProperty } from "../../valuetype/reflection.js";
import { type Anchor, anchorOf, canRead, type Change, refill } from "./anchor.js";
import { SavedFields } from "./saved-fields.js";
import type { Sighting } from "./sighting.js";
import { Sightings } from "./sightings.js";

/** The writes whose getter has been seen to leave an edited instance alone. They may wait, and be merged. */
const safeToWait = /* @__PURE__ */ new WeakSet<PendingWrite>();

/** Saves as much of the instance as one edit may touch. */
type Save = (root: HostRoot) => SavedFields;

/** Whether a climb ends at the property `source`. Otherwise it goes on from the instance that has the property. */
export function hasSetter(source: Source): boolean {
  return source.access !== "field" && source.set !== undefined;
}

function isStillThere(sighting: Sighting): boolean {
  return canRead(() => untracked(() => sighting.root.loadForRead())) && sighting.locate();
}

/** Whether a batch knows that the property no longer holds the instance. Reading again would cost another search. */
function hasLeft(sighting: Sighting): boolean {
  return sighting.root.isReadInThisBatch() && !sighting.locate();
}

/** Whether the setter will get the instance at the end of a batch, whatever happens to it until then. */
function isDue(sighting: Sighting): boolean {
  const { root } = sighting;
  return root.isEdited() && safeToWait.has(root.write!) && sighting.locate();
}

/** Lets a failed `update` take an edit back. */
function restoreIfRefused(root: HostRoot, save: Save): void {
  const saved = untracked(() => save(root));
  root.write!.onRefused(() => runHostCode(() => saved.restore()));
  root.write!.endOperation();
}

function warnOfFailedRead({ root, instance }: Sighting): void {
  warnOnce(
    root.source,
    "unreadable owner",
    `The getter of ${formatPlace(root.place())} threw, so its setter was not told of an edit to the ` +
      `${className(instance)} that it gave before. If its host has closed, call dispose() on the wrapper.`,
  );
}

function warnOfSharedScratch({ root, instance }: Sighting): void {
  warnOnce(
    root.source,
    "shared scratch object",
    `${formatPlace(root.place())} refills a ${className(instance)} that another property gives too, and took an edit ` +
      "because it was read last. To keep the two apart, declare the class with defineValueType().",
  );
}

/** For an instance of plain fields. It is edited in place, and each property that still holds it is set again. */
export class PlacesAnchor implements Anchor {
  readonly sightings: Sightings;
  /** Another getter may fill the instance with its own data, so ours is called before each use. */
  mayBeScratch = false;
  private readonly instance: object;

  constructor(sighting: Sighting) {
    this.sightings = new Sightings(sighting);
    this.instance = sighting.instance;
  }

  get filledBy(): HostRoot | undefined {
    return this.mayBeScratch ? this.sightings.latest.root : undefined;
  }

  refresh(): void {
    const { root } = this.sightings.latest;
    if (this.mayBeScratch && hasSetter(root.source) && !root.isEdited()) canRead(() => refill(root));
  }

  edit(change: Change, field?: Name): void {
    const { instance } = this;
    const before = this.settersAbove();
    if (before.length > 0) untracked(() => this.catchUp(before));
    const previous = field === undefined ? undefined : getProperty(instance, field);
    const save: Save = (root) =>
      field === undefined
        ? new SavedFields(root).saveAll(instance)
        : new SavedFields(root).saveField(instance, field, previous);
    for (const { root } of before) {
      if (root.isInUpdate()) restoreIfRefused(root, save);
    }
    if (change(before.every(isDue))) writing(() => this.climb(this.settersAbove(), save));
  }

  /** An edit starts from the current value. */
  private catchUp(sightings: Sighting[]): void {
    const nearest = sightings[0]!.root;
    const mustRefill = this.mayBeScratch && !nearest.isEdited();
    canRead(() => (mustRefill ? refill(nearest) : nearest.loadForRead()));
    for (const sighting of sightings) sighting.checkCopy();
  }

  /** The places with a setter that lead to the instance, through any number of other instances, nearest first. */
  private settersAbove(): Sighting[] {
    const found: Sighting[] = [];
    // A set and a loop, because instances may hold one another, and a linked list may be of any length.
    const anchors = new Set<PlacesAnchor>([this]);
    for (const anchor of anchors) {
      for (const sighting of anchor.sightings.all()) {
        const { source, disposed } = sighting.root;
        if (disposed) continue;
        const outer = anchorOf(source);
        if (hasSetter(source)) found.push(sighting);
        else if (outer instanceof PlacesAnchor && isStillThere(sighting)) anchors.add(outer);
      }
    }
    return found;
  }

  private climb(sightings: Sighting[], save: Save): void {
    for (const sighting of sightings) {
      const { root } = sighting;
      const isRefilled = runOperation(root, () => this.storeAgain(sighting, sighting === sightings[0], save));
      if (!isRefilled) continue;
      if (sightings.length > 1) warnOfSharedScratch(sightings[0]!);
      // A scratch object has the data of one place at a time, and cannot wait.
      this.mayBeScratch = true;
      root.deliverNow();
      return;
    }
  }

  /** Returns whether the getter refills the instance. Then only the place that it was last read from gets the edit. */
  private storeAgain(sighting: Sighting, isLatest: boolean, save: Save): boolean {
    const { root } = sighting;
    // An instance with setters of its own needs this only while it is part of a write that is waiting.
    const needsNoWrite = !root.isEdited() && (!hasOnlyPlainFields(sighting.instance) || hasLeft(sighting));
    if (needsNoWrite) {
      sighting.warnIfOnlyCopied();
      return false;
    }
    const outcome = this.beginWriteKeepingEdit(root, save);
    if (outcome === "unreadable") {
      warnOfFailedRead(sighting);
      return false;
    }
    const isRefilled = outcome === "refilled";
    if (isRefilled && !isLatest) return true;
    if (isRefilled) root.beginBlindWrite();
    if (sighting.locate()) sighting.store();
    else sighting.warnIfOnlyCopied();
    return isRefilled;
  }

  /** Returns what the getter made of the edit. If it overwrote the edit, that has been put back. */
  private beginWriteKeepingEdit(root: HostRoot, save: Save): "kept" | "refilled" | "unreadable" {
    if (root.write !== undefined && safeToWait.has(root.write)) {
      root.beginWrite();
      return "kept";
    }
    const edited = save(root);
    root.discardValue();
    if (!canRead(() => root.beginWrite())) return "unreadable";
    if (edited.restore()) return "refilled";
    safeToWait.add(root.write!);
    return "kept";
  }
}
