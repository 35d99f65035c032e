import type { Place } from "../diagnostics/format.js";
import type { EditRecord } from "../matching/record.js";
import type { ReferenceObject } from "../reference-object.js";
import type { Base } from "../write/base.js";
import type { PendingWrite } from "../write/pending-write.js";
import { LocalRoot } from "./local-root.js";

/** The root of an element that has been removed from its list. It keeps its value, and writes to it go nowhere. */
export class RemovedRoot extends LocalRoot {
  /** The list, and the index that the element had there. */
  readonly origin: ReferenceObject;
  readonly index: unknown;
  /** The write that removed it. */
  private readonly removal: PendingWrite | undefined;

  /** `node` has left the children of its parent. */
  static cutLoose(node: ReferenceObject): void {
    node.root.ledger?.leaving(node);
    node.move(new RemovedRoot(node), undefined, undefined);
  }

  private constructor(readonly node: ReferenceObject) {
    super(node.root.source, node.type, node.root.semantics);
    this.origin = node.parent!;
    this.index = node.key;
    this.removal = node.root.write;
    this.setValue(node.value);
  }

  place(): Place {
    return this.origin.place(this.index);
  }

  // The element may be put back, and is then the row that it was, with whatever edits it has had meanwhile.

  override get edits(): EditRecord | undefined {
    return this.origin.root.edits;
  }

  override get base(): Base | undefined {
    return this.origin.root.base;
  }

  /** If the write that removed this element is refused, the moves made in it since then go back too. */
  protected override acceptWrite(write: PendingWrite): void {
    if (this.removal !== undefined) write.shareFateWith(this.removal);
    super.acceptWrite(write);
  }
}
