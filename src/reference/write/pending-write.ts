import { type DroppedEdit, droppedEditError } from "../diagnostics/errors.js";
import { Base } from "./base.js";

/**
 * One thing that goes with a write beside its value: a move, to be undone if the host refuses, or a follow-up, to be
 * run if it accepts. A move is mostly that of held elements, which are the references that a list has for its elements.
 */
type Step = { readonly undo: () => void } | { readonly followUp: () => void };

/** All that a write needs to go back to an earlier moment. */
export interface Savepoint {
  readonly value: unknown;
  readonly base: Base;
  readonly changesData: boolean;
  readonly stepCount: number;
  readonly dropped: readonly DroppedEdit[];
}

const NO_EDITS: readonly DroppedEdit[] = [];

/**
 * The edits to one property that its host has not yet accepted. Every write is one. A lone write is delivered at once,
 * a batch delivers later, and `update` takes a savepoint. It ends in `commit` or `abort`.
 */
export class PendingWrite {
  /** The value that the held elements fitted when the write began. */
  firstValue: unknown;
  /** The host's value that the edits were made to. */
  base: Base;
  /** Whether there is anything to deliver. */
  changesData = false;
  /** An instance was edited where it is, so comparing the value with its base would not show the change. */
  editsInPlace = false;
  /** It replaces the whole value without having read it, so there is nothing to merge with. */
  isBlind = false;
  /** The edits that a merge could not keep. */
  private dropped = NO_EDITS;
  private steps: Step[] | undefined = undefined;
  private moveCount = 0;
  /** How many of the steps belong to operations that have ended. */
  private endedSteps = 0;
  private savepoints = 0;
  private hasEnded = false;
  /** The write that took over the moves of this one. */
  private successor: PendingWrite | undefined = undefined;

  constructor(value: unknown) {
    this.firstValue = value;
    this.base = new Base(value);
  }

  noteChange(): void {
    this.changesData = true;
  }

  forgetChange(): void {
    this.changesData = false;
  }

  noteEditInPlace(): void {
    this.editsInPlace = true;
  }

  makeBlind(): void {
    this.isBlind = true;
  }

  // What goes with the edits

  /** Held elements have moved, or an object was edited in place. `undo` takes that back if the write is refused. */
  onRefused(undo: () => void): void {
    this.addStep({ undo });
  }

  onAccepted(followUp: () => void): void {
    this.addStep({ followUp });
  }

  private addStep(step: Step): void {
    this.steps ??= [];
    this.steps.push(step);
    if ("undo" in step) this.moveCount++;
  }

  get stepCount(): number {
    return this.steps?.length ?? 0;
  }

  hasMoves(): boolean {
    return this.moveCount > 0;
  }

  /** Undoes the moves, and forgets the follow-ups, that came after the first `count` steps. */
  undoTo(count: number): void {
    while (this.stepCount > count) {
      const step = this.steps!.pop()!;
      if ("followUp" in step) continue;
      this.moveCount--;
      step.undo();
    }
    this.endedSteps = this.stepCount;
  }

  endOperation(): void {
    this.endedSteps = this.stepCount;
  }

  undoOperation(): void {
    this.undoTo(this.endedSteps);
  }

  /** If `other` is still pending and is refused later, the moves of this write are undone with it. */
  shareFateWith(other: PendingWrite): void {
    if (other.successor !== undefined) return this.shareFateWith(other.successor);
    if (other.hasEnded) return;
    this.successor = other;
    for (const step of this.steps ?? []) {
      if ("undo" in step) other.addStep(step);
    }
    other.endOperation();
  }

  // Merging

  /** The edits have been carried over to what the host has now. */
  rebase(base: Base, dropped: readonly DroppedEdit[] = NO_EDITS): void {
    if (!this.changesData && !this.hasMoves()) this.firstValue = base.value;
    this.base = base;
    this.dropped = this.dropped.concat(dropped);
  }

  hasDroppedEdits(): boolean {
    return this.dropped.length > 0;
  }

  throwIfEditsWereDropped(): void {
    if (this.hasDroppedEdits()) throw droppedEditError(this.dropped);
  }

  // Savepoints

  hasSavepoint(): boolean {
    return this.savepoints > 0;
  }

  takeSavepoint(value: unknown): Savepoint {
    const { base, changesData, stepCount, dropped } = this;
    this.savepoints++;
    return { value, base, changesData, stepCount, dropped };
  }

  releaseSavepoint(): void {
    this.savepoints--;
  }

  backTo(savepoint: Savepoint): void {
    this.undoTo(savepoint.stepCount);
    this.base = savepoint.base;
    this.changesData = savepoint.changesData;
    this.dropped = savepoint.dropped;
  }

  // The end

  /** The host has accepted the write. */
  commit(): void {
    const { steps } = this;
    this.end();
    for (const step of steps ?? []) {
      if ("followUp" in step) step.followUp();
    }
  }

  /** The host has refused the write. Held elements go back to where they were in `firstValue`. */
  abort(): void {
    this.undoTo(0);
    this.end();
  }

  /** A removed element remembers the write that removed it, and must not keep old values alive through it. */
  private end(): void {
    this.hasEnded = true;
    this.steps = undefined;
    this.moveCount = 0;
    this.firstValue = undefined;
    this.base = NO_BASE;
  }
}

const NO_BASE = /* @__PURE__ */ new Base(undefined);
