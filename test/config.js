import { join } from "node:path";
import manifest from "../package.json" with { type: "json" };

const repository = join(import.meta.dirname, "..");
export const onBuild = Boolean(process.env.TEST_BUILD);

/** Tests import the package by its public names. Each leads to its source file, or else to dist. */
function entries(isBuild) {
  return Object.entries(manifest.exports)
    .filter(([, file]) => file.startsWith("./dist/"))
    .map(([entry, file]) => ({
      find: new RegExp(`^writeback${entry.slice(1)}$`),
      replacement: join(repository, isBuild ? file : file.replace("dist", "src").replace(/js$/, "ts")),
    }));
}

function configFor(isBuild) {
  return {
    // An adapter in src has to get the same copy of its peer as the framework under test.
    resolve: { alias: entries(isBuild), dedupe: Object.keys(manifest.peerDependencies) },
    // By default Vitest leaves a core free, which on two cores doubles the time.
    test: { maxWorkers: "100%", execArgv: ["--expose-gc"], testTimeout: 120_000, hookTimeout: 300_000 },
  };
}

/** What every Vitest project starts from. Add to it with `mergeConfig`. With TEST_BUILD=1 it tests dist. */
export const shared = configFor(onBuild);

export const onSource = configFor(false);
