// How the cost of each operation grows with the size of the data. A linear one takes ten times as long for 10 N.
import { batch, bind, detach, Property, Signal, subscribe, wrap } from "writeback";
import { table } from "./data.js";
import { createHost, formatTime, nanosecondsSince, printTable } from "./timing.js";

const N = 2000;
const SAMPLES = 7;

const times = (count, step) => {
  for (let index = 0; index < count; index++) step(index);
};

/** Each is given a wrapped table of `size` rows, and gives the work to time. */
const operations = {
  "One write":
    ({ rows }) =>
    () =>
      times(20, () => rows[0].n++),
  "N edits in a batch":
    ({ rows, size }) =>
    () =>
      batch(() => times(size, (index) => rows[index].n++)),
  "N edits in a batch, with one NOTIFY during it":
    ({ rows, size, host }) =>
    () =>
      batch(() =>
        times(size, (index) => {
          rows[index].n++;
          if (index === size / 2) host.value = { ...host.value, title: "Changed" };
        }),
      ),
  "N / 10 edits in a batch, each after a call to another host": ({ rows, size }) => {
    const other = wrap({ next: () => 1 });
    return () => batch(() => times(size / 10, (index) => (rows[index].n += other.next())));
  },
  "N pushes in a batch":
    ({ rows, size }) =>
    () =>
      batch(() => times(size, (id) => rows.push({ id }))),
  "Draining N rows by `shift` in a batch":
    ({ rows, size }) =>
    () =>
      batch(() => times(size, () => rows.shift())),
  "Editing each member of a Set in a batch": ({ w, size }) => {
    w.value.members = new Set(table(size).rows);
    return () => batch(() => w.value.members.forEach((member) => member.n++));
  },
  "Editing each entry of a Map in a batch": ({ w, size }) => {
    w.value.entries = new Map(table(size).rows.entries());
    return () => batch(() => w.value.entries.forEach((entry) => entry.n++));
  },
  "`sort` into a new order":
    ({ rows, size }) =>
    () =>
      rows.sort((a, b) => ((a.id * 7919) % size) - ((b.id * 7919) % size)),
  "`reverse`":
    ({ rows }) =>
    () =>
      rows.reverse(),
  "`for…of`, reading a field":
    ({ rows }) =>
    () => {
      for (const row of rows) void row.n;
    },
  "`detach`":
    ({ rows }) =>
    () =>
      detach(rows),
  "One `bind` for each row, then one change":
    ({ rows, size }) =>
    () => {
      const source = new Property(0);
      batch(() => times(size, (index) => bind(rows[index], "n", () => source.value)));
      source.value = 1;
    },
  "N edits in a batch, each followed by a read of its binding": ({ rows, size }) => {
    const doubles = rows.map((row) => Property.bound(() => row.n * 2));
    return () => batch(() => times(size, (index) => (rows[index].n++, doubles[index].value)));
  },
  "Connecting and disconnecting N listeners":
    ({ size }) =>
    () => {
      const signal = new Signal();
      for (const stop of Array.from({ length: size }, () => signal.connect(() => {}))) stop();
    },
};

const conditions = {
  NOTIFY: {},
  "no NOTIFY": { silent: true },
  "all held": { held: true },
  observed: { observed: true },
};

function open(size, { silent, held, observed }) {
  const host = createHost(table(size));
  if (silent) delete host.valueChanged;
  const w = wrap(host, { onWarning() {} });
  const { rows } = w.value;
  if (observed) subscribe(rows, () => {});
  return { host, w, rows, size, held: held ? [...rows] : [] };
}

/** The best of several runs, each on new data, in nanoseconds. */
async function timeOf(prepare, size, condition) {
  let best = Infinity;
  for (let sample = 0, spent = 0; sample < SAMPLES && spent < 2e9; sample++) {
    const work = prepare(open(size, condition));
    await new Promise(setImmediate);
    const start = process.cpuUsage();
    work();
    const time = nanosecondsSince(start);
    best = Math.min(best, time);
    spent += time;
  }
  return best;
}

const lines = [];
for (const [name, prepare] of Object.entries(operations).filter(([title]) => title.includes(process.argv[2] ?? ""))) {
  const results = [];
  // Warms up, so that the smaller size is not timed in the interpreter.
  await timeOf(prepare, N, {});
  for (const condition of Object.values(conditions)) {
    const [small, large] = [await timeOf(prepare, N, condition), await timeOf(prepare, 10 * N, condition)];
    results.push({ small, factor: large / small });
  }
  lines.push([name, formatTime(results[0].small), ...results.map(({ factor }) => `${factor.toFixed(0)}×`)]);
}
printTable(["Work", `N = ${N.toLocaleString("en")}`, ...Object.keys(conditions).map((name) => `10 N, ${name}`)], lines);
