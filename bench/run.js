// Prints the tables of docs/performance.md. With an argument, prints only the rows of speed whose titles match it.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { formatTime, median, printTable } from "./timing.js";

const RUNS = Number(process.env.BENCH_RUNS ?? 3);
const pattern = process.argv[2];

/** The Node that runs this, and the Node 24 that `npm run install:integration` installs. */
const node24 = join(import.meta.dirname, "../test/integration/node_modules/node-24/bin/node");
const engines = [process.execPath, ...(existsSync(node24) ? [node24] : [])];

/** Each part has a process of its own, with the peers' production builds. */
const run = (node, ...args) =>
  execFileSync(node, args, {
    cwd: import.meta.dirname,
    env: { ...process.env, NODE_ENV: "production" },
    encoding: "utf8",
  });

/** The least and the greatest ratio of `name` to the fastest of `peers`. */
function rangeOf(runs, name, peers) {
  const ratios = runs.map((times) => times[name] / Math.min(...peers.map((peer) => times[peer])));
  const show = (ratio) => ratio.toFixed(ratio < 2 ? 2 : ratio < 20 ? 1 : 0);
  return `${[...new Set([Math.min(...ratios), Math.max(...ratios)].map(show))].join("–")}×`;
}

function speedOf({ title, peers, floor, index }) {
  const runsOn = (node) => Array.from({ length: RUNS }, () => JSON.parse(run(node, "speed.js", String(index))));
  const results = engines.map(runsOn);
  return [
    title,
    formatTime(median(results[0].map((times) => times.writeback))),
    peers.join(", "),
    ...results.map((runs) => rangeOf(runs, "writeback", peers)),
    floor === undefined ? "" : rangeOf(results[0], floor, peers),
  ];
}

console.log(`${cpus().length} cores of ${cpus()[0].model}\n`);

const rows = JSON.parse(run(process.execPath, "speed.js")).map((row, index) => ({ ...row, index }));
printTable(
  ["Work", "Our time", "Beside", ...engines.map((node) => `Node ${run(node, "--version").trim().slice(1)}`), "Floor"],
  rows.filter(({ title }) => new RegExp(pattern ?? "").test(title)).map(speedOf),
);

if (pattern === undefined) {
  process.stdout.write(run(process.execPath, "growth.js"));
  process.stdout.write(run(process.execPath, "--expose-gc", "memory.js"));
}
