// Rewrites short-names.json with the short names that make `wrap` alone gzip smallest. It takes about seven minutes; an
// argument of fewer steps is quicker, and a little worse.
// To shorten one more name, add it to that file with any value, and run this.
import { writeFileSync } from "node:fs";
import { gzipped, withVite } from "./bundle.js";
import { compile } from "./compile.js";
import { findClash, findClashSets, shortNames, tableFile } from "./short-names.js";

const STEPS = Number(process.argv[2] ?? 400_000);

const names = Object.keys(shortNames).toSorted();
const sets = findClashSets().filter((set) => set.length > 1);
const rivals = Object.fromEntries(names.map((name) => [name, sets.filter((set) => set.includes(name))]));

// The commonest letters in minified code come first.
const letters = [..."etnrisoaluchdfpmyvgbwkxjqzETNRISOALUCHDFPMYVGBWKXJQZ_$"];
const candidates = [...letters, ...letters.flatMap((first) => letters.map((second) => first + second))];

// One bundle with a marker for each name can be filled in with any table.
await compile(Object.fromEntries(names.map((name) => [name, `__${name}$$`])));
const pieces = (await withVite("{ wrap }")).code.split(/__([a-zA-Z]+)\$\$/);
const sizeWith = (table) => gzipped(pieces.map((piece, index) => (index % 2 ? table[piece] : piece)).join(""));
const usesOf = (name) => pieces.filter((piece, index) => index % 2 && piece === name).length;

let table = {};
for (const name of names.toSorted((a, b) => usesOf(b) - usesOf(a))) {
  table[name] = candidates.find((short) => !findClash({ ...table, [name]: short }, rivals[name]));
}

// Simulated annealing: give one name another letter, and its old one to whichever rivals had that.
let seed = 1;
const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const used = names.filter(usesOf);
let size = sizeWith(table);
for (let step = 0; step < STEPS; step++) {
  const name = used[Math.floor(random() * used.length)];
  const short = letters[Math.floor(random() ** 1.5 * letters.length)];
  const displaced = rivals[name].flat().filter((other) => table[other] === short);
  const next = { ...table, ...Object.fromEntries(displaced.map((other) => [other, table[name]])), [name]: short };
  if ([name, ...displaced].some((changed) => findClash(next, rivals[changed]))) continue;
  const nextSize = sizeWith(next);
  if (random() < Math.exp((size - nextSize) / (0.8 * (1 - step / STEPS)))) [table, size] = [next, nextSize];
}

writeFileSync(tableFile, `${JSON.stringify(Object.fromEntries(names.map((name) => [name, table[name]])), null, 2)}\n`);
await compile(table);
console.log(`wrap alone: ${size} bytes`);
