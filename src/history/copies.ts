import type { DeepCopy, Kind } from "../reference/kind.js";
import type { HostRoot } from "../reference/root/host-root.js";
import { createFinalizer } from "../reference/support/weak.js";
import type { Type } from "../reference/type.js";
import { Copier } from "../reference/values/copy.js";
import { isFreed } from "../valuetype/native/handles.js";
import { releaseOf } from "../valuetype/native/ledger.js";

/** The copies that hold native memory, each with its kind. */
type Natives = Map<object, Kind>;

function free(natives: Natives): void {
  for (const [native, kind] of natives) {
    if (!isFreed(native)) releaseOf(kind)!(native);
  }
  natives.clear();
}

const collected = /* @__PURE__ */ createFinalizer<Natives>(free);

class NotingCopier extends Copier {
  constructor(
    root: HostRoot,
    purpose: DeepCopy["purpose"],
    private readonly natives: Natives,
  ) {
    super(root.kindOf, purpose);
  }

  protected override copyShallow(kind: Kind, value: object): object {
    const copy = super.copyShallow(kind, value);
    if (releaseOf(kind) !== undefined) this.natives.set(copy, kind);
    return copy;
  }
}

/** Makes the copies that one history keeps, and frees their native memory when it is cleared or collected. */
export class Copies {
  private readonly natives: Natives = new Map();

  constructor() {
    collected.register(this, this.natives);
  }

  /** Copies parts of one value of `root`. */
  of(root: HostRoot, purpose: DeepCopy["purpose"]): (part: unknown, type: Type | undefined) => unknown {
    const copier = new NotingCopier(root, purpose, this.natives);
    return (part, type) => copier.copy(part, type, root);
  }

  free(): void {
    free(this.natives);
  }
}
