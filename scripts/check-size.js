// Measures what importing the package adds to a bundle, and holds `wrap` alone to its limit.
import assert from "node:assert/strict";
import { gzipped, withEsbuild, withVite } from "./bundle.js";

/** The most that `wrap` alone may cost, in bytes. */
const LIMIT = 10_000;

/** esbuild keeps the calls to hooks that nothing sets, and picks names that gzip less well. This is just above its figure. */
const ESBUILD_CEILING = 11_200;

async function measure(bundler, bundle, names) {
  const { code, files } = await bundle(names);
  const bytes = gzipped(code);
  console.log(`export ${names}, with ${bundler}: ${bytes} bytes, minified and gzipped`);
  return { bytes, files };
}

const vite = await measure("Vite", withVite, "{ wrap }");
const esbuild = await measure("esbuild", withEsbuild, "{ wrap }");
await measure("Vite", withVite, "*");
await measure("esbuild", withEsbuild, "*");

assert.deepEqual(
  vite.files.filter((file) => /alien-signals|dist.binding/.test(file)),
  [],
  "wrap alone brings in the binding layer",
);
assert.ok(
  vite.bytes <= LIMIT,
  `wrap alone is over ${LIMIT} bytes. After a change, npm run tune:names may win some back.`,
);
assert.ok(esbuild.bytes <= ESBUILD_CEILING, `With esbuild, wrap alone has grown past ${ESBUILD_CEILING} bytes`);
