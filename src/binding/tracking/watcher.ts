import type { Aspect } from "../../reference/observer.js";
import { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot, Holder } from "../../reference/root/chain-root.js";
import type { ChangeStyle, Watcher } from "../../reference/root/dirty-flag.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { looksSame } from "../../reference/values/compare.js";
import { deliverWaiting } from "../../reference/write/batch.js";
import type { Cell } from "../graph/cell.js";
import { Effect } from "../graph/effect.js";
import { markChanged, running, withoutReader } from "../graph/graph.js";
import { comparisons, progress, settle, type Task, writers } from "../graph/scheduler.js";
import type { Dependency } from "./dependency.js";
import { type Edit, Watch, type WatchOwner } from "./watch.js";
import { WatchedHost } from "./watched-host.js";

/** Why a chain has to be compared. */
class Reasons {
  /** The host has said that it changed, or has been given a write. */
  isAnnounced = false;
  /** Host code has run, and the property has no way to tell whether that changed it. */
  isSuspected = false;
  /** It was a binding or a listener that ran the host code. */
  isSuspectedByObserver = false;
  /** Objects that kept their identity may have changed too. */
  inPlace = false;
}

/** Hears the changes of one chain, and compares them with what was read. It exists while the chain has readers. */
export class ChainWatcher implements Watcher, WatchOwner, Task {
  private static isComparing = false;
  private readonly top: Watch;
  /** There while a comparison is waiting in the queue. */
  private reasons: Reasons | undefined = undefined;
  /** The edits that a waiting write has gained since the last comparison. */
  private edits: Edit[] = [];
  private wasAssignedWhole = false;
  /** How often the root had loaded at the last comparison. */
  private loads: number;
  /** A waiting write edits its drafts in place, so the identities that were noted meanwhile prove nothing. */
  private hasSeenDrafts = false;
  /** The binding or listener that last ran host code, if one did, and in which round of the scheduler. */
  private lastSuspicion: { readonly suspector: object | undefined; readonly round: number } | undefined = undefined;
  private feed: Effect<unknown> | undefined = undefined;

  private constructor(readonly root: ChainRoot) {
    this.top = new Watch(this, undefined, undefined);
    this.loads = root.loads;
    root.flag.watcher = this;
    if (root instanceof HostRoot) WatchedHost.of(root.host).add(root);
  }

  static of(root: ChainRoot): ChainWatcher {
    return (root.flag.watcher as ChainWatcher | undefined) ?? new ChainWatcher(root);
  }

  /** The dependency for a reader that has just read this. */
  find(node: ReferenceObject | undefined, aspect: Aspect, key: unknown): Dependency {
    if (this.root.isEdited()) this.hasSeenDrafts = true;
    // The reader has seen a value that the waiting comparison will not see, if the host goes back to its old one.
    if (this.reasons !== undefined) this.reasons.inPlace = true;
    return this.top.below(node).find(aspect, key);
  }

  findElsewhere(node: ReferenceObject, aspect: Aspect, key: unknown): Dependency {
    const watcher = ChainWatcher.of(node.root);
    watcher.startFeed();
    return watcher.find(node, aspect, key);
  }

  /** Outside engines cannot pull from a bindable property as the graph does, so its changes have to be pushed. */
  startFeed(): void {
    const cell = cellOf(this.root);
    if (cell === undefined || this.feed !== undefined) return;
    this.feed = new Effect({ queue: writers, read: () => cell.observe(), act: () => this.announce("replaced") });
    this.feed.evaluate();
  }

  // Hearing

  announce(style: ChangeStyle): void {
    // The comparison recognises an edit in place by the whole value being the same object. If another change has
    // replaced that object, it cannot, and has to look everywhere.
    const hasOtherChange = this.reasons !== undefined || this.root.write !== undefined;
    const reasons = this.schedule();
    reasons.isAnnounced = true;
    reasons.inPlace ||= style === "in place" || (style === "unknown" && hasOtherChange);
    settle();
  }

