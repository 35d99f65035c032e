// Lists of class instances that are values: fresh from a copying getter, or declared. The oracle has plain rows.
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, test } from "vitest";
import { batch, defineValueType, Signal, wrap } from "writeback";
import { holdsProxy } from "../data.js";
import { check, failedUpdate, groups, listOf, moves, nameIn } from "../scenario.js";

function openClass() {
  return class Open {
    constructor(id, x) {
      this.id = id;
      this.x = x;
    }
    move(by) {
      this.x += by;
    }
  };
}

function hiddenClass() {
  return class Hidden {
    #id;
    #x;
    constructor(id, x) {
      this.#id = id;
      this.#x = x;
    }
    get id() {
      return this.#id;
    }
    get x() {
      return this.#x;
    }
    set x(x) {
      this.#x = x;
    }
    move(by) {
      this.#x += by;
    }
  };
}

function declared(Class) {
  defineValueType({ name: Class.name, class: Class, clone: ({ id, x }) => new Class(id, x) });
  return Class;
}

const PlainRow = openClass();

/** An undeclared class with hidden state cannot be copied, so no write to it can be taken back. */
const setups = {
  "fresh instances with plain fields": { Class: openClass(), copies: true, canUndo: true },
  "fresh instances with private fields": { Class: hiddenClass(), copies: true, canUndo: false },
  "declared instances from a copying getter": { Class: declared(hiddenClass()), copies: true, canUndo: true },
  "declared instances that the host shares": { Class: declared(openClass()), copies: false, canUndo: true },
};

const dataOf = (rows) => rows.map(({ id, x }) => ({ id, x }));
const createRows = (Class) => [0, 1, 2, 3].map((id) => new Class(id, 0));

function open({ Class, copies }, notifies) {
  const changed = new Signal();
  const probe = { stored: createRows(Class), changed };
  const host = {
    get rows() {
      return copies ? probe.stored.map(({ id, x }) => new Class(id, x)) : probe.stored;
    },
    set rows(rows) {
      probe.stored = rows;
      changed.emit();
    },
  };
  if (notifies) host.rowsChanged = changed;
  return { probe, w: wrap(host) };
}

const edits = {
  assign: (row, stamp) => (row.x = stamp),
  "call a method": (row, stamp) => row.move(stamp),
};
const step = fc.tuple(fc.oneof(nameIn(edits), nameIn(moves)), fc.nat(3));

const anyRound = fc.tuple(nameIn(groups), listOf(step, 3));

/** With one of our own instances in a waiting list, the getter can no longer stand in for a copy. */
const stepThatAddsNothing = fc.tuple(fc.oneof(nameIn(edits), fc.constantFrom("shift", "reverse", "sort")), fc.nat(3));
const roundWithoutCopies = fc.oneof(
  fc.tuple(fc.constant("alone"), listOf(step, 3)),
  fc.tuple(fc.constant("batch"), listOf(stepThatAddsNothing, 3)),
);

/** Edits go to the first four rows only: an instance that we made is not fresh from a getter while its write waits. */
function run(steps, rows, Class, round) {
  steps.forEach(([name, number], index) => {
    const stamp = round * 10 + index + 10;
    if (name in moves) return void moves[name](rows, new Class(stamp, 0));
    const row = rows.find(({ id }) => id === number);
    if (row !== undefined) edits[name](row, stamp);
  });
}

function assertHolds(probe, Class, wanted) {
  assert.deepEqual(dataOf(probe.stored), dataOf(wanted));
  assert.ok(!holdsProxy(probe.stored), "A Proxy reached the host.");
  assert.ok(
    probe.stored.every((row) => row instanceof Class),
    "A row lost its class.",
  );
}

describe.each(Object.entries(setups))("A list of %s", (name, setup) => {
  const { Class } = setup;

  test("edits and moves land, held rows follow, and the host's instances are not edited", () => {
    const rounds = listOf(setup.canUndo ? anyRound : roundWithoutCopies, 3);
    check(`edits ${name}`, { notifies: fc.boolean(), rounds }, (input) => {
      const { probe, w } = open(setup, input.notifies);
      const wanted = createRows(PlainRow);
      const [held, heldWanted] = [[...w.rows], [...wanted]];
      input.rounds.forEach(([group, steps], round) => {
        const [old, oldData] = [probe.stored, dataOf(probe.stored)];
        groups[group](w.rows, (rows) => run(steps, rows, Class, round));
        run(steps, wanted, PlainRow, round);
        assertHolds(probe, Class, wanted);
        assert.deepEqual(dataOf(old), oldData, "The host's data was edited in place.");
      });
      for (const row of wanted.filter((it) => heldWanted.includes(it))) {
        row.x = held[row.id].x = 100 + row.id;
      }
      assertHolds(probe, Class, wanted);
    });
  });

  if (setup.canUndo) {
    test("a failed update leaves nothing behind in its batch", () => {
      const inputs = {
        notifies: fc.boolean(),
        before: listOf(step, 2),
        failed: listOf(step, 3),
        after: listOf(step, 2),
      };
      check(`failed ${name}`, inputs, ({ notifies, before, failed, after }) => {
        const { probe, w } = open(setup, notifies);
        batch(() => {
          run(before, w.rows, Class, 0);
          failedUpdate(w.rows, (rows) => run(failed, rows, Class, 1));
          run(after, w.rows, Class, 2);
        });
        const wanted = createRows(PlainRow);
        run(before, wanted, PlainRow, 0);
        run(after, wanted, PlainRow, 2);
        assertHolds(probe, Class, wanted);
      });
    });

    test("a waiting edit follows its row when the host adds one", () => {
      const inputs = { edit: nameIn(edits), edited: fc.nat(3), addedAt: fc.nat(4) };
      check(`merge ${name}`, inputs, ({ edit, edited, addedAt }) => {
        const { probe, w } = open(setup, true);
        batch(() => {
          edits[edit](w.rows[edited], 7);
          probe.stored = probe.stored.toSpliced(addedAt, 0, new Class(9, 0));
          probe.changed.emit();
        });
        const wanted = createRows(PlainRow);
        edits[edit](wanted[edited], 7);
        assertHolds(probe, Class, wanted.toSpliced(addedAt, 0, new PlainRow(9, 0)));
      });
    });
  }
});
