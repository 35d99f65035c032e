import type { Kind, KindOf } from "../kind.js";
import { isOurProxy } from "../support/brand.js";
import { isObject } from "../support/guards.js";
import type { Type } from "../type.js";

/** The parts of a container. Any other value has none. */
export function partsOf(kind: Kind, value: object): { key: unknown; part: unknown }[] {
  if (kind.container === undefined) return [];
  return kind.keys(value).map((key) => ({ key, part: kind.getPart(value, key) }));
}

/**
 * Every object in `value`, short of what is inside instances and hosts, each with its kind if it has one.
 * The `skipped` objects are left out, with all that is in them.
 */
export function objectsIn(
  kindOf: KindOf,
  value: unknown,
  type: Type | undefined,
  skipped?: { has(object: object): boolean },
): Map<object, Kind | undefined> {
  const found = new Map<object, Kind | undefined>();
  const unvisited = [{ value, type }];
  for (const item of unvisited) {
    if (!isObject(item.value) || found.has(item.value) || skipped?.has(item.value)) continue;
    const kind = isOurProxy(item.value) ? undefined : kindOf(item.value, item.type);
    found.set(item.value, kind);
    if (kind === undefined) continue;
    for (const { key, part } of partsOf(kind, item.value)) {
      if (isObject(part)) unvisited.push({ value: part, type: item.type?.part?.(key) });
    }
  }
  return found;
}

/** Whether two values have an object in common. */
export function sharesObjects(kindOf: KindOf, a: unknown, b: unknown, type: Type | undefined): boolean {
  if (a === b) return isObject(a);
  const objects = objectsIn(kindOf, a, type);
  // Hosts and opaque objects are shared by every copy, and no getter refills them.
  const isShared = (object: object): boolean => objects.get(object) !== undefined;
  return [...objectsIn(kindOf, b, type).keys()].some(isShared);
}
