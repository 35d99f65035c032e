// Measures what importing the package adds to a bundle, and keeps that from growing.
import assert from "node:assert/strict";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** What `wrap` alone is meant to cost, in bytes. It is not met: docs/performance.md says why. */
const GOAL = 10_000;

/** Just above what it does cost. Lower this as the bundle shrinks. */
const CEILING = 16_600;

async function measure(names) {
  const stdin = { contents: `export ${names} from "writeback"`, resolveDir: join(import.meta.dirname, "..") };
  const { outputFiles, metafile } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  console.log(`export ${names}: ${bytes} bytes, minified and gzipped`);
  return { bytes, files: Object.keys(Object.values(metafile.outputs)[0].inputs) };
}

const { bytes, files } = await measure("{ wrap }");
await measure("*");
assert.deepEqual(
  files.filter((file) => /alien-signals|binding/.test(file)),
  [],
  "wrap alone brings in the binding layer",
);
assert.ok(bytes <= CEILING, `wrap alone has grown past ${CEILING} bytes`);
if (bytes > GOAL) console.log(`wrap alone is ${bytes - GOAL} bytes over its goal of ${GOAL}`);
