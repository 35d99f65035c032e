import type { ReferenceObject } from "../../reference/reference-object.js";
import type { HostRoot } from "../../reference/root/host-root.js";
import { isObject } from "../../reference/support/guards.js";
import { addressOf, isSameInstance } from "../../valuetype/native/handles.js";
import { className } from "../../valuetype/reflection.js";

/** Where an object is in a value: at `key` of `parent`. With no parent, it is the whole value. */
export interface Spot {
  readonly parent: ReferenceObject | undefined;
  readonly key: unknown;
}

/** Where each instance was when a value was last searched. One search then serves all that a `shift` has moved. */
interface Index {
  readonly spots: Map<unknown, Spot>;
  /** The version of the root up to which nothing has moved. */
  version: number;
}

const indexes = /* @__PURE__ */ new WeakMap<ReferenceObject, Index>();

/** Whether `instance` is at `spot` of the value that `root` has now. */
export function isAt(instance: object, root: HostRoot, { parent, key }: Spot): boolean {
  if (parent === undefined) return isSameInstance(root.value, instance);
  if (parent.root !== root) return false;
  const part = parent.kind.getPart(parent.synced(), key, root);
  return !parent.isStale && isSameInstance(part, instance);
}

/** Finds `instance` inside the value that `root` has now. */
export function findSpot(instance: object, root: HostRoot): Spot | undefined {
  const top = root.topReference();
  if (top === undefined) return undefined;
  const lookUp = (index: Index | undefined): Spot | undefined => {
    const spot = index?.spots.get(identityOfInstance(instance));
    return spot !== undefined && isAt(instance, root, spot) ? spot : undefined;
  };
  const known = indexes.get(top);
  const spot = lookUp(known);
  if (spot !== undefined || known?.version === root.version) return spot;
  indexes.set(top, { spots: spotsBelow(top), version: root.version });
  return lookUp(indexes.get(top));
}

/** Stores `instance` where it is already, so that the open write has copies of the containers above it. */
export function storeAt(instance: object, root: HostRoot, { parent, key }: Spot): void {
  if (parent === undefined) return root.store(instance);
  const index = indexes.get(root.top() ?? parent);
  const wasCurrent = index?.version === root.version;
  parent.storePart(key, instance);
  if (wasCurrent) index.version = root.version;
}

/** A view is a new handle at each read, so it goes by its class and address. */
function identityOfInstance(instance: object): unknown {
  const address = addressOf(instance);
  return address ? `${className(instance)} ${address}` : instance;
}

function spotsBelow(top: ReferenceObject): Map<unknown, Spot> {
  const spots = new Map<unknown, Spot>();
  const unvisited = [top];
  for (const parent of unvisited) {
    const { kind, value, root } = parent;
    for (const key of kind.keys(value)) {
      const part = kind.getPart(value, key, root);
      if (!isObject(part) || part === top.value) continue;
      const identity = identityOfInstance(part);
      if (spots.has(identity)) continue;
      spots.set(identity, { parent, key });
      const child = parent.child(key, part);
      if (child !== undefined) unvisited.push(child);
    }
  }
  return spots;
}
