import { observer } from "../observer.js";
import { hostClock } from "../root/host-clock.js";
import { VUE_SKIP } from "./brand.js";
import type { Name } from "./guards.js";
import { afterJob } from "./job.js";

// Vue asks for `VUE_SKIP` in two places: before it puts its Proxy around an object, and before a deep watcher walks
// one. The answer stops both, so a deep watcher has to be made to depend on the whole value from here. Only the first
// question comes straight after one for `VUE_RAW`.

export const VUE_RAW = "__v_raw";

const rawQuestion = { subject: undefined as object | undefined, askedAt: -1 };

function forgetQuestion(): void {
  rawQuestion.subject = undefined;
  rawQuestion.askedAt = -1;
}

export function isVueFlag(name: Name): boolean {
  return name === VUE_SKIP || name === VUE_RAW;
}

/** The value of a flag on `subject`. `readAll` makes the reader depend on all of it. */
export function readVueFlag<T extends object>(
  name: Name,
  subject: T,
  readAll: (subject: T) => unknown,
): true | undefined {
  if (name === VUE_RAW) {
    if (rawQuestion.askedAt === -1) afterJob(forgetQuestion);
    rawQuestion.subject = subject;
    rawQuestion.askedAt = hostClock.changes;
    return undefined;
  }
  const isForProxy = rawQuestion.subject === subject && rawQuestion.askedAt === hostClock.changes;
  rawQuestion.subject = undefined;
  if (!isForProxy && observer?.isTracking()) readAll(subject);
  return true;
}
