import type { Source } from "../../reference/root/chain-root.js";
import { isObject } from "../../reference/support/guards.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { isSameInstance } from "../../valuetype/native/handles.js";
import { recordOfProperty } from "./records.js";

/** What an instance and all the copies that descend from it have in common. */
interface Line {
  latest: object;
}

/** A setter may keep copies of the shared instances that it is given, and copy those again at the next write. */
export class KeptCopies {
  private readonly lines = new WeakMap<object, Line>();

  latestOf(instance: object): object | undefined {
    return this.lines.get(instance)?.latest;
  }

  add(sent: object, kept: object): void {
    const line = getOrCreate(this.lines, sent, () => ({ latest: kept }));
    line.latest = kept;
    this.lines.set(kept, line);
  }
}

/** The setter of `source` was given `sent`, and has `kept` in its place. Returns whether that is a copy. */
export function noteIfCopied(source: Source, sent: unknown, kept: unknown): boolean {
  if (!isObject(sent) || !isObject(kept) || isSameInstance(kept, sent)) return false;
  if (Object.getPrototypeOf(kept) !== Object.getPrototypeOf(sent)) return false;
  const record = recordOfProperty(source);
  record.keptCopies ??= new KeptCopies();
  record.keptCopies.add(sent, kept);
  return true;
}
