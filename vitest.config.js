import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { mergeConfig } from "vitest/config";
import { onBuild, onSource, shared } from "./test/config.js";

const folders = readdirSync(join(import.meta.dirname, "test"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== "docs" && entry.name !== "integration")
  .map(({ name }) => `test/${name}`);

/** A test that imports an inner module has to run on src, because dist has only entries and chunks. */
function innerTests() {
  const inFolder = (folder) => readdirSync(join(import.meta.dirname, folder)).map((name) => `${folder}/${name}`);
  const isInner = (file) => readFileSync(join(import.meta.dirname, file), "utf8").includes('from "../../src/');
  return folders.flatMap(inFolder).filter((file) => file.endsWith(".test.js") && isInner(file));
}

const inner = onBuild ? innerTests() : [];
const unit = { name: "unit", include: folders.map((folder) => `${folder}/**/*.test.js`), exclude: inner };

export default {
  test: {
    projects: [
      mergeConfig(shared, { test: unit }),
      mergeConfig(onSource, { test: { name: "inner", include: inner } }),
      mergeConfig(shared, { test: { name: "docs", include: ["test/docs/*.test.js"] } }),
    ],
  },
};
