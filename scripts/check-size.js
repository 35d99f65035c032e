// Prints what importing the package adds to a bundle, and checks that no one pays for a layer that they do not import.
import assert from "node:assert/strict";
import { gzipped, withEsbuild, withVite } from "./bundle.js";

const from = (entry, name) => `export { ${name} } from "writeback/${entry}";`;
const form = from("remote", "remote") + from("react", "useReference");

/** What each program imports, and the files of dist that must stay out of its bundle. */
const programs = [
  ["Only `Signal`", ["{ Signal }"], /alien-signals|dist.chunks.(?!base)/],
  ["Only `wrap`", ["{ wrap }"], /alien-signals|dist.(chunks.(tracking|binding)|remote|history)/],
  ["`wrap` and `useReference`", ["{ wrap }", from("react", "useReference")], /dist.(chunks.binding|remote|history)/],
  ["A form: `remote` and `useReference`", ["{}", form], /dist.(chunks.binding|history)/],
  ["The whole main entry", ["*"], /dist.(remote|history)/],
];

const size = ({ code }) => `${(gzipped(code) / 1000).toFixed(1)} kB`;

console.log("| A bundle that imports | Vite 8 | esbuild |\n|---|---|---|");
for (const [title, imports, unwanted] of programs) {
  const bundle = await withVite(...imports);
  console.log(`| ${title} | ${size(bundle)} | ${size(await withEsbuild(...imports))} |`);
  const strays = bundle.files.filter((file) => unwanted.test(file));
  assert.deepEqual(strays, [], `${title} brings in code that it does not use`);
}
