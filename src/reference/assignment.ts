import { type ChainRoot, type Owner, syncAll, touch } from "./chain-root.js";
import { unchanged } from "./compare.js";
import { deepCopy, GIVE } from "./copy.js";
import { formatPlace } from "./errors.js";
import { isPrimitive, kindOf, type Type } from "./kind.js";
import { REPLACED, type ReferenceObject, WARNED } from "./reference-object.js";
import { nodeOf, stateOf } from "./state.js";

/** What an assignment does to the references that its place has. */
export interface Plan {
  /** References that stay where they are. Their values keep their identity instead of being copied. */
  readonly kept: Set<unknown>;
  /** To be run once the assignment is sure to go ahead. `same` says that it changes no data. */
  readonly steps: ((same: boolean) => unknown)[];
}

const planFor = (node: ReferenceObject, source: unknown, plan: Plan): unknown => {
  if (nodeOf(source) === node) return plan.kept.add(node);
  plan.steps.push((same) => same || (node.state |= REPLACED));
  if (stateOf(source)) source = undefined;
  if (node.kind.replaced) return node.kind.replaced(node, source, plan);
  const kind = kindOf(source);
  return node.children?.forEach((child) =>
    planFor(child, kind?.mapParts && kind.getPart(source as object, child.key), plan),
  );
};

/**
 * Copies and converts what the user assigned to `key` of `owner` into a value that `root` can hold, changing nothing yet.
 * If the place has a reference, `old`, then `steps` gets what is to become of it.
 */
export const admit = (
  root: ChainRoot,
  owner: Owner,
  source: unknown,
  key?: unknown,
  type?: Type,
  old?: ReferenceObject,
  steps?: Plan["steps"],
): unknown => {
  let kept: Plan["kept"] | undefined;
  if (old) planFor(old, source, { kept: (kept = new Set()), steps: steps! });
  const copy = deepCopy(source, GIVE, type, undefined, root, owner.level, (part) => {
    const node = nodeOf(part);
    const stays = kept?.delete(node);
    if (node && !stays && (node.state & (REPLACED | WARNED)) === REPLACED) {
      node.state |= WARNED;
      warn(node.root, `${formatPlace(node.place())} was assigned since it was read. To save it, use detach().`);
    }
    return stays;
  });
  return type ? type.convert(copy, () => owner.place(key)) : copy;
};

export const warn = (root: ChainRoot, message: string): void => (root.source.onWarning ?? console.warn)(message);

/** `node[key] = source`, for a kind whose keys are places. */
export const assignPart = (node: ReferenceObject, key: unknown, source: unknown): void => {
  const type = node.type?.part?.(key);
  const old = node.children?.get(key);
  let steps: Plan["steps"] | undefined;
  // Most writes put a primitive in an untyped place, and need no copying, converting or planning.
  if (old || type || !isPrimitive(source)) {
    source = admit(node.root, node, source, key, type, old, (steps = []));
  }
  node.prepare(key);
  writePart(node, key, source, type, steps);
  syncAll(old);
};

/** Writes an admitted part into the prepared `node`, unless that would change nothing. */
export const writePart = (
  node: ReferenceObject,
  key: unknown,
  part: unknown,
  type?: Type,
  steps?: Plan["steps"],
): void => {
  const { root, kind, value } = node;
  const same = unchanged(kind.getPart(value, key, root), part, type) && (part !== undefined || kind.has(value, key));
  if (steps) for (const step of steps) step(same);
  touch(root, node, key);
  if (same) return root.keep();
  node.put(key, part);
  node.writeBack();
};

/** Takes out the parts whose keys `select` finds in the current value. Returns whether there were any. */
export const removeParts = <T extends object>(node: ReferenceObject<T>, select: (value: T) => unknown[]): boolean => {
  const { root } = node;
  const keys = select(node.prepare()).filter((key) => node.kind.has(node.value, key));
  for (const key of keys) {
    touch(root, node, key);
    node.kind.removePart!(node.draft(), key);
  }
  if (keys.length) node.writeBack();
  return !!keys.length;
};
