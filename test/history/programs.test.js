// Random programs of our writes, undo and redo beside a second writer. Each row has an id, and each value that is
// written names its row and its writer, so that a value on the wrong row is seen.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { batch, defineValueType, restore, sequenceOf, snapshot, types, update } from "writeback";
import { createHistory } from "writeback/history";
import { settled } from "writeback/remote";
import { runsOf } from "../property/setup.js";
import { open as openRemote } from "../remote/store.js";
import { HABITS, open } from "./support.js";

const edit = fc.record({
  op: fc.constantFrom("write", "write", "insert", "remove", "move", "swap", "reverse", "filter", "restore", "update"),
  at: fc.nat(7),
  to: fc.nat(7),
  field: fc.constantFrom("a", "b"),
});
const ours = fc.record({ ours: fc.array(edit, { minLength: 1, maxLength: 3 }) });
const theirs = fc.record({ theirs: edit });
const go = fc.record({ go: fc.constantFrom("undo", "undo", "redo") });
const programOf = (...actions) => fc.array(fc.oneof(...actions), { maxLength: 14, size: "max" });

const initial = () => [1, 2, 3, 4].map((id) => ({ id, a: `${id} first`, b: `${id} first` }));

/** Makes one edit to a list or to a reference. `name` is new to the program. */
function perform(list, { op, at, to, field }, name, assign) {
  if (op === "insert" || list.length === 0) {
    return list.splice(at % (list.length + 1), 0, { id: name, a: `${name} first`, b: `${name} first` });
  }
  const [from, other] = [at % list.length, to % list.length];
  if (op === "write") list[from][field] = `${list[from].id} ${name}`;
  else if (op === "move") list.splice(other, 0, ...list.splice(from, 1));
  else if (op === "swap") [list[from], list[other]] = [list[other], list[from]];
  else if (op === "reverse") list.reverse();
  else if (op === "filter" && assign) assign(list.filter((_, index) => index !== from));
  else if (op === "restore" && assign) restore(list, snapshot(list).toSpliced(from, 1).toReversed());
  else if (op === "update" && assign) update(list, () => (list.push(list.shift()), snapshot(list), list.reverse()));
  else list.splice(from, 1);
}

const byId = (list) => new Map(list.map((row) => [row.id, row]));

/** What the rows hold once the step from `before` to `after` is taken back, whatever their order. */
function modelUndo({ before, after }, now) {
  const [old, made, rows] = [before, after, structuredClone(now)].map(byId);
  for (const id of made.keys()) if (!old.has(id)) rows.delete(id);
  for (const [id, row] of old) {
    if (!made.has(id)) rows.set(id, row);
    else if (rows.has(id)) {
      for (const field of ["a", "b"]) if (rows.get(id)[field] === made.get(id)[field]) rows.get(id)[field] = row[field];
    }
  }
  return rows;
}

async function run({ value, history, stored, otherWriter, settle, movesRows = true }, program) {
  const stacks = { undo: [], redo: [] };
  const isAlone = program.every((action) => !action.theirs);
  const read = async () => (await settle(), structuredClone(stored()));
  let names = 0;
  for (const action of program) {
    const before = await read();
    if (action.theirs) {
      otherWriter((held) => perform(held.list, action.theirs, `theirs${names++}`));
      continue;
    }
    const held = action.go && movesRows ? before.map(({ id }, index) => ({ id, row: value.list[index] })) : [];
    const step = stacks[action.go]?.pop();
    const assign = (list) => (value.list = list);
    if (action.go) history[action.go]();
    else batch(() => action.ours.forEach((one) => perform(value.list, one, `ours${names++}`, assign)));

    const after = await read();
    if (step !== undefined) {
      expect([byId(after), after.length]).toEqual([modelUndo(step, before), byId(after).size]);
      if (isAlone || JSON.stringify(before) === JSON.stringify(step.after)) expect(after).toEqual(step.before);
    }
    for (const { id, row } of held.filter((one) => byId(after).has(one.id))) {
      expect(value.list[after.findIndex((other) => other.id === id)]).toBe(row);
    }
    if (JSON.stringify(after) !== JSON.stringify(before)) {
      stacks[action.go === "undo" ? "redo" : "undo"].push({ before, after });
      if (action.ours) stacks.redo = [];
    }
    expect([history.canUndo, history.canRedo]).toEqual([stacks.undo.length > 0, stacks.redo.length > 0]);
  }
}

const WORLDS = Object.keys(HABITS).map((habit) => [
  `a host that ${habit}`,
  () => {
    const { store, value, history } = open({ list: initial() }, { habit });
    const otherWriter = (change) => store.edit(change);
    // The host that edits in place writes each row over the object at its index, so no object moves with its row.
    const movesRows = habit !== "edits in place";
    return { value, history, stored: () => store.value.list, otherWriter, settle() {}, movesRows };
  },
]);

const Keyed = defineValueType({ name: "Keyed", fields: { list: sequenceOf(types.variant, { key: "id" }) } });

async function remoteWorld(type) {
  const { store, ref } = await openRemote({ list: initial() }, { type });
  const stored = () => store.value.list;
  return { value: ref, history: createHistory(ref), stored, otherWriter: store.change, settle: () => settled(ref) };
}

describe.each([...WORLDS, ["a remote", remoteWorld], ["a remote with a key", () => remoteWorld(Keyed)]])(
  "on %s",
  (name, createWorld) => {
    const holds = (program, runs) =>
      fc.assert(
        fc.asyncProperty(program, async (actions) => run(await createWorld(), actions)),
        runsOf(runs, name),
      );

    test("undo and redo go through exactly the values that we made", () => holds(programOf(ours, go), 20));

    test("they take back just what still stands beside a second writer, and held rows stay", () =>
      holds(programOf(ours, theirs, go), 40));
  },
);
