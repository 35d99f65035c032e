import { wrapperOf } from "../../objectwrapper/wrapper.js";
import { assertFunction } from "../../reference/diagnostics/errors.js";
import { withUsage } from "../../reference/diagnostics/usage.js";
import { nodeOf } from "../../reference/state.js";
import { type Disposer, disposer } from "../disposer.js";
import { Effect } from "../graph/effect.js";
import { listeners } from "../graph/scheduler.js";
import { liveTarget } from "../tracking/original.js";
import { startTracking } from "../tracking/tracking.js";
import { type Change, changesBetween } from "./changes.js";
import { Guides } from "./guide.js";
import { assertObservable, snapshot } from "./snapshot.js";

const SUBSCRIBE = /* @__PURE__ */ withUsage("subscribe()", "subscribe(target, (changes) => { … })");

/**
 * Reports each change to a reference, a wrapper or a `Property` by its path, the host's own changes included.
 * The listener runs once for each write or batch.
 *
 * @example
 * subscribe(chart.series, (changes) => console.log(changes));
 * chart.series.push(row); // [{ op: "add", path: [3], value: row, previous: undefined }]
 */
export function subscribe(target: object, listener: (changes: Change[]) => unknown): Disposer {
  assertObservable(target, SUBSCRIBE);
  assertFunction(listener, SUBSCRIBE);
  startTracking();
  const live = liveTarget(target);
  let last: unknown;
  const effect = new Effect({
    queue: listeners,
    place: () => nodeOf(live)?.place() ?? [wrapperOf(live)?.label ?? "Property"],
    read: (): unknown => snapshot(live),
    act(next) {
      const changes = changesBetween(last, next, guides.take());
      last = next;
      if (changes.length > 0) listener(changes);
    },
  });
  try {
    last = effect.evaluate();
  } catch (error) {
    effect.stop();
    throw error;
  }
  const guides = new Guides(live);
  return disposer(() => {
    effect.stop();
    guides.stop();
  });
}
