import { assignPart, removeParts } from "../reference/assignment.js";
import { withoutProxies } from "../reference/copy.js";
import type { Kind } from "../reference/kind.js";
import { mutate } from "../reference/mutate.js";
import { track } from "../reference/observation.js";
import { present, proxyOf } from "../reference/proxy.js";
import { identityOf, stateOf } from "../reference/state.js";
import { collectionTrap, SIZE } from "./collection.js";
import { isBuiltIn, refuseProperty } from "./method.js";

type AnyMap = Map<unknown, unknown>;

/** Maps. Each key is a place. Keys keep their identity: they are never copied or wrapped. */
export const mapKind: Kind<AnyMap> = {
  family: "Map",
  recognise: (value) => isBuiltIn(value, "Map"),
  copy: (value) => new Map(value),
  mapParts(copy, map) {
    const entries = [...copy];
    copy.clear();
    for (const [key, part] of entries) copy.set(stateOf(key) === undefined ? key : map(key, key), map(part, key));
  },
  equals(a, b, comparison) {
    if (a.size !== b.size) return false;
    const order = comparison.ordered ? b.keys() : undefined;
    for (const [key, part] of a) {
      if (order ? !Object.is(key, order.next().value) : !b.has(key)) return false;
      if (!comparison.same(part, b.get(key))) return false;
    }
    return true;
  },
  keys: (value) => [...value.keys()],
  has: (value, key) => value.has(key),
  read: (value, key) => (key === SIZE ? value.size : value.get(key)),
  write: (copy, key, part) => Boolean(copy.set(key, part)),
  remove: (copy, key) => copy.delete(key),
  get: /* @__PURE__ */ collectionTrap<AnyMap>({
    get(node, args) {
      const key = identityOf(args[0]);
      const part = node.current().get(key);
      track(node, "part", key);
      return present(node, key, part);
    },
    has(node, args) {
      const key = identityOf(args[0]);
      const found = node.current().has(key);
      track(node, "has", key);
      return found;
    },
    set(node, [key, source]) {
      mutate(node, (target) => assignPart(target, withoutProxies(identityOf(key), node.root.rules.kindOf), source));
      return proxyOf(node);
    },
    delete(node, args) {
      const key = identityOf(args[0]);
      return mutate(node, (target) => removeParts(target, () => [key]));
    },
  }),
  set: refuseProperty,
  delete: refuseProperty,
};
