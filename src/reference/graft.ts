import { isObject, type KindOf } from "./kind.js";

/**
 * Carries the write at `path` over from `ours` to `theirs`, which the host set while that write was waiting.
 * Where parts have no fixed keys, as in a list, ours is the later write and replaces theirs whole.
 */
export function graft(theirs: unknown, ours: unknown, path: readonly unknown[], kindOf: KindOf): unknown {
  if (path.length === 0 || !isObject(ours) || !isObject(theirs)) return ours;
  const kind = kindOf(ours);
  if (!kind?.mapParts || kind.realign || kind !== kindOf(theirs)) return ours;
  const [key, ...rest] = path;
  const copy = kind.copy(theirs);
  if (kind.has(ours, key)) kind.write(copy, key, graft(kind.read(theirs, key), kind.read(ours, key), rest, kindOf));
  else kind.remove!(copy, key);
  return copy;
}
