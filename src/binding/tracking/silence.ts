import { formatPlace } from "../../reference/diagnostics/format.js";
import { warningOptionsOf, warnOnce } from "../../reference/diagnostics/warnings.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { beginRun, endRun, GraphNode, unlinkAll, withoutReader } from "../graph/graph.js";

/** The properties that have been looked into. */
const examined = new WeakSet<HostRoot>();

/** A binding has read `root`. Warns once if that has no way to notify. */
export function warnIfSilent(root: HostRoot): void {
  if (root.flag.connected || examined.has(root) || warningOptionsOf(root.source).expectsInvalidate) return;
  examined.add(root);
  if (getterReadsBindables(root)) return;
  const message =
    `A binding reads ${formatPlace(root.place())}, which has no way to notify, so it will miss changes that are ` +
    "not made through a wrapper. Declare `notify` or `constant`. If there are no such changes, or you call " +
    "invalidate() after each, pass { notify: false } to wrap().";
  withoutReader(() => warnOnce(root.source, "silent", message));
}

/** Such a getter notifies through what it reads. */
function getterReadsBindables(root: HostRoot): boolean {
  const probe = new GraphNode();
  const outer = beginRun(probe);
  try {
    root.callGetter();
  } catch {
    // The binding has met this error of the getter itself.
  }
  endRun(probe, outer);
  const hasRead = probe.deps !== undefined;
  unlinkAll(probe);
  return hasRead;
}
