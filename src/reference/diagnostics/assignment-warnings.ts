import type { KindOf } from "../kind.js";
import { ReferenceObject } from "../reference-object.js";
import type { Holder } from "../root/chain-root.js";
import { stateOf } from "../state.js";
import { isObject } from "../support/guards.js";
import { afterJob } from "../support/job.js";
import { getOrCreate } from "../support/tables.js";
import { formatPlace } from "./format.js";
import { warnOnce } from "./warnings.js";

// Assignments that are probably not what the user meant.

// In `(w.tags ??= []).push(1)` the push goes to the array that the user wrote, and the host has a copy of that.
// Nothing can intercept it, but an empty container that has been filled by the end of the job gives it away.

/** The empty containers that this job has assigned, each with the place that it went to last. */
const watched = new Map<object, { holder: Holder; key: unknown }>();
/** The same, by place. */
const watchedAt = new Map<Holder, Map<unknown, object>>();

/** `source` is being assigned to `key` of `holder`. */
export function watchForLostFilling(source: object, holder: Holder, key: unknown): void {
  // If it or its place is assigned again, what it has been filled with may arrive after all.
  const earlier = watchedAt.get(holder)?.get(key);
  if (earlier !== undefined) stopWatching(earlier);
  stopWatching(source);
  if (!isEmptyContainer(holder.root.kindOf, source)) return;
  if (watchedAt.size === 0) afterJob(warnOfFilled);
  watched.set(source, { holder, key });
  getOrCreate(watchedAt, holder, () => new Map()).set(key, source);
}

function stopWatching(container: object): void {
  const place = watched.get(container);
  if (place === undefined) return;
  watched.delete(container);
  watchedAt.get(place.holder)!.delete(place.key);
}

function isEmptyContainer(kindOf: KindOf, value: object): boolean {
  if (stateOf(value) !== undefined) return false;
  const kind = kindOf(value);
  return kind?.container !== undefined && kind.keys(value).length === 0;
}

function warnOfFilled(): void {
  const entries = [...watched];
  watched.clear();
  watchedAt.clear();
  for (const [container, { holder, key }] of entries) {
    if (isEmptyContainer(holder.root.kindOf, container)) continue;
    warnOnce(
      holder.root.source,
      "filled",
      `${formatPlace(holder.place(key))} was assigned an empty container, which was filled afterwards. Assignment ` +
        "copies, so the host did not get the content. Assign first, then read the place again and fill that.",
    );
  }
}

/** For each plain object that `detach` made of a wrapper: the host. */
const detachedHosts = /* @__PURE__ */ new WeakMap<object, object>();

export function noteDetachedHost(copy: object, host: object): void {
  detachedHosts.set(copy, host);
}

/** Warns if `source` is what `detach` made of the host that it is about to replace. */
export function warnIfDetachedHost(source: object, holder: Holder, key: unknown): void {
  const host = detachedHosts.get(source);
  if (host === undefined) return;
  const present = holder instanceof ReferenceObject ? holder.kind.getPart(holder.value, key) : holder.root.value;
  if (!isObject(present) || Object.getPrototypeOf(present) !== Object.getPrototypeOf(host)) return;
  warnOnce(
    holder.root.source,
    "detached host",
    `${formatPlace(holder.place(key))} held an object with identity, and was assigned the plain object that detach() ` +
      "made of one. To save such an object and put it back, use unwrap(). To put its properties back, use restore().",
  );
}
