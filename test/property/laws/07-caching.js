import assert from "node:assert/strict";
import fc from "fast-check";
import { test } from "vitest";
import { detach } from "writeback";
import { clone, placesIn, show, thrownBy, valueAt } from "../data.js";
import { REFUSAL } from "../hosts.js";
import { assertSame, open } from "../session.js";
import { edits, state } from "../setup.js";
import { forEachHost } from "./each-host.js";

function getterCalls(probe, read) {
  probe.gets = 0;
  read();
  return probe.gets;
}

const wholeReads = [
  detach,
  JSON.stringify,
  (list) => list.map(show),
  (list) => list.filter((item) => show(item).length % 2),
  (list) => list.forEach(show),
  (list) => list.reduce((text, item) => text + show(item), ""),
  (list) => list.findLast((item) => show(item) === ""),
  (list) => list.toSorted((a, b) => show(a).length - show(b).length),
  (list) => list.flatMap(show),
];

forEachHost(
  "Law 7",
  (kind, holds) => {
    test("a read never misses a change by the host", () => {
      holds(state, edits, (initial, program) => {
        const { probe, w } = open(kind, initial);
        const held = w.value;
        for (const change of program) {
          probe.change((box) => change.fit(box.value).run(box.value));
          assertSame(held, probe.stored);
        }
      });
    });

    if (kind.notifies) {
      test("any number of references cost no getter call while clean, and one after a change", () => {
        holds(state, fc.array(fc.nat(3)), (initial, changeCounts) => {
          const { probe, w } = open(kind, initial);
          assert.equal(probe.listeners.size, 0, "It subscribed before the first read.");
          const held = placesIn(initial).map((path) => valueAt(w.value, path));
          for (const count of changeCounts) {
            for (let done = 0; done < count; done++) probe.change((box) => (box.value.d = done));
            assert.equal(
              getterCalls(probe, () => [...held, w.value].forEach(show)),
              Math.min(count, 1),
            );
          }
          assert.equal(probe.listeners.size, 1);
        });
      });
    }

    // A pair cannot be constant.
    if (kind.keys === undefined) {
      test("a constant is read once", () => {
        holds(state, (initial) => {
          const { probe, w } = open(kind, initial, { properties: { value: { constant: true } } });
          for (const path of placesIn(initial)) assertSame(valueAt(w.value, path), valueAt(initial, path));
          assert.deepEqual([probe.gets, probe.listeners.size], [1, 0]);
        });
      });
    }

    test("a failed read stays dirty", () => {
      holds(state, state, (initial, next) => {
        const { probe, w } = open(kind, initial);
        const held = w.value;
        probe.change((box) => (box.value = clone(next)));
        probe.getterFails = true;
        assert.deepEqual([thrownBy(() => held.a), thrownBy(() => held.a)], [REFUSAL, REFUSAL]);
        probe.getterFails = false;
        assertSame(held, next);
      });
    });

    test("a copy, JSON, or a read-only array method with its callbacks costs one getter call at most", () => {
      holds(state, (initial) => {
        const { probe, w } = open(kind, initial);
        const list = w.value.a;
        for (const read of wholeReads) {
          assert.equal(
            getterCalls(probe, () => read(list)),
            kind.notifies ? 0 : 1,
            String(read),
          );
        }
      });
    });

    if (kind.notifies) {
      test("a listener that was there first sees the new value of a write", () => {
        holds(state, state, (initial, next) => {
          const { probe, w } = open(kind, initial);
          let seen;
          probe.host.valueChanged.connect(() => (seen = detach(w.value)));
          w.value.d = next;
          assertSame(seen, { ...initial, d: next });
        });
      });
    }
  },
  10,
);
