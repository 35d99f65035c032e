import type { Rules, Semantics } from "../reference/chain-root.js";
import { HostRoot, type Source } from "../reference/host-root.js";
import type { Cell } from "./cell.js";
import { endWriters } from "./writer.js";

/** The root of the references into a cell. `source` gives what does not come from the cell itself. */
export function rootOfCell(
  cell: Cell,
  source: Pick<Source, "host" | "owner" | "set" | "constant">,
  rules: Rules,
  semantics: Semantics,
): HostRoot {
  const { place, type } = cell;
  const root = new HostRoot(
    { ...source, place, get: () => cell.peek(), connect: undefined, bindable: cell },
    rules,
    type,
    semantics,
  );
  // A write that changes nothing never reaches the setter, and must end the binding all the same.
  root.onWrite = () => {
    const { binding } = cell;
    return () => cell.binding === binding && cell.freeze();
  };
  return root;
}

/** Gives a cell its binding. Like an assignment of the whole value, that ends the bindings of its members. */
export function bindCell(cell: Cell, root: HostRoot | undefined, binding: () => unknown): void {
  root?.flush();
  cell.bind(binding);
  if (root !== undefined) endWriters(root);
}
