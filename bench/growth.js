// How the cost of each operation grows with the size of the data.
import { batch, detach, wrap } from "writeback";
import { table } from "./data.js";
import { createHost, formatTime, printTable, timeOf } from "./timing.js";

const SIZES = [1000, 10_000, 100_000];

function wrapped(value, notifies) {
  const host = createHost(value);
  if (!notifies) delete host.valueChanged;
  return wrap(host);
}

/** Each is given the list and its size, and gives the operation to time. */
const operations = {
  "Read a held element": (rows, size) => {
    const row = rows[size - 1];
    return () => {
      for (let read = 0; read < 1000; read++) void row.n;
    };
  },
  "One write": (rows) => () => rows[0].n++,
  "N edits in a batch": (rows, size) => () =>
    batch(() => {
      for (let index = 0; index < size; index++) rows[index].n++;
    }),
  "N pushes in a batch, and a cut back": (rows, size) => () => {
    batch(() => {
      for (let index = 0; index < size; index++) rows.push({ id: index });
    });
    rows.length = size;
  },
  "`sort` into a new order": (rows, size) => {
    let factor = 1;
    return () => {
      factor = (factor * 7919) % size;
      rows.sort((a, b) => ((a.id * factor) % size) - ((b.id * factor) % size));
    };
  },
  "`detach`": (rows) => () => detach(rows),
  "Scan with `forEach`": (rows) => () => rows.forEach((row) => row.n),
};

const cases = {
  NOTIFY: [true, false],
  "no NOTIFY": [false, false],
  "NOTIFY, all held": [true, true],
  "no NOTIFY, all held": [false, true],
};

const lines = [];
for (const [name, prepare] of Object.entries(operations)) {
  for (const [label, [notifies, holdAll]] of Object.entries(cases)) {
    const cells = [];
    // Warms up, so that the first size is not timed in the interpreter.
    await timeOf(prepare(wrapped(table(SIZES[0]), notifies).value.rows, SIZES[0]), 200);
    for (const size of SIZES) {
      const { rows } = wrapped(table(size), notifies).value;
      const held = holdAll ? [...rows] : [];
      const time = await timeOf(prepare(rows, size));
      cells.push(formatTime(name.startsWith("Read") ? time / 1000 : time));
      held.length = 0;
    }
    lines.push([name, label, ...cells]);
  }
}
const firstReads = [];
for (const size of SIZES) {
  const data = table(size);
  firstReads.push(formatTime(await timeOf(() => wrap({ data }).data.rows[0].n)));
}
printTable(
  ["Operation", "Host", ...SIZES.map((size) => size.toLocaleString("en"))],
  [...lines, ["Wrap, and read one field", "no NOTIFY", ...firstReads]],
);

const depths = [];
for (const depth of [10, 100]) {
  const levels = Array.from({ length: depth - 1 });
  const leaf = levels.reduce(
    (outer) => outer.inner,
    wrapped(
      levels.reduce((inner) => ({ inner }), { n: 0 }),
      true,
    ).value,
  );
  const read = await timeOf(() => {
    for (let count = 0; count < 1000; count++) void leaf.n;
  });
  const write = await timeOf(() => {
    for (let count = 0; count < 100; count++) leaf.n++;
  });
  depths.push([depth, formatTime(read / 1000), formatTime(write / 100)]);
}
printTable(["Depth", "Clean read of a held reference", "One write"], depths);
