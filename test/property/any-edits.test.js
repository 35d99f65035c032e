// Undo and the merge on any data and any edits, where the models of rows know only lists.
import assert from "node:assert/strict";
import fc from "fast-check";
import { test } from "vitest";
import { batch, detach, equals, reference } from "writeback";
import { remote, settled } from "writeback/remote";
import { HABITS, open } from "../history/support.js";
import { thrownBy } from "./data.js";
import { edits, runsOf, state } from "./setup.js";

function run(list, target) {
  for (const edit of list) edit.fit(detach(target))?.run(target);
}

test.each(Object.keys(HABITS))("undo and redo go through every value that a host which %s has had", (habit) => {
  const property = fc.property(state, fc.array(edits, { maxLength: 4 }), (initial, steps) => {
    const { store, value, history } = open(structuredClone(initial), { habit });
    const values = [structuredClone(store.value)];
    const visit = (go, canGo) => {
      const seen = [structuredClone(store.value)];
      while (history[canGo]) {
        history[go]();
        seen.push(structuredClone(store.value));
      }
      return seen.filter((one, index) => index === 0 || !equals(one, seen[index - 1]));
    };
    for (const step of steps) {
      batch(() => run(step, value));
      if (!equals(store.value, values.at(-1))) values.push(structuredClone(store.value));
    }
    assert.ok(equals(visit("undo", "canUndo"), values.toReversed()), "undo");
    assert.ok(equals(visit("redo", "canRedo"), values), "redo");
  });
  fc.assert(property, runsOf(60, habit));
});

test("a batch and a remote make the same of the same edits on both sides", () => {
  const property = fc.asyncProperty(state, edits, edits, async (initial, ours, theirs) => {
    const createHost = () => {
      const host = {
        stored: { value: structuredClone(initial), other: 0 },
        options: {
          get: () => structuredClone(host.stored),
          set: (next) => (host.stored = structuredClone(next)),
          notify: (listener) => ((host.changed = listener), () => {}),
        },
        race(target) {
          target.other++;
          run(ours, target.value);
          run(theirs, host.stored.value);
          host.changed();
        },
      };
      return host;
    };
    const [now, later] = [createHost(), createHost()];
    const thrown = thrownBy(() => batch(() => now.race(reference(now.options))));
    const target = await remote(later.options);
    later.race(target);
    const refusal = await settled(target).catch((error) => error);
    assert.deepEqual([now.stored, thrown?.code ?? thrown], [later.stored, refusal?.code ?? refusal]);
  });
  return fc.assert(property, runsOf(100, "same"));
});
