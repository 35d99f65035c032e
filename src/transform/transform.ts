import type { MagicString, SourceMap } from "magic-string";
import { peer } from "../node/peers.js";
import { DIRECTIVE, mayHaveDirective } from "./directive.js";
import { Marker } from "./marker.js";
import { type Format, parse } from "./parse.js";
import { isDirective } from "./syntax.js";

/** The module that transformed code imports. */
export const RUNTIME = "writeback/runtime";

export interface Transformed {
  code: string;
  map: SourceMap;
}

/** Gives each statement of a file that begins with "use writeback" its location. Any other file gives undefined. */
export function transform(source: string, file: string, knownFormat?: Format): Transformed | undefined {
  const code = mark(source, file, knownFormat);
  return code && { code: code.toString(), map: mapOf(code, file) };
}

export function mapOf(code: MagicString, file: string): SourceMap {
  return code.generateMap({ source: file, includeContent: true, hires: "boundary" });
}

/** The edits that `transform` makes to a file. */
export function mark(source: string, file: string, knownFormat?: Format): MagicString | undefined {
  if (!mayHaveDirective(source)) return undefined;
  const parsed = parse(source, file, knownFormat);
  const { program, format, names } = parsed;
  const directives = program.body.filter(isDirective);
  const ours = directives.filter(({ directive }) => directive === DIRECTIVE);
  if (ours.length === 0) return undefined;

  const code = editable(source);
  // Bundlers warn of directives that they do not know, and output that kept this one would be transformed twice.
  for (const { start, end } of ours) code.remove(start, end);

  const runtime = unusedPrefix(source, names);
  const marker = new Marker(code, runtime, parsed);
  // First among the imports, so that it is ready when a cycle calls one of this file's functions early.
  const load =
    format === "module" ? `import * as ${runtime} from "${RUNTIME}";` : `const ${runtime} = require("${RUNTIME}");`;
  const rest = program.body.slice(directives.length);
  code.appendRight(parsed.top, `;${load} ${marker.newFrame} `);
  for (const node of rest) marker.topLevel(node);
  return code;
}

function editable(source: string): MagicString {
  const exported = peer("magic-string");
  // Before version 1, the class is only the default export.
  const Editable = exported.MagicString ?? exported.default;
  return new Editable(source);
}

/** A start for inserted names that none of the file's own has, even one inside a string for `eval`. */
function unusedPrefix(source: string, names: Set<string>): string {
  const taken = `${source} ${[...names].join(" ")}`;
  let prefix = "$wb";
  for (let n = 1; taken.includes(prefix); n++) prefix = `$wb${n}`;
  return prefix;
}
