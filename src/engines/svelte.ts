import { untrack } from "svelte";
import { createSubscriber, SvelteSet } from "svelte/reactivity";
import type { Engine } from "../binding/graph/engine.js";

/** On the server nothing is reactive, and Svelte gives the built-in classes in place of its own. */
const isServer = (SvelteSet as unknown) === Set;

/**
 * Lets the markup, effects and derived values of Svelte 5 track references, in components that use runes.
 *
 * @example
 * connectEngine(engine);
 */
export const engine: Engine = {
  createAtom(unobserved) {
    let notify: (() => void) | undefined;
    const read = createSubscriber((update) => {
      notify = update;
      return unobserved;
    });
    // Svelte cannot be asked whether an effect is running, so a read in a handler makes an atom too. If that stayed, it
    // would keep its wrapper for as long as the host lives.
    void Promise.resolve().then(() => {
      if (notify === undefined) unobserved();
    });
    return { read, changed: () => notify?.() };
  },
  // Svelte runs effects in a microtask, so they are batched already.
  batch: (fn) => fn(),
  untracked: untrack,
  isTracking: () => !isServer,
  reusesAtoms: true,
};
