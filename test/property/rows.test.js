// Two writers edit one list, and ours go through a remote or a batch. Each row has a name that no other has, and each
// value that is written names the row that it is meant for, so a write on the wrong row shows.
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, test, vi } from "vitest";
import { batch, defineValueType, reference, restore, sequenceOf, snapshot, types, update } from "writeback";
import { remote, settled } from "writeback/remote";
import { pause } from "../remote/store.js";
import { thrownBy } from "./data.js";
import { runsOf } from "./setup.js";

// Each remote that shows a URL or a Blob warns that edits inside it are not sent.
vi.spyOn(console, "warn").mockImplementation(() => {});

/** Their edit gives it a field that it did not have. */
class Task {
  constructor(fields) {
    Object.assign(this, fields);
  }
}

const fieldsOf = (name) => ({ name, ours: "", notes: { theirs: "", of: name }, title: name });

const records = {
  create: fieldsOf,
  nameOf: (row) => row.name,
  copy: (row) => ({ ...row, notes: { ...row.notes } }),
  edit(row, side) {
    if (side === "ours") row.ours = row.name;
    else row.notes.theirs = row.name;
  },
  show: (row) => ({ name: row.name, ours: row.ours, theirs: row.notes.theirs }),
};

/** Elements that cannot be edited. */
const leaves = (create, nameOf) => ({
  create,
  nameOf,
  copy: (element) => create(nameOf(element)),
  show: (element) => ({ name: nameOf(element), ours: "", theirs: "" }),
});

const Keyed = defineValueType({
  name: "Keyed",
  fields: { rows: sequenceOf(types.variant, { key: "name" }), other: types.real },
});

const shapes = {
  "rows with a key": { ...records, type: Keyed },
  "rows with an id": { ...records, create: (name) => ({ id: name, ...fieldsOf(name) }) },
  "rows with neither": { ...records, isGuessed: true },
  "instances with an optional field": {
    ...records,
    create: (name) => new Task({ id: name, name, ours: "" }),
    copy: (task) => new Task(task),
    edit: (task, side) => (task[side] = task.name),
    show: ({ name, ours, theirs = "" }) => ({ name, ours, theirs }),
    // An instance that the host shares is a host itself, and a snapshot does not copy one.
    isCopiedOnly: true,
  },
  text: leaves(String, String),
  URLs: {
    ...leaves(
      (name) => new URL(`file:///${name}`),
      (url) => url.pathname.slice(1),
    ),
    isCopiedOnly: true,
    hidesState: true,
  },
  Blobs: {
    ...leaves(
      (name) => new Blob([], { type: name }),
      (blob) => blob.type,
    ),
    isCopiedOnly: true,
    hidesState: true,
  },
};

// Each edit works on a reference and on plain data alike. `at` and `to` are indices, and `row` is a new row.

const simpleEdits = {
  push: ({ rows }, { row }) => rows.push(row),
  insert: ({ rows }, { at, row }) => rows.splice(at, 0, row),
  remove: ({ rows }, { at }) => rows.splice(at, 1),
  edit: ({ rows }, { at, edit }) => edit(rows[at]),
  move: ({ rows }, { at, to }) => rows.splice(to, 0, ...rows.splice(at, 1)),
};

const edits = {
  ...simpleEdits,
  swap: ({ rows }, { at, to }) => ([rows[at], rows[to]] = [rows[to], rows[at]]),
  reverse: ({ rows }) => rows.reverse(),
  "edit while moving"({ rows }, { at, edit }) {
    const [row] = rows.splice(at, 1);
    edit(row);
    rows.push(row);
  },
  filter: (value, { at }) => (value.rows = value.rows.filter((_, index) => index !== at)),
  "assign whole": (value, { at }) => (value.rows = [...value.rows.slice(at), ...value.rows.slice(0, at)]),
  "restore with a row"(value, { at, row, copy, putBack }) {
    putBack(value, [...value.rows].map(copy).toSpliced(at, 0, row));
  },
  "restore without a row": (value, { at, copy, putBack }) => putBack(value, [...value.rows].map(copy).toSpliced(at, 1)),
  "restore with an edit"(value, { at, edit, copy, putBack }) {
    const rows = [...value.rows].map(copy);
    edit(rows[at]);
    putBack(value, rows);
  },
  "snapshot within update"(value, { at, to, edit, inUpdate }) {
    inUpdate(value, (look) => {
      edit(value.rows[at]);
      look();
      simpleEdits.move(value, { at, to });
    });
  },
  // The host changes something else meanwhile, so that the edits so far are merged before the others are made.
  interrupt() {},
};

