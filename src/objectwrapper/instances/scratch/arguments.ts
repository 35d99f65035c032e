import { formatPlace } from "../../../reference/diagnostics/format.js";
import { warnOnce } from "../../../reference/diagnostics/warnings.js";
import type { HostRoot } from "../../../reference/root/host-root.js";
import { hostOf, stateOf } from "../../../reference/state.js";
import { isObject } from "../../../reference/support/guards.js";
import { assignWhole } from "../../../reference/values/assignment.js";
import { withoutProxies } from "../../../reference/values/copy.js";
import { deliverWaiting, withoutWaiting } from "../../../reference/write/batch.js";
import { hasOnlyPlainFields } from "../../../valuetype/appearance/plainness.js";
import { copyFields } from "../../../valuetype/classes/instance.js";
import { kindOf } from "../../../valuetype/kind-of.js";
import { isSameInstance } from "../../../valuetype/native/handles.js";
import { className } from "../../../valuetype/reflection.js";
import { type Anchor, anchorOf } from "../anchor.js";
import { PlacesAnchor } from "../places-anchor.js";
import { GetterAnchor } from "./getter-anchor.js";
import { isAssignedScratch } from "./refilling.js";

// A scratch object that is assigned, or passed to a method. The read that starts a write would fill it with the
// target's data.

/** The anchor of `value`, if that is the wrapper of a shared instance. */
function anchorOfWrapper(value: unknown): Anchor | undefined {
  return (stateOf(value) as { anchor?: Anchor } | undefined)?.anchor;
}

/** Whether `source` is an undeclared instance that the getter of `root` may overwrite. */
function mayBeOverwritten(root: HostRoot, source: unknown): boolean {
  const { access } = root.source;
  if (access === "field" || !isObject(source)) return false;
  const anchor = anchorOfWrapper(source);
  const places = anchor instanceof PlacesAnchor ? anchor : undefined;
  if (isAssignedScratch(hostOf(source) ?? source, root, places)) return true;
  if (access !== "declared") return false;
  if (anchor instanceof GetterAnchor) return true;
  return isSameInstance(source, root.lastRead) && kindOf(source, root.type)?.mayBeHost !== undefined;
}

/** Assigns the whole value of a property. A scratch object goes to the setter at once, with no read before it. */
export function assignProperty(root: HostRoot, source: unknown): void {
  if (!mayBeOverwritten(root, source)) return assignWhole(root, keptApart(source, anchorOf(root.source)));
  root.assertWritable(root);
  deliverWaiting(root.host);
  anchorOfWrapper(source)?.refresh();
  withoutWaiting(() => {
    root.beginBlindWrite();
    assignWhole(root, source);
  });
}

/** What a method gets for `argument`. `receiver` is the anchor, if any, of the instance that it is called on. */
export function plainArgument(argument: unknown, receiver: Anchor | undefined): unknown {
  return withoutProxies(kindOf, keptApart(argument, receiver));
}

/** Fills a scratch object with its own host's data, and copies it if a write through `target` would fill it again. */
function keptApart(value: unknown, target: Anchor | undefined): unknown {
  const anchor = anchorOfWrapper(value);
  const giver = anchor?.filledBy;
  if (giver === undefined) return value;
  anchor!.refresh();
  const taker = target?.filledBy;
  const isContested = taker !== undefined && taker !== giver && isSameInstance(taker.lastRead, giver.lastRead);
  if (!isContested) return value;
  const instance = hostOf(value)!;
  if (hasOnlyPlainFields(instance)) return copyFields(kindOf, instance);
  warnOnce(
    taker.source,
    "one scratch object",
    `${formatPlace(taker.place())} was given a ${className(instance)} that its own getter gives too. If the getter ` +
      "refills that one, what it held is lost. Declare the class with defineValueType().",
  );
  return value;
}
