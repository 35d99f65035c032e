// Builds dist: one module for each source file, with its declarations and its source map.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { internalNames } from "./internal-names.js";

process.chdir(join(import.meta.dirname, ".."));

/** The other entries have public names of their own, and reach into these folders through functions only. */
const MAIN = /^src.(reference|valuetype|sequence|objectwrapper|binding)\b/;

const files = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => join("src", file))
  .toSorted();
const main = files.filter((file) => MAIN.test(file));

/** The names that are used most get the shortest replacements. */
function shortNames() {
  const text = main.map((file) => (file.includes("binding") ? "" : readFileSync(file, "utf8"))).join("");
  const uses = new Map(internalNames.map((name) => [name, text.split(new RegExp(`\\.${name}\\b`)).length]));
  const letters = [..."etnrisoaluchdfpmyvgbwkxjqzETNRISOALUCHDFPMYVGBWKXJQZ"];
  const short = [...letters, ...letters.flatMap((first) => letters.map((second) => first + second))];
  return Object.fromEntries(
    internalNames.toSorted((a, b) => uses.get(b) - uses.get(a)).map((name, index) => [name, short[index]]),
  );
}

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [join("node_modules", "typescript", "bin", "tsc")], { stdio: "inherit" });
const options = { outbase: "src", outdir: "dist", format: "esm", sourcemap: true };
await build({ ...options, entryPoints: files.filter((file) => !MAIN.test(file)) });
await build({
  ...options,
  entryPoints: main,
  mangleProps: new RegExp(`^(${internalNames.join("|")})$`),
  mangleCache: shortNames(),
});
