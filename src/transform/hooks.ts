import type { LoadFnOutput, LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { Format } from "./parse.js";
import { transform } from "./transform.js";

/** The source that Node should run in place of `source`. `format` is Node's name for it, where Node knows it yet. */
export function sourceForNode(source: string, file: string, format: string | null | undefined): string {
  const result = transform(source, file, formatOf(format));
  if (result === undefined) return source;
  // A compiled file's own map leads to the real source, and its lines still hold.
  if (/^\/\/# sourceMappingURL=\S+\s*$/m.test(source)) return result.code;
  return `${result.code}\n//# sourceMappingURL=${result.map.toUrl()}`;
}

/** What one of Node's loaders gave, transformed if it is a script with the directive. */
export function transformLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source, format } = loaded;
  if (!source || (format && formatOf(format) === undefined)) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  const code = sourceForNode(text, url.startsWith("file:") ? fileURLToPath(url) : url, format);
  return code === text ? loaded : { ...loaded, source: code };
}

/** The hook that `module.register` looks for. */
export const load: LoadHook = async (url, context, nextLoad) => transformLoaded(url, await nextLoad(url, context));

function formatOf(format: string | null | undefined): Format | undefined {
  return /^(module|commonjs)(?=$|-typescript$)/.exec(format ?? "")?.[0] as Format | undefined;
}
