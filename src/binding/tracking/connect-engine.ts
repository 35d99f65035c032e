import { withUsage } from "../../reference/diagnostics/usage.js";
import { assertFunctions } from "../../valuetype/types/options.js";
import { type Disposer, disposer } from "../disposer.js";
import { type Engine, engines } from "../graph/engine.js";
import { startTracking } from "./tracking.js";

const CONNECT_ENGINE = /* @__PURE__ */ withUsage(
  "connectEngine()",
  'connectEngine(engine), with { engine } from an entry such as "writeback/preact"',
);

/** How often each engine is connected. */
const connections = new WeakMap<Engine, number>();

/**
 * Makes an outside engine track every reference, wrapper and `Property` from now on.
 *
 * @example
 * import { engine } from "writeback/preact";
 * const disconnect = connectEngine(engine);
 * effect(() => console.log(label.font.family));
 */
export function connectEngine(engine: Engine): Disposer {
  assertFunctions(Object(engine), ["createAtom", "batch", "untracked"], CONNECT_ENGINE, true);
  startTracking();
  const count = connections.get(engine) ?? 0;
  connections.set(engine, count + 1);
  if (count === 0) engines.push(engine);
  return disposer(() => {
    const left = connections.get(engine)! - 1;
    connections.set(engine, left);
    if (left === 0) engines.splice(engines.indexOf(engine), 1);
  });
}
