import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { test } from "vitest";
import { subscribe } from "writeback";
import { placesIn, valueAt } from "../data.js";
import { declaredKinds, hostKinds } from "../hosts.js";
import { assertSame, open, steps } from "../session.js";
import { edits, runsOf, state } from "../setup.js";

/** Collects garbage until `done`, or a few times. Finalizers run in a later task than the collection. */
async function collect(done = () => false, rounds = 2) {
  for (let round = 0; round < rounds && !done(); round++) {
    await setImmediate();
    globalThis.gc();
    await setImmediate();
  }
}

/** A collection is slow, so each run has one case for every kind of host. */
function holds(name, predicate) {
  const cases = fc.tuple(...[...hostKinds, ...declaredKinds].map((kind) => fc.tuple(fc.constant(kind), state, edits)));
  return fc.assert(fc.asyncProperty(cases, predicate), { ...runsOf(4, name), endOnFailure: true });
}

/** Uses a wrapper, and returns its host's probe with what `keep` makes of the wrapper. Nothing else survives the call. */
function use([kind, initial, program], keep) {
  const session = open(kind, initial);
  Array.from(steps(session, program));
  return { kind, probe: session.probe, kept: keep(session.w, session.probe, session.wrapper) };
}

const weakReferences = (w, { stored }) => placesIn(stored).map((path) => new WeakRef(valueAt(w.value, path)));
const allGone = (weak) => weak.every((it) => it.deref() === undefined);

test("Law 10: dropped wrappers and references are collected while their host lives, and unsubscribe", () =>
  holds("dropped", async (cases) => {
    const used = cases.map((it) => use(it, (w, probe, wrapper) => [new WeakRef(wrapper), ...weakReferences(w, probe)]));
    const leaking = () => used.filter(({ probe, kept }) => probe.listeners.size > 0 || !allGone(kept));
    await collect(() => leaking().length === 0, 20);
    assert.deepEqual(
      leaking().map(({ kind }) => kind.name),
      [],
    );
  }));

test("Law 10: dropped references are collected while their wrapper lives", () =>
  holds("references", async (cases) => {
    const used = cases.map((it) => use(it, (w, probe) => ({ w, weak: weakReferences(w, probe) })));
    await collect(() => used.every(({ kept }) => allGone(kept.weak)), 20);
    for (const { kind, probe, kept } of used) {
      assert.ok(allGone(kept.weak), kind.name);
      assertSame(kept.w.value, probe.stored, kind.name);
    }
  }));

test("Law 10: a held reference outlives its wrapper's other users", () =>
  holds("held", async (cases) => {
    const used = cases.map((it) => use(it, (w) => w.value));
    await collect();
    for (const { kind, probe, kept } of used) {
      probe.change((box) => (box.value.byHost = 1));
      assert.equal(kept.byHost, 1, kind.name);
      kept.byReference = 2;
      assert.equal(probe.given.byReference, 2, kind.name);
    }
  }));

test("Law 10: an active observer is not collected, though nothing else holds its wrapper", () =>
  holds("observer", async (cases) => {
    const observe = (w) => {
      const heard = [];
      subscribe(w.value, (changes) => heard.push(...changes.map(({ value }) => value)));
      return heard;
    };
    const used = cases.filter(([kind]) => kind.notifies).map((it) => use(it, observe));
    await collect();
    for (const { kind, probe, kept } of used) {
      probe.change((box) => (box.value.byHost = 1));
      assert.deepEqual(kept, [1], kind.name);
    }
  }));
