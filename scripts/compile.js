import { build } from "esbuild";
import { isShortened, repository, sourceFiles } from "./short-names.js";

/** Writes one module and one source map to dist for each source file, with properties renamed as `table` says. */
export async function compile(table) {
  const options = { absWorkingDir: repository, outbase: "src", outdir: "dist", format: "esm", sourcemap: true };
  await build({ ...options, entryPoints: sourceFiles.filter((file) => !isShortened(file)) });
  await build({
    ...options,
    entryPoints: sourceFiles.filter(isShortened),
    mangleProps: new RegExp(`^(${Object.keys(table).join("|")})$`),
    mangleCache: table,
  });
}
