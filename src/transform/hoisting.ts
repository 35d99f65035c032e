import type { MagicString } from "magic-string";
import type { Node } from "oxc-parser";
import { walk } from "./syntax.js";

/**
 * A function declared at the top of a body is a `var`, and may share its name with other `var`s and functions.
 * Once the body is inside `try` it is a `let`, and may not. This turns each one that does into a real `var`,
 * assigned at `top`.
 */
export function keepHoisting(code: MagicString, body: readonly Node[], top: number): void {
  const functions = body.flatMap((node) => (node.type === "FunctionDeclaration" ? [{ node, id: node.id! }] : []));
  if (functions.length === 0) return;
  const { counts, callsEval } = declaredNames(body);
  const winners = new Map(functions.map(({ node, id }) => [id.name, node]));
  for (const { node, id } of functions) {
    if (counts.get(id.name) === 1 && !callsEval) continue;
    const wins = winners.get(id.name) === node;
    // Left in place, the name would be a second binding, seen only from inside the function.
    code.remove(id.start, id.end);
    code.appendRight(node.start, wins ? `var ${id.name} = ` : "void ").prependLeft(node.end, ";");
    if (wins && node.start !== top) code.move(node.start, node.end, top);
  }
}

/** How often each name is declared by `var` or `function` in one function's body. `eval` may declare any. */
function declaredNames(body: readonly Node[]): { counts: Map<string, number>; callsEval: boolean } {
  const counts = new Map<string, number>();
  let callsEval = false;
  // Names in a pattern's keys and defaults are counted too. That does no harm: the rewrite is right for any function.
  const count = (node: Node): void => {
    if (node.type === "Identifier") counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
  };
  for (const statement of body) {
    walk(statement, (node) => {
      if (node.type === "Identifier" && node.name === "eval") callsEval = true;
      if (node.type === "FunctionDeclaration") count(node.id!);
      if (node.type === "VariableDeclaration" && node.kind === "var") {
        for (const { id } of node.declarations) walk(id, count);
      }
      return !("params" in node);
    });
  }
  return { counts, callsEval };
}
