import assert from "node:assert/strict";
import fc from "fast-check";
import { test } from "vitest";
import { wrap } from "writeback";
import { clone, show, thrownBy, valueAt } from "../data.js";
import { createHost, declaredKinds } from "../hosts.js";
import { assertSame, edited, open, refused, somePlace, steps } from "../session.js";
import { edit, edits, number, state } from "../setup.js";
import { forEachHost } from "./each-host.js";

forEachHost("Law 1", (kind, holds) => {
  test("every edit reaches the setter", () => {
    holds(state, edits, (initial, program) => {
      const session = open(kind, initial);
      for (const { wanted, changes, line } of steps(session, program)) {
        if (changes) assertSame(session.probe.given, wanted, line);
      }
    });
  });

  test("an edit through a held reference reaches the setter from any depth", () => {
    const nesting = fc.array(fc.constantFrom("record", "list", "map"), { maxLength: 200, size: "max" });
    const around = { record: (a) => ({ a }), list: (inner) => [inner], map: (inner) => new Map([["k", inner]]) };
    const keys = { record: "a", list: 0, map: "k" };
    holds(state, nesting, edit, (core, layers, change) => {
      const initial = layers.reduceRight((inner, layer) => around[layer](inner), core);
      const path = layers.map((layer) => keys[layer]);
      const { probe, w } = open(kind, initial);
      const held = valueAt(w.value, path);
      const step = change.fit(core);
      refused(() => step.run(held));
      assertSame(probe.given ?? initial, edited(initial, step, path));
    });
  });

  // The declarations of the other kinds name a setter.
  if (!declaredKinds.includes(kind)) {
    test("an edit that has no setter to reach throws READ_ONLY", () => {
      holds(state, edit, (initial, change) => {
        const probe = createHost(kind, initial);
        const w = wrap(Object.defineProperty(probe.host, "value", { set: undefined }));
        const step = change.fit(initial);
        const error = thrownBy(() => step.run(w.value));
        if (show(edited(initial, step)) !== show(initial)) assert.equal(error?.code, "READ_ONLY");
        assertSame(probe.stored, initial);
      });
    });
  }

  test("an edit of a place that the host took away throws STALE_REFERENCE", () => {
    holds(state, number, edit, (initial, where, change) => {
      const session = open(kind, initial);
      const { path, reference } = somePlace(session, where);
      const value = clone(valueAt(initial, path));
      const step = change.fit(value);
      session.probe.change((box) => (box.value = null));
      const error = thrownBy(() => step.run(reference));
      if (show(edited(value, step)) !== show(value)) assert.equal(error?.code, "STALE_REFERENCE");
      assert.equal(session.probe.sets, 0);
    });
  });
});
