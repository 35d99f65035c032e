import { guardAssignments } from "../reference/diagnostics/assignment-guard.js";

/** What React's `use`, Node's domains and other libraries keep on a promise. */
const NOTE_ON_PROMISE = /^(?:status|value|reason|domain|cancel|abort|_.*)$/;

/** Warns once if a field is assigned on the promise for a remote value, where it reaches no host. */
export function warnIfUsedUnawaited(promise: Promise<object>): Promise<object> {
  let hasWarned = false;
  guardAssignments(promise, (name) => {
    if (hasWarned || NOTE_ON_PROMISE.test(name) || name in promise) return;
    hasWarned = true;
    console.warn(
      `"${name}" was assigned on the promise that remote() gave, and reaches no host. Write await remote(…).`,
    );
  });
  return promise;
}
