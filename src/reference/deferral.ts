import type { Owner } from "./chain-root.js";
import type { HostRoot } from "./host-root.js";
import { isObject, kindOf } from "./kind.js";
import { batchDepth, type Deferral, setDeferral, writing } from "./writing.js";

/** The property of each host whose write is waiting. Touching another property flushes it, so there is only one. */
export const deferred: Map<object, HostRoot> = /* @__PURE__ */ new Map();

/** How many batches and updates need the hooks. One may begin while another is delivering its writes. */
let users = 0;

/** Calls the setter that was waiting, unless an `update` is under way: that delivers the earlier writes too. */
export function flushDeferred(root: HostRoot): void {
  if (root.updates > 0) return;
  deferred.delete(root.source.host);
  root.flush();
}

function flushHost(host: object, except?: HostRoot): void {
  const waiting = deferred.get(host);
  if (waiting !== undefined && waiting !== except) writing(() => flushDeferred(waiting));
}

/**
 * Carries the write at `path` over from `ours` to `theirs`, which the host set while that write was waiting.
 * Where parts have no fixed keys, as in a list, ours is the later write and replaces theirs whole.
 */
function graft(theirs: unknown, ours: unknown, path: readonly unknown[]): unknown {
  if (path.length === 0 || !isObject(ours) || !isObject(theirs)) return ours;
  const kind = kindOf(ours);
  if (!kind?.mapParts || kind.realign || kind !== kindOf(theirs)) return ours;
  const [key, ...rest] = path;
  const copy = kind.copy(theirs);
  if (kind.has(ours, key)) kind.setPart(copy, key, graft(kind.getPart(theirs, key), kind.getPart(ours, key), rest));
  else kind.removePart!(copy, key);
  return copy;
}

const hooks: Deferral = {
  flushHost,
  touch(root, owner, key) {
    if (batchDepth > 0 || root.updates > 0) (root.written ??= []).push(owner, key);
  },
  postpone(root) {
    const { host } = root.source;
    if (deferred.get(host) !== root) {
      flushHost(host);
      deferred.set(host, root);
    }
    root.flag.announce(true);
  },
  rebased(root, written) {
    const { value } = root;
    const paths = written.flatMap((owner, index) =>
      index % 2 ? [] : [(owner as Owner).place(written[index + 1]).slice(root.place().length)],
    );
    if (paths.some((path) => path.length === 0)) return value;
    return paths.reduce((theirs, path) => graft(theirs, value, path), root.peek());
  },
};

export function startDeferring(): void {
  if (users++ === 0) setDeferral(hooks);
}

export function stopDeferring(): void {
  if (--users > 0) return;
  setDeferral(undefined);
  deferred.clear();
}
