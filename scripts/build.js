// Builds dist. The compiler checks the types and writes the declarations, and esbuild writes the code.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { compile } from "./compile.js";
import { findClash, findClashSets, repository, shortNames } from "./short-names.js";

const clash = findClash(shortNames, findClashSets());
if (clash) throw new Error(`"${clash[0]}" and "${clash[1]}" would be one property. Run npm run tune:names.`);

rmSync(join(repository, "dist"), { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { cwd: repository, stdio: "inherit" });
await compile(shortNames);
