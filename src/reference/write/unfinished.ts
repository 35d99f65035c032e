import { fail } from "../diagnostics/errors.js";
import { formatPlace, type Place } from "../diagnostics/format.js";
import { warnOnce } from "../diagnostics/warnings.js";
import { areComparable, type KindOf } from "../kind.js";
import type { GetterRoot } from "../root/getter-root.js";
import { isObject } from "../support/guards.js";
import { looksSame } from "../values/compare.js";
import type { Delivery } from "./delivery.js";

const CAUSE_AND_REMEDY =
  'which its asynchronous setter has not stored yet. For a host that answers later, use remote() from "writeback/remote".';

/** How many unfinished writes ahead of the last are remembered. */
const MAX_AHEAD = 100;

/** A write whose setter has returned a promise. The host may have stored the value already, or may do so later. */
export class UnfinishedWrite {
  /** `earlier` has what the host may hold until it stores `sent`: its old value, and the writes ahead of this. */
  private values: { readonly earlier: readonly unknown[]; readonly sent: unknown } | undefined;

  constructor(promise: PromiseLike<unknown>, { write, sent }: Delivery, previous: UnfinishedWrite | undefined) {
    const ahead = previous?.values === undefined ? [] : [...previous.values.earlier, previous.values.sent];
    this.values = { earlier: [...ahead.slice(-MAX_AHEAD), write.base.value], sent };
    promise.then(
      () => this.finish(),
      (error: unknown) => {
        this.finish();
        // No caller is left to throw to.
        console.error(error);
      },
    );
  }

  private finish(): void {
    this.values = undefined;
  }

  /** Throws if the getter still gives a value from before this write, since an edit made to that would undo it. */
  assertNotUndone(root: GetterRoot, place: Place): void {
    if (this.values === undefined) return;
    const { earlier, sent } = this.values;
    const holds = (value: unknown): boolean => looksSame(root.kindOf, root.lastRead, value, root.type);
    if (holds(sent) || !earlier.some(holds)) return;
    // If the getter shares its value and now has a new object, the setter has stored, and clamped to the old data.
    const hasStoredNewObject = !earlier.includes(root.lastRead) && root.callGetter() === root.lastRead;
    if (hasStoredNewObject) return;
    const path = place.slice(root.place().length);
    if (!differOnlyInLeaf(root.kindOf, root.lastRead, sent, path)) {
      fail("STALE_REFERENCE", place, `would undo an earlier write, ${CAUSE_AND_REMEDY}`);
    }
    // Replacing the earlier write may be just what is meant. It is not if the new value was worked out from the old
    // one.
    const problem = `${formatPlace(place)} is written again, but still reads as it did before the earlier write`;
    warnOnce(root.source, "unfinished", `${problem}, ${CAUSE_AND_REMEDY}`);
  }
}

/** Whether `a` and `b` are the same but for the primitive at `path`. */
function differOnlyInLeaf(kindOf: KindOf, a: unknown, b: unknown, path: readonly unknown[]): boolean {
  if (path.length === 0) return !isObject(a) && !isObject(b);
  const kind = kindOf(a);
  if (kind === undefined || !areComparable(kind, kindOf(b))) return false;
  const partsAt = (key: unknown) => [kind.getPart(a as object, key), kind.getPart(b as object, key)] as const;
  const [step, ...rest] = path;
  const otherKeys = [...kind.keys(a as object), ...kind.keys(b as object)].filter((key) => key !== step);
  return (
    otherKeys.every((key) => looksSame(kindOf, ...partsAt(key))) && differOnlyInLeaf(kindOf, ...partsAt(step), rest)
  );
}
