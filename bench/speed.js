// With an index, times that row and prints it as JSON. Each row gets a process of its own from run.js.
import { graphRows } from "./graphs.js";
import { reads } from "./reads.js";
import { race } from "./timing.js";
import { writes } from "./writes.js";

const rows = [...writes, ...reads, ...graphRows];
const row = rows[process.argv[2]];

if (row !== undefined) {
  const { title, target, peers, steps, contenders } = row;
  const times = await race(contenders, steps);
  const ratio = times.writeback / Math.min(...peers.map((peer) => times[peer]));
  console.log(JSON.stringify({ title, target, peers, times, ratio }));
}
