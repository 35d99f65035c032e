import type { HostState } from "../../reference/state.js";
import { stateBehind } from "../../reference/support/brand.js";
import { getOrCreate } from "../../reference/support/tables.js";

export interface Connection<Listener> {
  readonly listener: Listener;
  /** Listeners are called in the order of their ranks. */
  readonly rank: number;
  hasEnded: boolean;
}

/** A method that was read from a wrapper is filed under the host's own function. */
function keyOf(listener: unknown): unknown {
  return (stateBehind(listener) as HostState | undefined)?.host ?? listener;
}

/** The listeners of one signal. Adding or ending one takes constant time. */
export class Connections<Listener> {
  private readonly byListener = new Map<unknown, Set<Connection<Listener>>>();
  /** Replaced rather than edited, so that an emission keeps the list that it began with. */
  private ordered: readonly Connection<Listener>[] | undefined = undefined;
  private added = 0;

  isEmpty(): boolean {
    return this.byListener.size === 0;
  }

  of(listener: Listener): Connection<Listener>[] {
    return [...(this.byListener.get(keyOf(listener)) ?? [])];
  }

  inOrder(): readonly Connection<Listener>[] {
    this.ordered ??= [...this.byListener.values()].flatMap((group) => [...group]).toSorted((a, b) => a.rank - b.rank);
    return this.ordered;
  }

  add(listener: Listener, position: "first" | "last"): Connection<Listener> {
    this.added++;
    const connection = { listener, rank: position === "first" ? -this.added : this.added, hasEnded: false };
    const key = keyOf(listener);
    getOrCreate(this.byListener, key, () => new Set()).add(connection);
    this.ordered = undefined;
    return connection;
  }

  end(connection: Connection<Listener>): void {
    const key = keyOf(connection.listener);
    const group = this.byListener.get(key)!;
    group.delete(connection);
    if (group.size === 0) this.byListener.delete(key);
    connection.hasEnded = true;
    this.ordered = undefined;
  }
}
