// Prints what marked code costs at run time. Build first, then: node bench/marks.js
import { transformScript } from "../dist/transform/hooks.js";

const COUNT = 1_000_000;
const cases = {
  "loop turn (test, body, update)": "(n) => { let sum = 0; for (let i = 0; i < n; i++) sum ^= i; return sum; }",
  "turn with a call": "(n) => { const f = (x) => x + 1; let sum = 0; while (n-- > 0) sum = f(sum); return sum; }",
  "turn with an await": "async (n) => { while (n-- > 0) await n; }",
  "turn with a yield": "(n) => { const i = (function* () { while (n-- > 0) yield n; })(); while (!i.next().done); }",
};

async function medianNanoseconds(source) {
  const runtime = JSON.stringify(import.meta.resolve("writeback/runtime"));
  const url = `data:text/javascript,${encodeURIComponent(source.replace('"writeback/runtime"', runtime))}`;
  const { default: run } = await import(url);
  const times = [];
  while (times.length < 15) {
    const start = performance.now();
    await run(COUNT);
    times.push(((performance.now() - start) * 1e6) / COUNT);
  }
  return times.sort((a, b) => a - b)[7].toFixed(1);
}

for (const [name, fn] of Object.entries(cases)) {
  const source = `"use writeback"; export default ${fn};`;
  const [plain, marked] = [
    await medianNanoseconds(source),
    await medianNanoseconds(transformScript(source, "a.mjs", "module")),
  ];
  console.log(`${name}: ${plain} ns plain, ${marked} ns marked`);
}
