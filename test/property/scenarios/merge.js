// The host edits its value while our writes wait in a batch or an update.
//
// Each side does one thing to each of some rows. Rows that nobody touches lie between them, and every list is in the
// order of its ids, so even a list with no key has only one right merge.
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, test } from "vitest";
import { batch, defineValueType, invalidate, sequenceOf, types, wrap } from "writeback";
import { clone, thrownBy } from "../data.js";
import { createHost } from "../hosts.js";
import { check, failedUpdate, groups, hosts, listOf, nameIn } from "../scenario.js";

const createRow = (id) => ({ id, ours: 0, theirs: 0, shared: "" });
const Row = defineValueType({ name: "Row", fields: createRow(0) });
const Keyed = defineValueType({ name: "Keyed", fields: { rows: sequenceOf(Row, { key: "id" }), begun: types.bool } });

const list = {
  create: () => [],
  find: (rows, id) => rows.find((row) => row.id === id),
  insert: (rows, id) => rows.splice(rows.filter((row) => row.id < id).length, 0, createRow(id)),
  remove(rows, id) {
    const index = rows.findIndex((row) => row.id === id);
    if (index >= 0) rows.splice(index, 1);
  },
};

const containers = {
  list,
  "keyed list": { ...list, type: Keyed },
  record: {
    create: () => ({}),
    find: (rows, id) => rows[`row${id}`],
    insert: (rows, id) => (rows[`row${id}`] = createRow(id)),
    remove: (rows, id) => delete rows[`row${id}`],
  },
  Map: {
    create: () => new Map(),
    find: (rows, id) => rows.get(id),
    insert: (rows, id) => rows.set(id, createRow(id)),
    remove: (rows, id) => rows.delete(id),
  },
  Set: {
    create: () => new Set(),
    find: () => undefined,
    insert: (rows, id) => rows.add(id),
    remove: (rows, id) => rows.delete(id),
  },
};

/** Makes one step's edit, and says whether it wrote inside the row. */
function apply(container, rows, { side, action, id }) {
  if (action === "remove") container.remove(rows, id);
  if (action === "insert before") container.insert(rows, id - 1);
  if (action === "insert after") container.insert(rows, id + 1);
  const row = action.startsWith("edit") ? container.find(rows, id) : undefined;
  if (row === undefined) return false;
  if (action === "edit") row[side] = 1;
  else row.shared = side;
  return true;
}

const action = fc.constantFrom("none", "edit", "edit shared", "remove", "insert before", "insert after");
const plan = fc
  .record({ ours: action, theirs: action, oursAt: fc.nat(5), theirsAt: fc.nat(5) }, { noNullPrototype: true })
  // Two insertions at one spot have no right order.
  .filter(({ ours, theirs }) => ours !== theirs || !ours.startsWith("insert"));

/** The rows that the plans are about have the ids 5, 15, 25, and those between them 0, 10, 20. */
const idsFor = (plans) => Array.from({ length: plans.length * 2 + 1 }, (_, index) => index * 5);

function stepsOf(plans) {
  const steps = plans.flatMap(({ ours, theirs, oursAt, theirsAt }, index) => [
    { side: "ours", action: ours, id: index * 10 + 5, at: oursAt },
    { side: "theirs", action: theirs, id: index * 10 + 5, at: theirsAt },
  ]);
  return steps.filter((step) => step.action !== "none").sort((a, b) => a.at - b.at);
}

function rowsFor(container, plans) {
  const rows = container.create();
  for (const id of idsFor(plans)) container.insert(rows, id);
  return rows;
}

/** The merged rows, and whether an edit of ours went with a row that the host removed. */
function oracle(container, plans, steps) {
  const rows = rowsFor(container, plans);
  const ourEdits = new Map();
  let dropped = false;
  for (const step of steps) {
    const oursWins = step.action === "edit shared" && ourEdits.get(step.id) === "edit shared";
    if (oursWins) continue;
    if (step.action === "remove" && ourEdits.has(step.id)) dropped = true;
    const edited = apply(container, rows, step);
    if (edited && step.side === "ours") ourEdits.set(step.id, step.action);
  }
  return { rows, dropped };
}

/** How the library can tell that a host with no NOTIFY may have changed. */
const hints = {
  invalidate(w, change) {
    change();
    invalidate(w);
  },
  "another host's method": (_, change) => wrap({ change }).change(),
  "another host's getter": (_, change) => wrap({}, { properties: { changed: { get: change } } }).changed,
};

function open(container, { host, hint, plans }) {
  const probe = createHost(hosts[host], { rows: rowsFor(container, plans), begun: false });
  const w = wrap(probe.host, { properties: { value: container.type ? { type: container.type } : {} } });
  function runStep(value, step) {
    const change = () => probe.change((box) => apply(container, box.value.rows, step));
    if (step.side === "ours") apply(container, value.rows, step);
    else if (hosts[host].notifies) change();
    else hints[hint](w, change);
  }
  function runSteps(value) {
    value.begun = true;
    for (const step of stepsOf(plans)) runStep(value, step);
  }
  return { probe, w, runSteps };
}

const inputs = { host: nameIn(hosts), hint: nameIn(hints), plans: listOf(plan, 4) };
const group = fc.constantFrom("batch", "update", "update in a batch");

describe.each(Object.entries(containers))("The host edits a %s while writes wait", (name, container) => {
  test("the edits of both land in one setter call, and one inside a removed row is reported", () => {
    check(`merge ${name}`, { ...inputs, group }, (input) => {
      const { probe, w, runSteps } = open(container, input);
      const { rows, dropped } = oracle(container, input.plans, stepsOf(input.plans));
      const error = thrownBy(() => groups[input.group](w.value, runSteps));
      assert.deepEqual(probe.stored, { rows, begun: true });
      assert.equal(error?.code ?? error, dropped ? "STALE_REFERENCE" : undefined);
      assert.equal(probe.sets, 1);
    });
  });

  test("a failed update takes back its own edits, and neither the host's nor those of its batch", () => {
    check(`failed ${name}`, { ...inputs, inBatch: fc.boolean() }, (input) => {
      const { probe, w, runSteps } = open(container, input);
      const theirs = stepsOf(input.plans).filter(({ side }) => side === "theirs");
      const { rows } = oracle(container, input.plans, theirs);
      if (input.inBatch) {
        batch(() => {
          w.value.begun = true;
          failedUpdate(w.value, runSteps);
        });
      } else failedUpdate(w.value, runSteps);
      assert.deepEqual(probe.stored, { rows, begun: input.inBatch });
    });
  });

  if (name !== "Set") {
    test("a held row is the same row after the merge", () => {
      check(`held ${name}`, { ...inputs, group }, (input) => {
        const { probe, w, runSteps } = open(container, input);
        const held = idsFor(input.plans).map((id) => [id, container.find(w.value.rows, id)]);
        const run = (value) => {
          // Of a list that the host edits in place there is an earlier version to follow from only once we have edited it.
          if (name === "list" && hosts[input.host].editsInPlace) value.rows[0].ours = 1;
          runSteps(value);
        };
        const error = thrownBy(() => groups[input.group](w.value, run));
        if (error !== undefined && error.code !== "STALE_REFERENCE") throw error;
        const wanted = clone(probe.stored);
        for (const [id, row] of held) {
          const survivor = container.find(wanted.rows, id);
          const refusal = thrownBy(() => (row.shared = `held ${id}`));
          if (survivor === undefined) continue;
          assert.ifError(refusal);
          survivor.shared = `held ${id}`;
        }
        assert.deepEqual(probe.stored, wanted);
      });
    });
  }
});
