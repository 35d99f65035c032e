import { failLoop } from "../diagnostics/errors.js";
import type { Place } from "../diagnostics/format.js";
import { MAX_REENTRY } from "../support/limits.js";

/** The properties whose setters are running, outermost first. */
const running: { place(): Place }[] = [];

/** Notes that the setter of `property` is about to run. Throws if that closes a loop. Pair it with `leaveSetter`. */
export function enterSetter(property: { place(): Place }): void {
  running.push(property);
  if (running.length <= MAX_REENTRY) return;
  const previous = running.lastIndexOf(property, -2);
  if (previous >= 0) failLoop(running.slice(previous).map((link) => link.place()));
}

export function leaveSetter(): void {
  running.pop();
}
