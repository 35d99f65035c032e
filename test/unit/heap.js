import { execFileSync } from "node:child_process";

/** Runs `body` in a process with so many megabytes of heap, and the package as `wb`. Gives what it returns, as JSON. */
export function inHeapOf(megabytes, body) {
  const source = `import * as wb from "writeback"; console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const flags = [`--max-old-space-size=${megabytes}`, "--expose-gc", "--input-type=module", "-e", source];
  return JSON.parse(execFileSync(process.execPath, flags, { cwd: import.meta.dirname, encoding: "utf8" }));
}
