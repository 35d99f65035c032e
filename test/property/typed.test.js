import assert from "node:assert/strict";
import { test } from "vitest";
import { defineValueType, sequenceOf, types } from "writeback";
import { arbitraryEdits, arbitraryValue } from "writeback/testing";
import { acceptable } from "./hosts.js";
import { assertSame, open, steps } from "./session.js";
import { forEachHost } from "./setup.js";

const Series = defineValueType({
  name: "Series",
  fields: {
    id: types.int,
    color: types.color,
    points: sequenceOf(types.point),
    style: types.enumeration("line", "bar"),
  },
});
const Chart = defineValueType({
  name: "Chart",
  fields: {
    font: types.font,
    since: types.date,
    edges: types.flags("Top", "Bottom"),
    series: sequenceOf(Series, { key: "id" }),
    extra: types.variant,
  },
});

forEachHost(
  "Declared types",
  (kind, holds) => {
    test("an edit that fits the type does what it does to plain data, in one setter call", () => {
      holds(arbitraryValue(Chart).map(acceptable), arbitraryEdits(Chart), (initial, program) => {
        const session = open(kind, initial, { properties: { value: { type: Chart } } });
        for (const { wanted, changes, line } of steps(session, program)) {
          assert.equal(session.probe.sets, changes ? 1 : 0, line);
          if (changes) assertSame(session.probe.given, wanted, line);
          assertSame(session.w.value, session.probe.stored, line);
        }
      });
    });
  },
  10,
);
