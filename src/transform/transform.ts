import type { SourceMap } from "magic-string";
import { DIRECTIVE, mayHaveDirective } from "./directive.js";
import { Marker } from "./marker.js";
import { type Format, parse } from "./parse.js";
import { peer } from "./peers.js";
import { isDirective } from "./syntax.js";

export interface Transformed {
  code: string;
  map: SourceMap;
}

/** Gives each statement of a file that begins with "use writeback" its location. Any other file gives undefined. */
export function transform(source: string, file: string, knownFormat?: Format): Transformed | undefined {
  if (!mayHaveDirective(source)) return undefined;
  const parsed = parse(source, file, knownFormat);
  const { program, format, names } = parsed;
  const directives = program.body.filter(isDirective);
  const ours = directives.filter(({ directive }) => directive === DIRECTIVE);
  if (ours.length === 0) return undefined;

  const code = new (peer("magic-string").MagicString)(source);
  // Bundlers warn of directives that they do not know, and output that kept this one would be transformed twice.
  for (const { start, end } of ours) code.remove(start, end);

  const runtime = unusedPrefix(source, names);
  const marker = new Marker(code, runtime, parsed);
  // First among the imports, so that it is ready when a cycle calls one of this file's functions early.
  const load =
    format === "module"
      ? `import * as ${runtime} from "writeback/runtime";`
      : `const ${runtime} = require("writeback/runtime");`;
  const rest = program.body.slice(directives.length);
  code.appendRight(parsed.top, `;${load} ${marker.newFrame} `);
  for (const node of rest) marker.topLevel(node);

  return { code: code.toString(), map: code.generateMap({ source: file, includeContent: true, hires: "boundary" }) };
}

/** A start for inserted names that none of the file's own has, even one inside a string for `eval`. */
function unusedPrefix(source: string, names: Set<string>): string {
  const taken = `${source} ${[...names].join(" ")}`;
  let prefix = "$wb";
  for (let n = 1; taken.includes(prefix); n++) prefix = `$wb${n}`;
  return prefix;
}
