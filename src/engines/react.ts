import { useMemo, useRef, useSyncExternalStore } from "react";
import { Effect } from "../binding/graph/effect.js";
import { listeners } from "../binding/graph/scheduler.js";
import { assertObservable, isObservable, type Snapshot } from "../binding/snapshot/snapshot.js";
import { liveTarget } from "../binding/tracking/original.js";
import { startTracking } from "../binding/tracking/tracking.js";
import { failTakes } from "../reference/diagnostics/errors.js";
import { hostClock } from "../reference/root/host-clock.js";
import { isFunction, isPrimitive } from "../reference/support/guards.js";
import { assertOptions } from "../valuetype/types/options.js";
import { frozenSelection, type Selected } from "./selection.js";

interface Options<Value> {
  /** The value for the server's render and for hydration. The host is read only after those. */
  readonly server?: Value;
}

function isSelector(source: unknown): source is () => unknown {
  return isFunction(source) && !isObservable(source);
}

function assertSource(source: unknown): void {
  if (isPrimitive(source)) {
    const remedy = " Pass a function that reads it, as in useReference(() => form.name), or the object that holds it.";
    failTakes(["useReference()"], "a function, a wrapper, a reference or a Property", source, remedy);
  }
  if (!isSelector(source)) assertObservable(source, "useReference()");
}

/** What `useSyncExternalStore` needs of one target or function. An inline function has a new store at each render. */
class Store {
  /** The count of `hostClock.changes` when `value` was read, unless a change has been announced since. */
  private readAt: number | undefined = undefined;

  /** `value` starts as that of the store before this one, so that an equal result keeps its identity. */
  constructor(
    private readonly source: object,
    public value: unknown,
  ) {}

  readonly listen = (changed: () => void): (() => void) => {
    startTracking();
    const effect = new Effect({
      queue: listeners,
      place: () => ["useReference()"],
      read: () => this.dependOnSource(),
      act: () => {
        this.readAt = undefined;
        changed();
      },
    });
    effect.evaluate();
    return () => effect.stop();
  };

  readonly read = (): unknown => {
    const next = this.select();
    const differsForNoReason = this.readAt === hostClock.changes && !Object.is(next, this.value);
    // A result that has a new function or promise in it at each call would have React render for ever.
    if (differsForNoReason && !Object.is(next, this.select(next))) return this.value;
    this.value = next;
    this.readAt = hostClock.changes;
    return next;
  };

  private select(earlier = this.value): unknown {
    const { source } = this;
    return frozenSelection(isSelector(source) ? source() : source, earlier);
  }

  private dependOnSource(): void {
    try {
      this.select();
    } catch {
      // The function of a row throws once its row has gone, and the parent is about to unmount it. If the component
      // stays, it meets the error when it renders.
    }
  }
}

/**
 * What `useReference` gives for a `T`. `Returned` is what `T` returns, or `never` if it is no function. A function that
 * has members is a wrapped host, and not a selector. `Returned` is tested first, so that a generic `T` gives `Snapshot<T>`.
 */
type Result<T, Returned> = [Returned] extends [never]
  ? Snapshot<T>
  : [keyof T] extends [never]
    ? Selected<Returned>
    : Snapshot<T>;

/** As the callback of `map`, it is also given an index and the list. Overloads would lose their types there. */
type Rest<Value> = [options?: Options<Value>] | [index: number, list: readonly unknown[]];

/**
 * The snapshot of a reference, a wrapper, a `Property`, or of what a function returns. The component renders again only
 * when that changes. Read from the snapshot, and write through the target.
 *
 * @example
 * const name = useReference(() => form.name, { server: "" });
 * const font = useReference(label.font);
 * return <button onClick={() => (label.font.bold = !font.bold)}>{name}</button>;
 */
export function useReference<T extends object, Returned = never>(
  target: T | (() => Returned),
  ...rest: Rest<NoInfer<Result<T, Returned>>>
): Result<T, NoInfer<Returned>>;
export function useReference(target: object, given: unknown = {}, list?: unknown): unknown {
  assertSource(target);
  const options = Array.isArray(list) ? {} : (given as Options<unknown>);
  assertOptions(options, ["server"], "useReference()");
  const source = liveTarget(target);
  const latest = useRef<Store | undefined>(undefined);
  const store = useMemo(() => new Store(source, latest.current?.value), [source]);
  // A render that React throws away does no harm here, because an earlier value is only ever used if it is equal.
  latest.current = store;
  const readOnServer = "server" in options ? () => options.server : store.read;
  return useSyncExternalStore(store.listen, store.read, readOnServer);
}
