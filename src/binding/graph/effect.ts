import type { Place } from "../../reference/diagnostics/format.js";
import { engines, hiddenFromEngines } from "./engine.js";
import { acceptUpstream, beginRun, DIRTY, endRun, GraphNode, isOutdated, unlinkAll, WATCHING } from "./graph.js";
import { type ErrorHandler, failBindingLoop, report } from "./report.js";
import { progress, type Queue, type Task } from "./scheduler.js";

/** Effects may set each other off this often while they converge. */
const MAX_RUNS = 100;

interface EffectSpec<T> {
  readonly queue: Queue;
  /** Names the effect in the message of a loop. An effect that only passes a change on has none, and is in no loop. */
  readonly place?: () => Place;
  /** Runs with its reads recorded. */
  readonly read: () => T;
  /** `read` always reads the same one cell, so that has to be recorded only once. The fan-out benchmark gains by it. */
  readonly readsOneCell?: boolean;
  /** Runs with the result, unrecorded. */
  act(value: T): void;
  readonly onError?: ErrorHandler | undefined;
}

/** A leaf of the graph: it reads, acts on the result, and does both again when what it read changes. */
export class Effect<T> extends GraphNode implements Task {
  private isStopped = false;
  /** The effect whose run set this one off last. */
  private cause: Effect<unknown> | undefined = undefined;
  /** The round in which it ran last, and how often it has run in that round. */
  private round = -1;
  private runs = 0;
  /** The round in which it was last found to be in a loop. */
  private loopRound = -1;

  constructor(private readonly spec: EffectSpec<T>) {
    super();
    this.flags = WATCHING;
  }

  /** Records the dependencies, and gives what was read without acting on it. */
  evaluate(): T {
    this.flags = WATCHING;
    const outer = beginRun(this);
    try {
      const value = engines.length === 0 ? this.spec.read() : hiddenFromEngines(this.spec.read);
      this.references?.dependOnUnused();
      return value;
    } finally {
      endRun(this, outer);
      if (this.isStopped) this.stop();
    }
  }

  /** Asks for a run, whether or not anything has changed. */
  schedule(): void {
    if (this.flags & WATCHING) this.notify();
    this.flags |= DIRTY;
  }

  override notify(): void {
    this.flags &= ~WATCHING;
    this.cause = progress.lastRun as Effect<unknown> | undefined;
    this.spec.queue.add(this);
  }

  run(): void {
    if (this.isStopped) return;
    const { spec } = this;
    try {
      // The check below runs bindings, which may write, so it counts as a run.
      if (spec.place !== undefined) this.countRun();
      const mustAct = isOutdated(this);
      if (this.isStopped) return;
      this.flags = WATCHING;
      if (!mustAct) return;
      const value = spec.readsOneCell ? spec.read() : this.evaluate();
      if (!this.isStopped) spec.act(value);
    } catch (error) {
      report(error, spec.onError);
    }
  }

  private countRun(): void {
    this.runs = this.round === progress.round ? this.runs + 1 : 1;
    this.round = progress.round;
    progress.lastRun = this;
    if (this.runs > MAX_RUNS) this.assertNoLoop();
  }

  private assertNoLoop(): void {
    const loop = new Set<Effect<unknown>>([this as Effect<unknown>]);
    for (let effect = this.cause; effect !== this; effect = effect.cause) {
      // Many others may each set off one effect without there being a loop.
      if (effect === undefined || effect.round !== progress.round || loop.has(effect)) return;
      loop.add(effect);
    }
    this.leaveLoop();
    failBindingLoop([...loop, this].map(({ spec }) => spec.place!()));
  }

  /** Does not act, but keeps the dependencies live, so that the effect recovers once the loop is broken. */
  private leaveLoop(): void {
    const hasTriedReading = this.loopRound === progress.round;
    this.loopRound = progress.round;
    if (hasTriedReading) {
      // The bindings themselves write, so running them once more would only start the loop again.
      acceptUpstream(this);
      this.flags = WATCHING;
    } else {
      this.evaluate();
    }
  }

  stop(): void {
    this.isStopped = true;
    this.flags = 0;
    unlinkAll(this);
  }
}
