import assert from "node:assert/strict";
import fc from "fast-check";
import { test } from "vitest";
import { types, unwrap, wrap } from "writeback";
import { valueAt } from "../data.js";
import { createHost } from "../hosts.js";
import { assertSame, open, steps, withValue } from "../session.js";
import { edits, state } from "../setup.js";
import { forEachHost } from "./each-host.js";

/** A parent whose getter makes the values around its child anew at each read. */
function parentOf({ keys }, child, layers, type) {
  const around = { a: (a) => ({ a }), 0: (inner) => [inner], k: (inner) => new Map([["k", inner]]) };
  const parent = {
    sets: 0,
    get inner() {
      return layers.reduceRight((inner, key) => around[key](inner), child);
    },
    set inner(_) {
      parent.sets++;
    },
    getInner: () => parent.inner,
    setInner: () => parent.sets++,
  };
  const pairs = { getInner: { keys: keys?.length, type } };
  const throughProperty = () => wrap(parent, type && { properties: { inner: { type } } }).inner;
  const throughPair = () => wrap(parent, { pairs }).getInner(...keys);
  return { parent, reach: () => valueAt(keys === undefined ? throughProperty() : throughPair(), layers) };
}

function assertOwnChain(probe, { parent, reach }, program) {
  assert.equal(unwrap(reach()), probe.host);
  const found = reach();
  const w = "declared" in found ? withValue(found, () => found.declared) : found;
  for (const { wanted, changes, line } of steps({ probe, w }, program)) {
    if (changes) assertSame(probe.given, wanted, line);
  }
  assert.equal(parent.sets, 0);
}

forEachHost(
  "Law 8",
  (kind, holds) => {
    test("edits of a class instance inside a value go to its own setter, not to the outer one", () => {
      // An undeclared instance that is the whole result of a paired getter does go to the paired setter.
      const nesting = fc.array(fc.constantFrom("a", 0, "k"), { minLength: kind.keys ? 1 : 0, maxLength: 4 });
      holds(state, nesting, edits, (initial, layers, program) => {
        const { probe } = open(kind, initial);
        if (!kind.isOfDeclaredClass) Object.setPrototypeOf(probe.host, class Child {}.prototype);
        assertOwnChain(probe, parentOf(kind, probe.host, layers), program);
      });
    });

    test("so do those of a plain object that is declared as types.object", () => {
      holds(state, edits, (initial, program) => {
        const probe = createHost(kind, initial);
        assertOwnChain(probe, parentOf(kind, probe.host, [], types.object), program);
      });
    });
  },
  10,
);
