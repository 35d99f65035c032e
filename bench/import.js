// The time to import a package, each time in a new process.
import { execFileSync } from "node:child_process";
import { median } from "./timing.js";

const ROUNDS = 9;

function timeToImport(name) {
  const program = `
    const start = process.cpuUsage();
    await import("${name}");
    const { user, system } = process.cpuUsage(start);
    console.log((user + system) * 1000);`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: import.meta.dirname }));
}

export const importRow = {
  title: "Importing the package in Node",
  peers: ["MobX"],
  measure() {
    const rounds = Array.from({ length: ROUNDS }, () => ({
      ours: timeToImport("writeback"),
      theirs: timeToImport("mobx"),
    }));
    return { writeback: median(rounds.map(({ ours }) => ours)), MobX: median(rounds.map(({ theirs }) => theirs)) };
  },
};
