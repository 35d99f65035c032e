import type { GetterRoot } from "../root/getter-root.js";
import { looksSame } from "../values/compare.js";
import type { PendingWrite } from "./pending-write.js";
import { isAsItWas } from "./rebase.js";

/** One call of a setter, and what became of it. */
export class Delivery {
  threw = false;
  /** A listener wrote to the same property while the setter ran. The held elements fit that later write. */
  isOvertaken = false;
  private readonly stepCount: number;

  constructor(
    readonly write: PendingWrite,
    readonly sent: unknown,
  ) {
    this.stepCount = write.stepCount;
  }

  /** Puts the held elements where they are in `sent`, in case a listener's read has moved them since. */
  undoFollowing(): void {
    this.write.undoTo(this.stepCount);
  }

  /** Whether the host, which now has `theirs`, took the value as sent, kept its old one, or made another. */
  outcome(root: GetterRoot, theirs: unknown): "stored" | "refused" | "altered" {
    if (this.isOvertaken) return "altered";
    const holds = (value: unknown): boolean => looksSame(root.kindOf, theirs, value, root.type);
    const holdsSent = holds(this.sent);
    if (holdsSent && !this.threw) return "stored";
    if (isAsItWas(root, this.write.base, theirs)) return "refused";
    if (holdsSent) return "stored";
    // Where even two reads look different, as with instances that show nothing, an error is all there is to go by.
    return this.threw && !holds(root.callGetter()) ? "refused" : "altered";
  }
}
