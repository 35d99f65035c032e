import { alike, assertion, missing } from "./difference.js";
import type { Check, Fault } from "./finding.js";
import { picture } from "./picture.js";
import type { Subject } from "./subject.js";
import type { Trial } from "./trial.js";

/** What a host makes of a value, or `true` if it may make anything of it. */
export type Adjustment = true | ((value: unknown) => unknown);

/** The host must hold what its setter was given, or, if that threw, what it held before. */
export function checkSetter({ look, source, hosts }: Subject, adjustment: Adjustment | undefined): Check {
  return (trial, move) => {
    const before = look(trial.host);
    const accepted = trial.make(move);
    const { sent, lines } = trial;
    const held = look(trial.host);
    if (!accepted) {
      // An action may do several things before it throws.
      const change = move.step ? missing(before, held, source) : undefined;
      const message = "The setter threw, and yet the value changed.";
      return change && { kind: "setter-half-writes", message, lines: [...lines, assertion(change)] };
    }
    // An action may also go on to change the value in other ways.
    if (sent === undefined || adjustment === true || !alike(sent.held, held)) return undefined;
    const loss = missing(adjustment ? picture(adjustment(sent.given), hosts) : sent.given, held, source);
    const message = adjustment
      ? "The host does not hold what `adjusts` says that it should."
      : "The host does not hold what its setter was given. If it clamps or rounds on purpose, say so with `adjusts`.";
    return loss && { kind: "setter-drops", message, lines: [...lines, assertion(loss)] };
  };
}

/** A setter may refuse every random value, and still be sound. One that refuses the value which it holds is not. */
export function checkOwnValue({ read, write, rewriteSource }: Subject, { host, lines }: Trial): Fault | undefined {
  const value = read(host);
  try {
    write(host, value);
    return undefined;
  } catch (error) {
    return {
      kind: "setter-throws",
      message: `The setter threw for every value, even the one that its getter gave (${String(error)}). If it is meant to, leave it out of \`properties\`.`,
      lines: [...lines, `${rewriteSource};`],
    };
  }
}
