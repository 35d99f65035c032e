import { isObject, type KindOf } from "./kind.js";

/**
 * Carries the edits that led from `base` to `ours` over to `theirs`, which the host set in the meantime.
 * Writes copy only their path, so a part that is still identical to its base was not edited.
 * Where both sides changed the same part, or the parts have no fixed keys, ours is the later write and wins.
 */
export function merge(base: unknown, ours: unknown, theirs: unknown, kindOf: KindOf, depth = 0): unknown {
  if (Object.is(ours, base)) return theirs;
  if (!isObject(base) || !isObject(ours) || !isObject(theirs) || theirs === base || depth > 100) return ours;
  const kind = kindOf(ours);
  if (!kind?.mapParts || kind.realign || kind !== kindOf(base) || kind !== kindOf(theirs)) return ours;
  const result = kind.copy(theirs);
  for (const key of kind.keys(ours)) {
    const [was, mine] = [kind.read(base, key), kind.read(ours, key)];
    if (kind.has(base, key) && Object.is(mine, was)) continue;
    kind.write(result, key, kind.has(base, key) ? merge(was, mine, kind.read(theirs, key), kindOf, depth + 1) : mine);
  }
  for (const key of kind.keys(base)) if (!kind.has(ours, key)) kind.remove!(result, key);
  return result;
}
