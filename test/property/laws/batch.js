import assert from "node:assert/strict";
import fc from "fast-check";
import { test } from "vitest";
import { batch } from "writeback";
import { clone, show, thrownBy } from "../data.js";
import { acceptable, REFUSAL } from "../hosts.js";
import { assertSame, edited, open, refused } from "../session.js";
import { edit, edits, state } from "../setup.js";
import { forEachHost } from "./each-host.js";

forEachHost(
  "Batches",
  (kind, holds) => {
    test("the writes to one property cost one read and one setter call, and reads see them", () => {
      holds(state, edits, (initial, program) => {
        const { probe, w } = open(kind, initial);
        let wanted = initial;
        refused(() =>
          batch(() => {
            const held = w.value;
            for (const change of program) {
              const step = change.fit(wanted);
              wanted = edited(wanted, step);
              step.run(held);
              assertSame(held, wanted);
            }
            assert.deepEqual([probe.gets, probe.sets], [1, 0]);
          }),
        );
        assert.ok(probe.sets <= 1);
        assertSame(probe.given ?? initial, wanted);
      });
    });

    test("two properties that overlap stay right", () => {
      holds(state, fc.array(fc.tuple(fc.constantFrom("value", "alias"), edit)), (initial, program) => {
        const alias = { get: (host) => host.value, set: (host, value) => (host.value = value) };
        const { probe, w } = open(kind, initial, { properties: { alias } });
        let wanted = initial;
        batch(() => {
          for (const [name, change] of program) {
            const step = change.fit(wanted);
            const next = edited(wanted, step);
            if (show(acceptable(next)) !== show(next)) continue;
            step.run(w[name]);
            wanted = next;
          }
        });
        assertSame(probe.stored, wanted);
      });
    });

    test("when one setter throws, the other hosts are still written", () => {
      holds(state, fc.nat(2), (value, failing) => {
        const sessions = [0, 1, 2].map(() => open(kind, {}));
        sessions[failing].probe.setterFails = true;
        const error = thrownBy(() => batch(() => sessions.forEach(({ w }) => (w.value.d = clone(value)))));
        assert.equal(error, REFUSAL);
        sessions.forEach(({ probe }, index) => assertSame(probe.stored, index === failing ? {} : { d: value }));
      });
    });
  },
  10,
);