const onPlainData = {
  putBack: (value, rows) => (value.rows = rows),
  inUpdate: (_, recipe) => recipe(() => {}),
};

const onReferences = {
  putBack: (value, rows) => restore(value.rows, rows),
  inUpdate: (value, recipe) => update(value, () => recipe(() => snapshot(value))),
};

const initial = (shape, length) => ({ rows: Array.from({ length }, (_, n) => shape.create(`base${n}`)), other: 0 });
const copyOf = (shape, { rows, other }) => ({ rows: rows.map(shape.copy), other });

function applyStep(shape, value, side, { action, from, to, serial }, means = onPlainData) {
  const { length } = value.rows;
  if (length === 0 && action !== "push") return;
  const edit = (row) => shape.edit?.(row, side);
  const row = shape.create(side + serial);
  edits[action](value, { at: from % length, to: to % length, row, edit, copy: shape.copy, ...means });
}

function applySteps(shape, value, side, steps) {
  for (const step of steps) applyStep(shape, value, side, step);
  return value;
}

// A venue makes our edits, then theirs, and lets the two meet. It gives the stored rows, and the code of any error.

async function onRemote(shape, { length, ours, theirs }, sendsEarly) {
  let stored = initial(shape, length);
  let answer, code;
  const answered = new Promise((resolve) => (answer = resolve));
  const value = await remote({
    type: shape.type,
    get: () => copyOf(shape, stored),
    update: (change) => answered.then(() => (stored = copyOf(shape, change(copyOf(shape, stored))))),
    onError: (error) => (code = error.code ?? error),
  });
  for (const step of ours) {
    applyStep(shape, value, "ours", step, onReferences);
    if (sendsEarly && step.action === "interrupt") await pause();
  }
  applySteps(shape, stored, "theirs", theirs);
  answer();
  await settled(value).catch(() => {});
  return { rows: stored.rows.map(shape.show), code };
}

function inBatch(shape, { length, ours, theirs }, read) {
  let stored = initial(shape, length);
  let changed;
  const value = reference({
    type: shape.type,
    get: () => read(stored),
    set: (next) => (stored = next),
    notify: (listener) => ((changed = listener), () => {}),
  });
  const edit = () => {
    // With a write waiting from the start, every change of the host's is merged.
    value.other = -1;
    for (const step of ours) {
      applyStep(shape, value, "ours", step, onReferences);
      if (step.action !== "interrupt") continue;
      stored.other++;
      changed();
    }
    applySteps(shape, stored, "theirs", theirs);
    changed();
  };
  const error = thrownBy(() => batch(edit));
  return { rows: stored.rows.map(shape.show), code: error?.code ?? error };
}

const venues = {
  "a remote": (shape, plan) => onRemote(shape, plan, false),
  "a remote that sends some edits early": (shape, plan) => onRemote(shape, plan, true),
  "a batch": (shape, plan) => inBatch(shape, plan, (stored) => copyOf(shape, stored)),
  "a batch on a host that edits in place": (shape, plan) => inBatch(shape, plan, (stored) => stored),
};

function venuesFor(shape) {
  return Object.entries(venues).filter(([name]) => !shape.isCopiedOnly || !name.includes("in place"));
}

// The model

const namesOf = (rows) => rows.map(({ name }) => name);
const find = (rows, name) => rows.find((row) => row.name === name);
const byName = (rows) => rows.toSorted((a, b) => a.name.localeCompare(b.name));

