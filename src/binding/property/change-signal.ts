import type { Place } from "../../reference/diagnostics/format.js";
import { isObject } from "../../reference/support/guards.js";
import { unchanged } from "../../reference/values/compare.js";
import { kindOf } from "../../valuetype/kind-of.js";
import type { Cell } from "../graph/cell.js";
import { Effect } from "../graph/effect.js";
import { type ErrorHandler, report } from "../graph/report.js";
import { listeners } from "../graph/scheduler.js";
import { frozenValue } from "../snapshot/sharing.js";
import { Signal } from "./signal.js";

/** A property, as those who listen to it see it. */
export interface Subject<T> {
  readonly place: Place;
  /** Gives a value that is never edited in place, and makes the reader depend on it. */
  readonly watch: () => unknown;
  /** `watch` reads one cell, and nothing else. */
  readonly readsOneCell: boolean;
  /** What listeners are given for an object. */
  present(): T;
}

export function subjectOfCell<T>(cell: Cell, present: () => T): Subject<T> {
  return { place: cell.place, watch: () => cell.read(), readsOneCell: true, present };
}

export function subjectOfChain<T>(place: Place, present: () => T): Subject<T> {
  return { place, watch: () => frozenValue(present()), readsOneCell: false, present };
}

/** Emits when a property has changed. The property is observed only while the signal has listeners. */
export class ChangeSignal<T> extends Signal<[value: T]> {
  private effect: Effect<unknown> | undefined = undefined;
  private last: unknown = undefined;

  constructor(
    protected readonly subject: Subject<T>,
    onError: ErrorHandler | undefined,
  ) {
    super();
    this.onError = onError;
  }

  protected override observed(active: boolean): void {
    this.effect?.stop();
    this.effect = undefined;
    this.last = undefined;
    if (!active) return;
    const { subject, onError } = this;
    const effect = new Effect({
      queue: listeners,
      place: () => subject.place,
      read: subject.watch,
      readsOneCell: subject.readsOneCell,
      act: (value) => {
        if (unchanged(kindOf, this.last, value)) return;
        this.last = value;
        this.dispatch(isObject(value) ? subject.present() : (value as T));
      },
      onError,
    });
    this.effect = effect;
    try {
      this.catchUp();
    } catch (error) {
      effect.stop();
      throw error;
    }
  }

  /** Takes the current value as the one that listeners know. */
  catchUp(): void {
    try {
      this.last = this.effect?.evaluate();
    } catch (error) {
      report(error, this.onError);
    }
  }
}
