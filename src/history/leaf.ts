import { areComparable, isInstanceKind } from "../reference/kind.js";
import { looksSame } from "../reference/values/compare.js";
import type { Change } from "./track.js";

/**
 * The keys that lead to the one leaf that `change` altered. If it altered more, or moved rows, there are none. Several
 * fields of one instance count as one leaf, and the keys then end with all their names.
 */
export function leafOf(change: Change): unknown[] | undefined {
  const { kindOf } = change.track;
  let { type } = change.track;
  let { before, after } = change.track.spanOf([change]);
  const path: unknown[] = [];
  const visited = new Set<unknown>();
  while (!visited.has(after)) {
    visited.add(after);
    const kind = kindOf(after, type);
    if (kind === undefined || !areComparable(kind, kindOf(before, type))) return path;
    const [old, now] = [before as object, after as object];
    if (kind.keyedBy === "member") return undefined;
    const keys = new Set([...kind.keys(old), ...kind.keys(now), ...(kind.leaf?.mergeableKeys(old, now, now) ?? [])]);
    const differs = (key: unknown): boolean =>
      !looksSame(kindOf, kind.getPart(old, key), kind.getPart(now, key), type?.part?.(key));
    const altered = [...keys].filter(differs);
    const changesLength = Array.isArray(now) && now.length !== (old as unknown[]).length;
    // An instance may show one part in several ways, as an accessor does with the field behind it.
    if (altered.length > 1 && isInstanceKind(kind)) return [...path, ...altered];
    if (altered.length > 1 || changesLength) return undefined;
    // A date has no parts.
    if (altered.length === 0) return path;
    const [key] = altered;
    path.push(key);
    [before, after, type] = [kind.getPart(old, key), kind.getPart(now, key), type?.part?.(key)];
  }
  return undefined;
}

export function isSamePath(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((key, index) => Object.is(key, b[index]));
}
