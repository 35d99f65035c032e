// Bundles a program that imports some names from the built package, as a user's production build would.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";

const repository = join(import.meta.dirname, "..");

export const gzipped = (code) => gzipSync(code, { level: 9 }).length;

/** `names` is what follows `export`, such as "{ wrap }". `more` has further lines of the program. */
const program = (names, more = "") => `export ${names} from "writeback"; ${more}`;

/** React is left out, so that an adapter's size is its own. */
const external = ["react"];

/** Vite's defaults. */
export async function withVite(names, more) {
  const entry = `${repository}/entry.js`;
  const { output } = await vite.build({
    root: repository,
    configFile: false,
    logLevel: "warn",
    plugins: [
      {
        name: "entry",
        resolveId: (id) => (id === entry ? id : undefined),
        load: (id) => (id === entry ? program(names, more) : undefined),
      },
    ],
    build: { write: false, rolldownOptions: { input: entry, external, preserveEntrySignatures: "strict" } },
  });
  return { code: output[0].code, files: output[0].moduleIds };
}

export async function withEsbuild(names, more) {
  const stdin = { contents: program(names, more), resolveDir: repository };
  const options = { stdin, external, bundle: true, minify: true, format: "esm", write: false };
  const { outputFiles } = await esbuild.build(options);
  return { code: outputFiles[0].text };
}
