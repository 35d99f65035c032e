import { fail } from "../../reference/diagnostics/errors.js";
import { formatValue, type Place } from "../../reference/diagnostics/format.js";
import type { Kind } from "../../reference/kind.js";
import type { Type } from "../../reference/type.js";
import { sliceOf, splice } from "../../sequence/raw.js";
import { kindOf } from "../../valuetype/kind-of.js";
import type { Change } from "../snapshot/changes.js";
import type { ListHistory } from "./patcher.js";

/** What a change needs to say. JSON leaves out a `value` that is undefined. */
export type Instruction = Pick<Change, "op" | "path"> & Partial<Change>;

/** A value, with what is known about where it stands. */
export interface Placed {
  readonly value: unknown;
  readonly type: Type | undefined;
  readonly place: Place;
}

const REMEDY = "No change was made. Start again from a snapshot of the source, with restore().";

export function failToFit(place: Place, problem: string): never {
  fail("UNKNOWN_PROPERTY", place, `${problem} ${REMEDY}`);
}

/** Makes changes to copies, so that one which does not fit is found before anything is written. */
export class Rehearsal {
  readonly histories = new Map<object, ListHistory>();
  /** The copies that were made here, which later changes may edit again. */
  private readonly drafts = new Set<object>();

  /** What `target` holds after `change`. The keys of the path before `depth` lead to `target`. */
  apply(target: Placed, change: Instruction, depth: number): unknown {
    const { op, path } = change;
    if (depth === path.length) {
      if (op === "remove") failToFit(target.place, "is the target itself, which cannot be removed.");
      return checked({ ...target, value: change.value });
    }
    const key = path[depth];
    const isLast = depth === path.length - 1;
    const kind = kindToEnter(target, key, isLast && op === "add");
    const draft = this.draftOf(target.value as object, kind);
    const part: Placed = {
      value: kind.has(draft, key) ? kind.getPart(draft, key) : undefined,
      type: target.type?.part?.(key),
      place: [...target.place, key],
    };
    if (isLast && op === "remove") this.remove(draft, kind, key);
    else if (isLast && op === "add") this.add(draft, kind, key, this.apply(part, change, depth + 1));
    else kind.setPart(draft, key, this.apply(part, change, depth + 1));
    return draft;
  }

  private draftOf(value: object, kind: Kind): object {
    if (this.drafts.has(value)) return value;
    const draft = kind.copy(value);
    this.drafts.add(draft);
    if (Array.isArray(value)) this.histories.set(draft, { original: value, sources: [...sliceOf(value).keys()] });
    return draft;
  }

  private add(draft: object, kind: Kind, key: unknown, part: unknown): void {
    if (Array.isArray(draft)) {
      splice(draft, key as number, 0, [part]);
      this.histories.get(draft)!.sources.splice(key as number, 0, undefined);
    } else {
      kind.setPart(draft, key, part);
    }
  }

  private remove(draft: object, kind: Kind, key: unknown): void {
    if (Array.isArray(draft)) {
      splice(draft, key as number, 1, []);
      this.histories.get(draft)!.sources.splice(key as number, 1);
    } else {
      kind.container!.removePart(draft, key);
    }
  }
}

/** Returns the value as it is, or throws if its type refuses it. */
function checked({ value, type, place }: Placed): unknown {
  type?.convert(value, () => place);
  return value;
}

/** The kind of `holder`, if a path may go on from it by `key`. Only own data counts, so no path reaches a prototype. */
function kindToEnter(holder: Placed, key: unknown, isNew: boolean): Kind {
  const { value, type } = holder;
  const place: Place = [...holder.place, key];
  const kind = kindOf(value, type);
  if (kind?.container === undefined || kind.keyedBy === "member") {
    failToFit(place, `is inside ${formatValue(value)}, and a path leads only through plain objects, lists and Maps.`);
  }
  if (Array.isArray(value)) {
    const end = isNew ? value.length + 1 : value.length;
    const isIndex = typeof key === "number" && Number.isInteger(key) && key >= 0 && key < end;
    if (!isIndex) failToFit(place, `is not an index of this list, whose length is ${value.length}.`);
    return kind;
  }
  const isName = ["string", "number", "symbol"].includes(typeof key);
  if (!isName && kind.family !== "Map") failToFit(place, "is not a name that an object can have.");
  const isStruct = type?.part !== undefined;
  if (isStruct && type.part!(key) === undefined) failToFit(place, `is not a field of ${type.name}.`);
  if (!isNew && !kind.has(value as object, key)) failToFit(place, "is not there.");
  return kind;
}
