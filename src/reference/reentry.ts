import type { Owner } from "./chain-root.js";
import { failLoop } from "./errors.js";

/** A listener may write again to the property that it heard from, but not without end. */
const MAX_REENTRY = 100;

/** The properties whose setters are running, outermost first. */
const running: Owner[] = [];

/** Notes that the setter of `property` is about to run, and throws if that closes a loop. Pair it with `leaveSetter`. */
export function enterSetter(property: Owner): void {
  if (running.push(property) <= MAX_REENTRY) return;
  const previous = running.lastIndexOf(property, -2);
  if (previous >= 0) failLoop(running.slice(previous).map((link) => link.place()));
}

export function leaveSetter(): void {
  running.pop();
}
