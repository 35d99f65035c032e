import { rules } from "../../objectwrapper/wrapper.js";
import type { Semantics, Source } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import type { Cell } from "../graph/cell.js";
import { WriterIndex } from "./writer-index.js";

/** The root of the references into a cell, which knows when it has changed and never changes a value in place. */
export class CellRoot extends HostRoot {
  /** `source` gives what does not come from the cell itself. */
  constructor(
    private readonly cell: Cell,
    source: Pick<Source, "host" | "owner" | "set" | "validate" | "constant" | "refusals">,
    semantics?: Semantics,
  ) {
    super(
      { ...source, place: cell.place, get: () => cell.peek(), access: "field", holdsPlainForm: true, rules },
      cell.type,
      semantics,
    );
    // A write that changes nothing never reaches the setter, and must end the binding all the same.
    this.addWriteListener(() => {
      const { binding } = cell;
      return () => {
        if (cell.binding === binding) cell.freeze();
      };
    });
  }

  override get ownStorage(): Cell {
    return this.cell;
  }

  override mustLoad(): boolean {
    // A write that is under way is about to end the binding, so what that gives meanwhile does not count.
    if (this.disposed || this.isEdited() || this.isInUpdate()) return false;
    return this.flag.dirty || this.cell.differsFrom(this.value);
  }

  override loadForRead(): void {
    this.deliverOtherProperty();
    if (this.mustLoad()) this.load();
  }

  /** The storage is our own, so there is no need to ask unless it has changed. */
  protected override loadForWrite(): void {
    this.deliverOtherProperty();
    if (this.mustLoad()) this.loadUntracked();
  }

  protected override mustMerge(): boolean {
    return false;
  }

  /** Reading the cell would run the binding that is about to end, and the cell compares for itself. */
  override beginAssignment(): boolean {
    this.deliverOtherProperty();
    if (!this.mustLoad()) return super.beginAssignment();
    this.beginBlindWrite();
    return false;
  }
}

/** Gives a cell its binding. Like an assignment of the whole value, that ends the bindings of its members. */
export function bindCell(cell: Cell, root: HostRoot | undefined, binding: () => unknown): void {
  root?.deliverNow();
  cell.bind(binding);
  if (root === undefined) return;
  for (const writer of WriterIndex.ifAny(root)?.all() ?? []) writer.stop();
}