function sidesOf(shape, { length, ours, theirs }) {
  const rowsAfter = (side, steps) => applySteps(shape, initial(shape, length), side, steps).rows.map(shape.show);
  return { base: rowsAfter("no one", []), ours: rowsAfter("ours", ours), theirs: rowsAfter("theirs", theirs) };
}

/** The merged rows, in no order, and whether an edit of ours went with a row that they removed. */
function model({ base, ours, theirs }) {
  const isGone = ({ name }) => find(base, name) && !find(theirs, name);
  const kept = ours
    .filter((row) => !isGone(row))
    .map((row) => ({ ...row, theirs: find(theirs, row.name)?.theirs ?? "" }));
  const rows = [...kept, ...theirs.filter(({ name }) => !find(base, name))];
  return { rows, isReported: ours.some((row) => isGone(row) && row.ours !== "") };
}

function stepsOf(actions, maxLength = 4) {
  const step = fc.record({ action: fc.constantFrom(...actions), from: fc.nat(11), to: fc.nat(11) });
  return fc.array(step, { maxLength }).map((steps) => steps.map((drawn, serial) => ({ ...drawn, serial })));
}

function plansFor(shape) {
  // With no key and no id, a row that another takes the place of cannot be told from one that was edited.
  const theirs = shape.isGuessed
    ? fc.oneof(stepsOf(["push", "insert", "edit"]), stepsOf(["remove", "edit"]), stepsOf(["insert", "move"]))
    : stepsOf(Object.keys(simpleEdits));
  // In a batch, an update or a restore first delivers the edits to a value that hides state. They then meet no others.
  const deliversEarly = ({ action }, index) => shape.hidesState && /update|restore/.test(action) && index > 0;
  const ours = stepsOf(Object.keys(edits)).filter((steps) => !steps.some(deliversEarly));
  return fc.record({ length: fc.nat(5), ours, theirs });
}

const holds = (name, plans, check) => fc.assert(fc.asyncProperty(plans, check), runsOf(40, name));

describe.each(Object.entries(shapes))("a list of %s", (title, shape) => {
  test.each(venuesFor(shape))("keeps the edits of both sides on their own rows in %s", (name, venue) =>
    holds(title + name, plansFor(shape), async (plan) => {
      const { rows, code } = await venue(shape, plan);
      const wanted = model(sidesOf(shape, plan));
      assert.deepEqual(byName(rows), byName(wanted.rows));
      // An edit that was sent early is reported even if we have removed its row since.
      if (name.includes("early") && code === "STALE_REFERENCE") return;
      assert.equal(code, wanted.isReported ? "STALE_REFERENCE" : undefined);
    }),
  );

  test("comes out of a batch as it does out of a remote", () =>
    holds(title, plansFor(shape), async (plan) => {
      const wanted = await venues["a remote"](shape, plan);
      const batches = venuesFor(shape).filter(([name]) => name.startsWith("a batch"));
      for (const [, venue] of batches) assert.deepEqual(venue(shape, plan), wanted);
    }));

  test("has the row that we dragged behind the one that it follows, and the rest in their order", () => {
    const plans = fc.record({ length: fc.nat(6), ours: stepsOf(["move"], 1), theirs: stepsOf(["move"]) });
    return holds(title, plans, async (plan) => {
      const { base, ours, theirs } = sidesOf(shape, plan);
      const [{ from = 0, to = 0 } = {}] = plan.ours;
      const wanted = namesOf(theirs);
      if (plan.length > 0 && from % plan.length !== to % plan.length) {
        const [dragged] = wanted.splice(wanted.indexOf(base[from % plan.length].name), 1);
        wanted.splice(wanted.indexOf(ours[(to % plan.length) - 1]?.name) + 1, 0, dragged);
      }
      for (const [, venue] of venuesFor(shape)) assert.deepEqual(namesOf((await venue(shape, plan)).rows), wanted);
    });
  });
});
