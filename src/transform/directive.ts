export const DIRECTIVE = "use writeback";

/**
 * Whether the directive is among the strings that `source` begins with. This is decided without the parser,
 * so that a file which only mentions it, in whatever dialect, is never parsed.
 */
export function mayHaveDirective(source: string): boolean {
  const prologue = /[\s;]+|#!.*|\/\/.*|\/\*[^]*?\*\/|"((?:\\[^]|[^"\\])*)"|'((?:\\[^]|[^'\\])*)'/gy;
  for (const [, doubleQuoted, singleQuoted] of source.matchAll(prologue)) {
    if ((doubleQuoted ?? singleQuoted) === DIRECTIVE) return true;
  }
  return false;
}
