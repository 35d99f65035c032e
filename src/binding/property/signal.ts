import { CONNECT_FIRST, HAS_LISTENER } from "../../objectwrapper/notify/own-notifiers.js";
import { assertFunction } from "../../reference/diagnostics/errors.js";
import { untracked } from "../../reference/observer.js";
import { VUE_SKIP } from "../../reference/support/brand.js";
import { type Disposer, disposer } from "../disposer.js";
import { type ErrorHandler, report } from "../graph/report.js";
import { Connections } from "./connections.js";

/**
 * A list of listeners. A member named `<property>Changed` that holds one is found by `wrap` as that property's NOTIFY.
 *
 * @example
 * const moved = new Signal<[x: number, y: number]>();
 * const stop = moved.connect((x, y) => console.log(x, y));
 * moved.emit(1, 2);
 */
export class Signal<Args extends unknown[] = []> {
  private readonly connections = new Connections<(...args: Args) => unknown>();
  /** @internal */
  protected onError: ErrorHandler | undefined = undefined;

  /** @internal */
  get [VUE_SKIP](): boolean {
    return true;
  }

  /** Adds a listener after the others. */
  connect(listener: (...args: Args) => unknown): Disposer {
    return this.add(listener, "last");
  }

  /** @internal */
  [CONNECT_FIRST](listener: (...args: Args) => unknown): Disposer {
    return this.add(listener, "first");
  }

  /** @internal */
  [HAS_LISTENER](listener: (...args: Args) => unknown): boolean {
    return this.connections.of(listener).length > 0;
  }

  /** Ends the connections of `listener`, or all of them. Returns whether there were any. */
  disconnect(listener?: (...args: Args) => unknown): boolean {
    const { connections } = this;
    const ending = listener === undefined ? connections.inOrder() : connections.of(listener);
    for (const connection of ending) connections.end(connection);
    if (ending.length > 0 && connections.isEmpty()) this.observed(false);
    return ending.length > 0;
  }

  /** Calls each listener. One that throws is reported, and the others still run. */
  emit(...args: Args): void {
    untracked(() => this.dispatch(...args));
  }

  /**
   * `emit`, for a caller that is untracked already.
   * @internal
   */
  protected dispatch(...args: Args): void {
    let unhandled: { error: unknown } | undefined;
    for (const { listener, hasEnded } of this.connections.inOrder()) {
      try {
        if (!hasEnded) listener(...args);
      } catch (error) {
        const failure = this.report(error);
        unhandled ??= failure;
      }
    }
    if (unhandled !== undefined) throw unhandled.error;
  }

  /** Gives what has to be thrown once the other listeners have run: a loop, or what the handler itself threw. */
  private report(error: unknown): { error: unknown } | undefined {
    try {
      report(error, this.onError);
      return undefined;
    } catch (thrown) {
      return { error: thrown };
    }
  }

  /**
   * Called when the first listener comes, and when the last one goes.
   * @internal
   */
  protected observed(_active: boolean): void {}

  private add(listener: (...args: Args) => unknown, position: "first" | "last"): Disposer {
    const { connections } = this;
    assertFunction(listener, "connect()");
    if (connections.isEmpty()) this.observed(true);
    const connection = connections.add(listener, position);
    return disposer(() => {
      if (connection.hasEnded) return;
      connections.end(connection);
      if (connections.isEmpty()) this.observed(false);
    });
  }
}