  noteEdit(holder: Holder, key: unknown): void {
    // This write would hide an edit in place that is waiting to be compared.
    if (this.reasons !== undefined) this.reasons.inPlace = true;
    if (!this.root.isDeferring()) return;
    if (holder instanceof ReferenceObject) {
      const hadKey = holder.kind.keyedBy === "key" && holder.kind.has(holder.value, key);
      this.edits.push({ node: holder, key, hadKey });
    } else {
      this.wasAssignedWhole = true;
    }
  }

  announceEdits(): void {
    this.hasSeenDrafts = true;
    this.schedule();
  }

  suspect(): void {
    // A getter that calls a method of a wrapper would otherwise ask for one comparison after another.
    if (ChainWatcher.isComparing) return;
    // An observer may call a method that changes what it read. It then runs once more, and that second call asks for no
    // comparison, or the observer would never rest.
    const suspector = running() ?? progress.lastRun;
    const { lastSuspicion } = this;
    const isRepeated = lastSuspicion?.suspector === suspector && lastSuspicion?.round === progress.round;
    if (suspector !== undefined && isRepeated && this.reasons === undefined) return;
    this.lastSuspicion = { suspector, round: progress.round };
    const reasons = this.schedule();
    reasons.isSuspected = true;
    reasons.isSuspectedByObserver = progress.phase !== "idle" || running() !== undefined;
    reasons.inPlace = true;
  }

  private schedule(): Reasons {
    if (this.reasons === undefined) {
      this.reasons = new Reasons();
      comparisons.add(this);
    }
    return this.reasons;
  }

  force(): void {
    this.top.each(markChanged);
  }

  // Comparing

  run(): void {
    const { root, reasons } = this;
    this.reasons = undefined;
    if (reasons === undefined || root.flag.watcher !== this) return;
    // Loading would do this too. It comes first so that the `catch` below can take no error of a setter.
    if (root instanceof HostRoot && root.batch === undefined) deliverWaiting(root.host);
    ChainWatcher.isComparing = true;
    try {
      root.loadForRead();
      if (!this.wouldNeverRest(reasons)) this.compare(reasons);
    } catch {
      // The getter threw. Each reader meets the error when it runs, unless running is what has asked for this.
      if (reasons.isAnnounced || !reasons.isSuspectedByObserver) this.top.each((dependency) => dependency.fire());
    } finally {
      ChainWatcher.isComparing = false;
    }
  }

  /** A getter such as a clock differs at each call. An observer that reads it and calls a method would run for ever. */
  private wouldNeverRest({ isAnnounced, isSuspectedByObserver }: Reasons): boolean {
    const root = this.root as HostRoot;
    if (isAnnounced || !isSuspectedByObserver || root.isEdited()) return false;
    return !looksSame(root.kindOf, root.value, root.callGetter(), root.type);
  }

  private compare(reasons: Reasons): void {
    const { root, edits } = this;
    const hostIsAsBefore = !reasons.isAnnounced && !reasons.isSuspected && root.loads === this.loads;
    const editsTellAll = hostIsAsBefore && root.isEdited() && !root.write!.editsInPlace && !this.wasAssignedWhole;
    this.wasAssignedWhole = false;
    this.loads = root.loads;
    if (edits.length > 0) this.edits = [];
    if (editsTellAll) {
      for (const edit of edits) this.top.compareEdit(edit);
      return;
    }
    const inPlace = reasons.inPlace || this.hasSeenDrafts;
    this.hasSeenDrafts = root.isEdited();
    this.top.compare(inPlace);
  }

  // The end

  close(): void {
    withoutReader(() => this.run());
    this.emptied();
  }

  emptied(): void {
    const { root } = this;
    this.feed?.stop();
    if (root.flag.watcher !== this) return;
    root.flag.watcher = undefined;
    if (root instanceof HostRoot) WatchedHost.of(root.host).delete(root);
  }
}

/** The cell that holds the value of `root`, if its storage is our own. */
export function cellOf(root: ChainRoot): Cell | undefined {
  return root instanceof HostRoot ? (root.ownStorage as Cell | undefined) : undefined;
}
