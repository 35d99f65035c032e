import type { Node } from "oxc-parser";
import { isAmbient, unwrapped } from "./syntax.js";

/**
 * Whether running `node` can neither take a reference nor write through one, nor call anything that could.
 * Such code needs no location and is left as written, which also keeps the names that anonymous functions are given.
 * `namesAreInert` is false where `with` can turn a bare name into a property.
 */
export function isInert(node: Node | null, namesAreInert: boolean): boolean {
  if (node === null || isAmbient(node)) return true;
  const all = (...nodes: (Node | null)[]): boolean => nodes.every((part) => isInert(part, namesAreInert));
  const bare = unwrapped(node);
  switch (bare.type) {
    case "ArrowFunctionExpression":
    case "BreakStatement":
    case "ContinueStatement":
    case "DebuggerStatement":
    case "EmptyStatement":
    case "ExportAllDeclaration":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ImportDeclaration":
    case "Literal":
    case "TSDeclareFunction":
    case "TSImportEqualsDeclaration":
    case "TSInterfaceDeclaration":
    case "TSNamespaceExportDeclaration":
    case "TSTypeAliasDeclaration":
    case "ThisExpression":
      return true;
    case "Identifier":
      return namesAreInert;
    case "TemplateLiteral":
      return bare.expressions.length === 0;
    case "ArrayExpression":
      return bare.elements.every((element) => all(element));
    case "ObjectExpression":
      return bare.properties.every((entry) => entry.type === "Property" && !entry.computed && all(entry.value));
    case "UnaryExpression":
      // The other operators convert their operand, which calls its methods.
      return bare.argument.type === "Literal" || (/^(!|typeof|void)$/.test(bare.operator) && all(bare.argument));
    case "BinaryExpression":
      return /^[!=]==$/.test(bare.operator) && all(bare.left, bare.right);
    case "LogicalExpression":
      return all(bare.left, bare.right);
    case "ExpressionStatement":
      return all(bare.expression);
    case "LabeledStatement":
      return all(bare.body);
    case "ReturnStatement":
    case "ThrowStatement":
      return all(bare.argument);
    case "VariableDeclaration":
      return !bare.kind.endsWith("using") && bare.declarations.every(({ id, init }) => all(id, init));
    default:
      return false;
  }
}
