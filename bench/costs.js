// What "statement" semantics costs, and what NOTIFY saves. Run with --import writeback/register.
import { wrap } from "writeback";
import { nested, table } from "./data.js";
import { setSize } from "./statements.js";
import { createHost, formatTime, printTable, race, timeOf } from "./timing.js";

const writer = (semantics, write) => () => {
  const host = createHost(nested());
  const w = wrap(host, { semantics });
  return { step: (i) => write(w, i), result: () => host.value };
};

const times = await race(
  {
    reference: writer("reference", (w, size) => void (w.value.text.font.size = size)),
    statement: writer("statement", setSize),
  },
  500,
);
printTable(
  ["Work", '"reference"', '"statement", through the transform', "Ratio"],
  [
    [
      "`w.value.text.font.size = i`",
      formatTime(times.reference),
      formatTime(times.statement),
      `${(times.statement / times.reference).toFixed(1)}×`,
    ],
  ],
);

const scans = {
  "An index loop": (w) => {
    for (let index = 0; index < w.value.rows.length; index++) void w.value.rows[index].n;
  },
  "`forEach`": (w) => w.value.rows.forEach((row) => row.n),
};

const lines = [];
for (const [name, scan] of Object.entries(scans)) {
  const cells = [];
  for (const notifies of [false, true]) {
    const host = createHost(table(100), structuredClone);
    if (!notifies) delete host.valueChanged;
    const w = wrap(host);
    scan(w);
    const { gets } = host;
    // Each scan follows a change, so that the one read which NOTIFY needs is paid for.
    const data = table(100);
    cells.push(`${gets} (${formatTime(await timeOf(() => ((host.value = data), scan(w))))})`);
  }
  lines.push([name, ...cells]);
}
printTable(["Getter calls to scan 100 rows of a host that deep-copies", "No NOTIFY", "NOTIFY"], lines);
