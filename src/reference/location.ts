import { assertFunction } from "./diagnostics/errors.js";
import { withUsage } from "./diagnostics/usage.js";

const STATEMENT = /* @__PURE__ */ withUsage("statement()", "statement(() => { … })");

/** The location of code that runs outside any statement. */
export const NOWHERE = 0;

/** One execution of one statement. A "statement" reference writes back only while its own location is current. */
export let currentLocation: number = NOWHERE;

let lastLocation: number = NOWHERE;

/** Makes `location` current, and returns the one that was. */
export function switchLocation(location: number): number {
  const previous = currentLocation;
  currentLocation = location;
  return previous;
}

/** Makes a location that no other execution has had. */
export function createLocation(): number {
  return ++lastLocation;
}

/**
 * Runs `fn` as one source location: the "statement" references that it makes write back until it returns.
 * The location ends at the first `await`; the transform has no such limit.
 *
 * @example
 * statement(() => { text.font.pixelSize = 20; });
 */
export function statement<T>(fn: () => T): T {
  assertFunction(fn, STATEMENT);
  const previous = switchLocation(createLocation());
  try {
    return fn();
  } finally {
    switchLocation(previous);
  }
}
