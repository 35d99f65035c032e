import { signal, untracked } from "@angular/core";
import { getActiveConsumer } from "@angular/core/primitives/signals";
import type { Engine } from "../binding/graph/engine.js";
import { track } from "../reference/observer.js";
import type { HostRoot } from "../reference/root/host-root.js";
import { isObject } from "../reference/support/guards.js";

/**
 * Lets the templates, effects and computed signals of Angular track references.
 *
 * @example
 * connectEngine(engine);
 */
export const engine: Engine = {
  createAtom() {
    const version = signal(0);
    return {
      read: () => void version(),
      changed: () => version.update((count) => count + 1),
    };
  },
  // Angular schedules effects and change detection, so they are batched already.
  batch: (fn) => fn(),
  untracked,
  isTracking: () => getActiveConsumer() !== null,
  reusesAtoms: true,
  // `@for` walks a collection untracked. So a template that reads a list, a Map or a Set depends on all of it.
  afterRead(root, node, reading, key) {
    if (reading !== "part" || getActiveConsumer()?.kind !== "template") return;
    // From Angular 21 on, `@for` itself reads the length of a list tracked, wherever the template got that list.
    if (key === "length" && Array.isArray(node?.value)) return track(node, "deep");
    const value = node === undefined ? root.value : node.kind.getPart(node.value, key, root);
    if (!isObject(value) || !(Symbol.iterator in value)) return;
    const collection = node === undefined ? (root as HostRoot).topReference() : node.child(key, value);
    if (collection !== undefined) track(collection, "deep");
  },
};
