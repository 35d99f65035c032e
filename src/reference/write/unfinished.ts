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

/** A write whose setter has returned a promise. */
interface Unfinished {
  readonly promise: PromiseLike<unknown>;
  /** What the getter gave before the write. */
  readonly before: unknown;
  readonly sent: unknown;
}

/** The writes to one property that its host may have stored already, or may store later. */
export class UnfinishedWrites {
  /** Oldest first. The last one is unfinished, and the host may hold the value of any other until it stores that. */
  private writes: Unfinished[] = [];

  add(promise: PromiseLike<unknown>, { write, sent }: Delivery): void {
    const added = { promise, before: write.base.value, sent };
    this.writes.push(added);
    promise.then(
      () => this.finish(added),
      (error: unknown) => {
        if (added === this.writes.at(-1)) this.writes = [];
        // No caller is left to throw to.
        console.error(error);
      },
    );
  }

  private finish(write: Unfinished): void {
    if (write === this.writes.at(-1)) this.writes = [];
    else this.writes.splice(0, this.writes.indexOf(write));
  }

  /** Throws if the getter still gives a value from before the last write, since an edit made to that would undo it. */
  assertNotUndone(root: GetterRoot, place: Place): void {
    const last = this.writes.at(-1);
    if (last === undefined) return;
    const { sent } = last;
    const holds = (value: unknown): boolean => looksSame(root.kindOf, root.lastRead, value, root.type);
    if (holds(sent)) return;
    const earlier = this.writes.flatMap((write) => [write.before, write.sent]);
    if (!earlier.some(holds)) return;
    // The setter may have stored at once, and clamped to the old data. Either of these shows that it has.
    const hasStoredNewObject = !earlier.includes(root.lastRead) && root.callGetter() === root.lastRead;
    if (hasStoredNewObject || isKnownToBeSettled(last.promise)) return;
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

/** The language cannot tell this without waiting. Node's `inspect` can, and a browser has nothing like it. */
function isKnownToBeSettled(promise: PromiseLike<unknown>): boolean {
  const util = globalThis.process?.getBuiltinModule?.("node:util");
  if (!util?.types.isPromise(promise)) return false;
  return !util.inspect(promise, { depth: 0, customInspect: false }).includes("<pending>");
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
