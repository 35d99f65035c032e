import { proxyOf } from "../proxy.js";
import type { ReferenceObject } from "../reference-object.js";
import type { ChainRoot } from "../root/chain-root.js";
import { HostRoot } from "../root/host-root.js";
import { TakenRoot } from "../root/taken-root.js";
import { nodeOf } from "../state.js";
import { failTakes } from "./errors.js";
import { withUsage } from "./usage.js";

const DESCRIBE_REFERENCE = /* @__PURE__ */ withUsage("describeReference()", "describeReference(wrap(host).font)");

/**
 * What a reference knows about itself.
 *
 * @example
 * const { path, isAttached }: ReferenceDescription = describeReference(label.font);
 */
export interface ReferenceDescription {
  /** The wrapper or reference that it was read from. A lone place and a removed element have none. */
  readonly parent: object | undefined;
  readonly key: unknown;
  /** The keys from the host to the place. */
  readonly path: readonly unknown[];
  /** Whether a write through it would reach a setter now. */
  readonly canWriteBack: boolean;
  /** Whether its place has no declared type. */
  readonly isVariant: boolean;
  /** Whether it has "statement" semantics. */
  readonly enforcesLocation: boolean;
  /** Whether it still stood for a place in a host when it was last used. */
  readonly isAttached: boolean;
  /** Whether its chain is subscribed to the host's notifications. */
  readonly isConnected: boolean;
  /** Whether the next read will call the getter. */
  readonly isDirty: boolean;
}

/**
 * Whether `value` is a reference. Wrappers are not.
 *
 * @example
 * isReference(label.font); // true
 */
export function isReference(value: unknown): boolean {
  return nodeOf(value) !== undefined;
}

/**
 * Describes a reference without reading from its host.
 *
 * @example
 * describeReference(chart.series[2]).path; // ["series", 2]
 */
export function describeReference(ref: object): ReferenceDescription {
  const node = nodeOf(ref);
  if (node === undefined) failTakes([DESCRIBE_REFERENCE], "a reference such as label.font", ref);
  const { root } = node;
  const isTakenCopy = root instanceof TakenRoot && node === root.node;
  const named = isTakenCopy ? root.origin : node;
  const target = root.targetOf(node);
  const host = target.root instanceof HostRoot ? target.root : undefined;
  const isAttached = host !== undefined && !host.disposed && !target.isStale;
  return {
    parent: parentOf(named),
    key: named.parent === undefined ? propertyNameOf(named.root) : named.key,
    path: node.place().slice(1),
    canWriteBack: isAttached && host.source.set !== undefined,
    isVariant: node.type === undefined || node.type.name === "variant",
    enforcesLocation: isTakenCopy && root.semantics === "statement",
    isAttached,
    isConnected: host !== undefined && (host.flag.connected || (isAttached && host.ownStorage !== undefined)),
    isDirty: root === host && host.mustLoad(),
  };
}

function parentOf({ parent, root }: ReferenceObject): object | undefined {
  if (parent !== undefined) return proxyOf(parent);
  return root instanceof HostRoot ? root.source.owner?.proxy : undefined;
}

function propertyNameOf(root: ChainRoot): unknown {
  return root instanceof HostRoot ? root.place()[1] : undefined;
}
