import { hostClock } from "./host-clock.js";

/** `hostClock` never has this count. */
const NO_COUNT = -1;

/** Answers whether a host may have changed since one property was read, by what `hostClock` showed at the time. */
export class Freshness {
  /** Whether two calls of the getter give no object in common, if that has been tried since the last load. */
  getterCopies: boolean | undefined = undefined;
  private changesAtRead = NO_COUNT;
  private changesAtWrite = NO_COUNT;
  private readsAtCall = NO_COUNT;

  /** The getter has been called, for any reason. Reading mere storage runs no code that could refill anything. */
  noteGetterCall(ranCode: boolean): void {
    if (ranCode) hostClock.reads++;
    this.readsAtCall = hostClock.reads;
  }

  /** What the getter gave is about to become the value. */
  noteRead(): void {
    this.changesAtRead = hostClock.changes;
  }

  forgetRead(): void {
    this.changesAtRead = NO_COUNT;
  }

  /** A write has begun, from a value that is up to date. */
  noteWrite(): void {
    this.changesAtWrite = hostClock.changes;
  }

  /** Whether a setter, a method or a NOTIFY of any host has run since the last read. */
  hostMayHaveChanged(): boolean {
    return this.changesAtRead !== hostClock.changes;
  }

  otherGetterHasRun(): boolean {
    return this.readsAtCall !== hostClock.reads;
  }

  /** Whether a write has begun since a setter, a method or a NOTIFY last ran. */
  hasJustWritten(): boolean {
    return this.changesAtWrite === hostClock.changes;
  }
}
