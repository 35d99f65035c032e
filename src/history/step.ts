import { listeners, progress } from "../binding/graph/scheduler.js";
import { isSamePath, leafOf } from "./leaf.js";
import type { Change, Track } from "./track.js";

/** One write or batch, with all that listeners wrote in answer to it. */
export class Step {
  /** In the order in which they were made. */
  changes: Change[] = [];
  /** There while the writer has written to just one leaf. What listeners answered does not count. */
  private leaf: { readonly track: Track; readonly path: readonly unknown[] } | undefined = undefined;
  private time = Date.now();
  /** Listeners run in a later round than the write that they answer. */
  private readonly round = progress.round;

  isEmpty(): boolean {
    return this.changes.length === 0;
  }

  add(change: Change, mayBeGrouped: boolean): void {
    if (mayBeGrouped && progress.round === this.round) {
      const path = this.isEmpty() ? leafOf(change) : undefined;
      this.leaf = path && { track: change.track, path };
    }
    this.append(change);
  }

  private append(change: Change): void {
    const { track, follows } = change;
    const last = this.changes.at(-1);
    // A remote may yet refuse either of the two.
    const canJoin = follows !== undefined && follows === last?.after && track.link === undefined;
    const joined = canJoin ? track.join(this.changes.pop()!, change) : change;
    if (joined === undefined) return;
    // Most steps have one change, and a list that is pushed to has room for many more.
    if (this.isEmpty()) this.changes = [joined];
    else this.changes.push(joined);
  }

  /** Takes in `next`, if that wrote to the same leaf less than `within` milliseconds later. Returns whether it did. */
  absorb(next: Step, within: number): boolean {
    const [ours, theirs] = [this.leaf, next.leaf];
    const isSameLeaf = ours !== undefined && ours.track === theirs?.track && isSamePath(ours.path, theirs.path);
    if (!isSameLeaf || next.time - this.time >= within) return false;
    for (const change of next.changes) this.append(change);
    this.time = next.time;
    return true;
  }

  /** Leaves out a change that a remote has refused, and its traces in the changes that were made after it. */
  forget(refused: Change): void {
    const { track, serial } = refused;
    const isBuiltOnIt = (change: Change): boolean => change.track === track && change.serial > serial;
    this.changes = this.changes.filter((change) => {
      if (change.isRefused) return false;
      return !isBuiltOnIt(change) || track.leaveOut(refused, change);
    });
  }

  /** A later write begins a step of its own. */
  endGroup(): void {
    this.leaf = undefined;
  }
}

/** Splits `changes` where the place is another, or someone else wrote in between. */
export function runsOf(changes: readonly Change[]): Change[][] {
  const runs: Change[][] = [];
  for (const change of changes) {
    const run = runs.at(-1);
    if (run !== undefined && change.follows === run.at(-1)!.after) run.push(change);
    else runs.push([change]);
  }
  return runs;
}

const waiting: (() => void)[] = [];

const lastListener = {
  run(): void {
    if (!listeners.isEmpty()) return listeners.add(lastListener);
    for (const task of waiting.splice(0)) task();
  },
};

/** Runs `task` once the present write or batch has ended, and all its observers have run. */
export function afterListeners(task: () => void): void {
  if (waiting.length === 0) listeners.add(lastListener);
  waiting.push(task);
}
