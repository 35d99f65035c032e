// With an index, times that row and prints it as JSON. With none, prints the titles. run.js gives each row a process.
import { declaredRows } from "./declared.js";
import { graphRows } from "./graphs.js";
import { hostRows } from "./hosts.js";
import { importRow } from "./import.js";
import { instanceRows } from "./instances.js";
import { reads } from "./reads.js";
import { semanticsRows } from "./semantics.js";
import { race } from "./timing.js";
import { warmUp } from "./warm.js";
import { writes } from "./writes.js";

const rows = [
  ...writes,
  ...declaredRows,
  ...semanticsRows,
  ...reads,
  ...graphRows,
  ...instanceRows,
  ...hostRows,
  importRow,
];

async function timesOf({ measure, withEffects, leavesGarbage, contenders, steps }) {
  if (measure !== undefined) return measure();
  warmUp({ withEffects });
  // If our garbage is collected during a peer's turn, the peer looks slow. So it is timed before there is any.
  const { writeback: _, ...peers } = contenders;
  const undisturbed = leavesGarbage ? await race(peers, steps) : {};
  return { ...(await race(contenders, steps)), ...undisturbed };
}

const row = rows[process.argv[2]];
const titles = rows.map(({ title, peers, floor }) => ({ title, peers, floor }));
console.log(JSON.stringify(row === undefined ? titles : await timesOf(row)));
