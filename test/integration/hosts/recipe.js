// The tests run the recipes of docs/hosts/ themselves, so that the two cannot drift apart.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../../../", import.meta.url);

/** The first block of code under `heading` in docs/hosts/`page`.md. */
export function recipeCode(page, heading) {
  const text = readFileSync(new URL(`docs/hosts/${page}.md`, root), "utf8");
  const section = text.split(/^#+ /m).find((part) => part.startsWith(`${heading}\n`));
  const code = section?.match(/^```[jt]s.*\n([^]*?)^```/m)?.[1];
  if (code === undefined) throw new Error(`docs/hosts/${page}.md has no recipe under "${heading}".`);
  return code;
}

/** A module whose default export runs the recipe on the variables named in `given`, and returns what it declares. */
export function recipeModule(page, heading, given = []) {
  const code = recipeCode(page, heading);
  const imports = /^import .*\n/gm;
  const declared = [...code.matchAll(/^(?:const|function|class) (\w+)/gm)].map(([, name]) => name);
  return `${code.match(imports).join("")}
export default async function ({ ${given.join(", ")} } = {}) {
${code.replace(imports, "")}
return { ${declared.join(", ")} };
}`;
}

/** Runs a recipe afresh in this process. */
export async function runRecipe(page, heading, given = {}) {
  const source = recipeModule(page, heading, Object.keys(given));
  const folder = new URL("../.cache/recipes/", import.meta.url);
  const file = new URL(`${createHash("sha1").update(source).digest("hex")}.js`, folder);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, source);
  const { default: run } = await import(fileURLToPath(file));
  return run(given);
}
