// Builds dist: the declarations with the compiler, and the code as a few chunks. Node takes several times as long to
// load the source's own modules one by one.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { build } from "rolldown";
import manifest from "../package.json" with { type: "json" };

const repository = join(import.meta.dirname, "..");

/** `writeback/register` has Node load its hooks by their path, so they are an entry too. */
const entries = [...Object.values(manifest.exports), "./dist/transform/hooks.js"]
  .filter((file) => file.startsWith("./dist/"))
  .map((file) => file.slice("./dist/".length, -".js".length));

/**
 * What the entries share, so that there is one copy of it. A user's bundler leaves out a whole chunk that nothing is
 * imported from, even if it could not prove each statement in it harmless. A module goes to the first chunk that
 * fits it, or that imports it.
 */
const chunks = {
  base: /src.(reference.location|binding.property.signal)\.ts/,
  core: /src.(reference|valuetype|sequence|objectwrapper)\b/,
  tracking: /src.binding.(graph|tracking|snapshot|disposer)\b/,
  binding: /src.binding\b/,
};

rmSync(join(repository, "dist"), { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly"], {
  cwd: repository,
  stdio: "inherit",
});
await build({
  cwd: repository,
  input: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
  external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !isAbsolute(id),
  platform: "neutral",
  preserveEntrySignatures: "allow-extension",
  output: {
    dir: "dist",
    chunkFileNames: "chunks/[name].js",
    sourcemap: true,
    minifyInternalExports: false,
    comments: { jsdoc: false },
    codeSplitting: {
      groups: Object.entries(chunks).map(([name, test], index) => ({ name, test, priority: 100 - index })),
    },
  },
});
