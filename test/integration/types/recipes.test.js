import { expect, test } from "vitest";
import { recipeCode } from "../hosts/recipe.js";
import { compile, compilers, writeProject } from "./compilers.js";

/** Each recipe is followed by lines that use what it made. The mistakes show that the type is not `any`. */
const files = {
  "local-storage.ts": recipeCode("dom", "localStorage"),
  "indexed-db.ts": `${recipeCode("storage", "IndexedDB")}
notes.lines.push("Milk");
// @ts-expect-error
notes.lines.push(1);`,
  "extension.ts": `${recipeCode("storage", "Extension storage")}
notes.lines.push("Milk");
notes.tags.add("shopping");
notes.edited = new Date();
// @ts-expect-error
notes.tags.add(1);`,
};

test.for(compilers)("the storage recipes compile under strict with TypeScript $version", async (compiler) => {
  const options = { lib: ["esnext", "dom"], types: ["chrome"], skipLibCheck: true, noEmit: true };
  expect(await compile(compiler, writeProject(`recipes-${compiler.version}`, files, options))).toEqual([]);
});
