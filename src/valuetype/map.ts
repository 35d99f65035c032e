import { assignPart, removeParts } from "../reference/assignment.js";
import { withoutProxies } from "../reference/copy.js";
import { mutate } from "../reference/mutate.js";
import { track } from "../reference/observation.js";
import { proxyOf, readPart } from "../reference/proxy.js";
import { identityOf, stateOf } from "../reference/state.js";
import { collectionMethods, collectionTraps, readKeys, SIZE } from "./collection.js";
import type { KindWithMethods } from "./method.js";
import { compareByKey } from "./record.js";
import { isBuiltIn } from "./reflection.js";

/** Maps. Each key is a place. Keys keep their identity: they are never copied or wrapped. */
export const mapKind: KindWithMethods<Map<unknown, unknown>> = {
  ...collectionTraps,
  family: "Map",
  recognise: (value) => isBuiltIn(value, "Map"),
  copy: (value) => new Map(value),
  mapParts(copy, map) {
    const entries = [...copy];
    copy.clear();
    for (const [key, part] of entries) copy.set(stateOf(key) ? map(key, key) : key, map(part, key));
  },
  compare: compareByKey,
  getPart: (value, key) => (key === SIZE ? value.size : value.get(key)),
  setPart: (copy, key, part) => copy.set(key, part),
  implementations: {
    ...collectionMethods,
    keys: (node) => readKeys(node).values(),
    get: (node, [key]) => readPart(node, identityOf(key)),
    has(node, [key]) {
      key = identityOf(key);
      const found = node.current().has(key);
      track(node, "has", key);
      return found;
    },
    set(node, [key, source]) {
      mutate(node, (target) => assignPart(target, withoutProxies(identityOf(key)), source));
      return proxyOf(node);
    },
    delete(node, [key]) {
      key = identityOf(key);
      return mutate(node, (target) => removeParts(target, () => [key]));
    },
  },
};
