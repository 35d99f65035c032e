import { Property } from "../binding/property/property.js";
import { asOneWrite } from "../binding/restore/slots.js";
import { formatPlace } from "../reference/diagnostics/format.js";
import { warnOnce } from "../reference/diagnostics/warnings.js";
import type { HostRoot } from "../reference/root/host-root.js";
import { getOrCreate } from "../reference/support/tables.js";
import { deliverWaiting } from "../reference/write/batch.js";
import type { PendingWrite } from "../reference/write/pending-write.js";
import { writing } from "../reference/write/writing.js";
import { Copies } from "./copies.js";
import { PartOfProperty, WholeProperty } from "./place.js";
import type { Scope } from "./scope.js";
import { afterListeners, runsOf, Step } from "./step.js";
import { type Change, Track } from "./track.js";

/** The two stacks of one history. An undo is recorded as any write is, and redo takes that step back in turn. */
export class Steps {
  readonly canUndo: Property<boolean> = new Property(false, { name: "canUndo" });
  readonly canRedo: Property<boolean> = new Property(false, { name: "canRedo" });
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];
  /** The step that writes go to. It is on its stack already. */
  private open: Step | undefined = undefined;
  /** There during an undo or a redo: returns the steps that it takes back to their stack. */
  private putBack: (() => void) | undefined = undefined;
  private tracks = new WeakMap<HostRoot, Track>();
  private readonly copies = new Copies();

  constructor(
    private readonly scope: Scope,
    private readonly groupWithin: number,
  ) {}

  // Recording

  beforeSetter(root: HostRoot, write: PendingWrite): (() => void) | undefined {
    const track = getOrCreate(this.tracks, root, () => this.createTrack(root));
    const finish = track.isRecording ? undefined : orWarn(root, () => track.begin(write));
    if (finish === undefined) return undefined;
    track.isRecording = true;
    return () => {
      track.isRecording = false;
      const change = this.isCurrent(track) ? orWarn(root, finish) : undefined;
      if (change !== undefined) this.record(change);
    };
  }

  private createTrack(root: HostRoot): Track {
    const { node } = this.scope;
    return new Track(node === undefined ? new WholeProperty(root) : new PartOfProperty(root, node), this.copies);
  }

  /** Whether the history has not been cleared since `track` was in use. */
  private isCurrent(track: Track): boolean {
    return this.tracks.get(track.place.root) === track;
  }

  private record(change: Change): void {
    const step = this.open ?? this.beginStep();
    const { putBack } = this;
    step.add(change, this.groupWithin > 0 && putBack === undefined);
    const { track } = change;
    track.link?.request().onRefusal((isWhollyRefused) => {
      if (!this.isCurrent(track)) return;
      if (isWhollyRefused) this.forget(change, putBack);
      else if (track.wasDropped(change)) this.forget(change, undefined);
    });
    this.publish();
  }

  private beginStep(): Step {
    this.open = new Step();
    this.done.push(this.open);
    afterListeners(() => this.endStep());
    return this.open;
  }

  private endStep(): void {
    const { open, done } = this;
    if (open === undefined) return;
    if (this.endsRedo()) this.undone.length = 0;
    this.open = undefined;
    this.putBack = undefined;
    if (open === done.at(-1) && done.at(-2)?.absorb(open, this.groupWithin)) done.pop();
    for (const stack of [done, this.undone]) {
      if (stack.at(-1)?.isEmpty()) stack.pop();
    }
    this.publish();
  }

  /** Whether the open step is a new one. Until it ends, its batch may yet put everything back. */
  private endsRedo(): boolean {
    return this.open?.isEmpty() === false && this.putBack === undefined;
  }

  /** A remote has refused a change. If that was an undo or a redo, the steps that it took back stand after all. */
  private forget(refused: Change, putBack: (() => void) | undefined): void {
    refused.isRefused = true;
    this.endStep();
    putBack?.();
    for (const stack of [this.done, this.undone]) {
      for (const step of stack.splice(0)) {
        step.forget(refused);
        if (!step.isEmpty()) stack.push(step);
      }
    }
    this.publish();
  }

  private publish(): void {
    writing(() => {
      this.canUndo.value = this.done.some((step) => !step.isEmpty());
      this.canRedo.value = this.undone.some((step) => !step.isEmpty()) && !this.endsRedo();
    });
  }

  // Going back

  undo(count: number): void {
    this.catchUp();
    this.move(this.done, this.undone, count);
  }

  redo(): void {
    this.catchUp();
    this.move(this.undone, this.done, 1);
  }

  clear(): void {
    this.catchUp();
    this.done.length = 0;
    this.undone.length = 0;
    this.tracks = new WeakMap();
    this.copies.free();
    this.publish();
  }

  /** What was written earlier in this batch is a step of its own. */
  private catchUp(): void {
    deliverWaiting(this.scope.owner.host);
    this.endStep();
  }

  private move(from: Step[], to: Step[], count: number): void {
    if (from.length === 0) return;
    const steps = from.splice(-count);
    const { length } = from;
    // An undo may be refused more than once, and its steps return only the first time.
    const putBack = (): void => void from.splice(length, 0, ...steps.splice(0));
    from.at(-1)?.endGroup();
    this.open = new Step();
    this.putBack = putBack;
    to.push(this.open);
    try {
      asOneWrite(() => {
        try {
          takeBack(steps);
        } catch (error) {
          deliverWaiting(this.scope.owner.host);
          putBack();
          this.rollBack(to.pop()!);
          throw error;
        } finally {
          this.publish();
        }
      });
    } finally {
      this.endStep();
    }
  }

  /** Takes back the part of a refused undo that other properties accepted, and records nothing of that. */
  private rollBack(part: Step): void {
    this.open = new Step();
    try {
      takeBack([part]);
    } catch (error) {
      // The first refusal is the one that is thrown.
      console.error(error);
    }
  }
}

/** Each property is delivered before the next is written, so that a refusal is thrown from here. */
function takeBack(steps: readonly Step[]): void {
  const runs = runsOf(steps.flatMap((step) => step.changes)).toReversed();
  runs.forEach((run, index) => {
    const { track } = run[0]!;
    track.takeBack(run);
    if (runs[index + 1]?.[0]!.track !== track) track.place.live().root.deliverNow();
  });
}

/** A value that cannot be read or copied must not stop its write. */
function orWarn<T>(root: HostRoot, record: () => T): T | undefined {
  try {
    return record();
  } catch (error) {
    warnOnce(root.source, "history", `A write to ${formatPlace(root.place())} cannot be undone. ${String(error)}`);
    return undefined;
  }
}
