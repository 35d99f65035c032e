import { fail, failTooDeep } from "../../reference/diagnostics/errors.js";
import { formatValue, type Place } from "../../reference/diagnostics/format.js";
import type { Kind } from "../../reference/kind.js";
import { MAX_DEPTH } from "../../reference/support/limits.js";
import type { Type } from "../../reference/type.js";
import { failTooLong, isHugeAndSparse } from "../../reference/values/sparse.js";
import { kindOf } from "../../valuetype/kind-of.js";
import type { Change } from "../snapshot/changes.js";
import { ListDraft } from "./list-draft.js";
import type { ListHistory, Plan } from "./patcher.js";
import { Survey } from "./survey.js";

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
  readonly survey: Survey = new Survey();
  /** The copies that were made here, which later changes may edit again. */
  private readonly drafts = new Set<object>();
  /** By the copy that each is for. That gets its elements only in `finish`. */
  private readonly lists = new Map<object, ListDraft>();

  /** What `target` holds after `change`. The keys of the path before `start` lead to `target`. */
  apply(target: Placed, change: Instruction, start: number): unknown {
    const { op, path } = change;
    const depth = path.length - start;
    if (depth === 0) {
      if (op === "remove") failToFit(target.place, "is the target itself, which cannot be removed.");
      return this.admit({ ...target, value: change.value }, 0);
    }
    if (depth > MAX_DEPTH) failTooDeep(target.place);
    const place: [...Place] = [...target.place];
    let { type } = target;
    const whole = this.draftOf(target.value, type);
    let holder = whole;
    for (let index = start; index < path.length; index++) {
      const key = path[index];
      const isLast = index === path.length - 1;
      place.push(key);
      const parts = this.partsToEnter({ value: holder, type, place }, key, isLast && op === "add");
      type = type?.part?.(key);
      if (isLast && op === "remove") {
        parts.remove(key);
      } else if (isLast) {
        const value = this.admit({ value: change.value, type, place }, depth);
        if (op === "add") parts.insert(key, value);
        else parts.set(key, value);
      } else {
        holder = this.draftOf(parts.get(key), type);
        parts.set(key, holder);
      }
    }
    return whole;
  }

  /** Returns the value as it is, or throws if it could not be written `depth` levels down. */
  private admit({ value, type, place }: Placed, depth: number): unknown {
    this.survey.add(value, type, place, depth);
    type?.convert(value, () => place);
    return value;
  }

  /** Completes the values that `apply` has given. */
  finish(): Plan {
    const histories = new Map<object, ListHistory>();
    for (const [copy, list] of this.lists) {
      histories.set(copy, { original: list.original, sources: list.fill(copy as unknown[]) });
    }
    return { histories, shared: this.survey.shared };
  }

  /** A value that no path leads through is left as it is. */
  private draftOf(value: unknown, type: Type | undefined): unknown {
    const kind = kindOf(value, type);
    if (kind?.container === undefined || this.drafts.has(value as object)) return value;
    const draft = kind.copy(value as object);
    this.drafts.add(draft);
    if (Array.isArray(value)) this.lists.set(draft, new ListDraft(value));
    return draft;
  }

  /** The parts of a draft, if a path may go on by `key` to `place`. Only own data counts, so none reaches a prototype. */
  private partsToEnter({ value, type, place }: Placed, key: unknown, isNew: boolean): Parts {
    const kind = kindOf(value, type);
    if (kind?.container === undefined || kind.keyedBy === "member") {
      failToFit(place, `is inside ${formatValue(value)}, and a path leads only through plain objects, lists and Maps.`);
    }
    const list = this.lists.get(value as object);
    if (list !== undefined) {
      if (isHugeAndSparse(list.original)) failTooLong(place, list.length);
      const end = isNew ? list.length + 1 : list.length;
      const isIndex = typeof key === "number" && Number.isInteger(key) && key >= 0 && key < end;
      if (!isIndex) failToFit(place, `is not an index of this list, whose length is ${list.length}.`);
      return list;
    }
    const isName = ["string", "number", "symbol"].includes(typeof key);
    if (!isName && kind.family !== "Map") failToFit(place, "is not a name that an object can have.");
    const isStruct = type?.part !== undefined;
    if (isStruct && type.part!(key) === undefined) failToFit(place, `is not a field of ${type.name}.`);
    if (!isNew && !kind.has(value as object, key)) failToFit(place, "is not there.");
    return entriesOf(kind, value as object);
  }
}

/** What a change can do to a draft. */
interface Parts {
  get(key: unknown): unknown;
  set(key: unknown, part: unknown): void;
  insert(key: unknown, part: unknown): void;
  remove(key: unknown): void;
}

function entriesOf(kind: Kind, draft: object): Parts {
  return {
    get: (key) => kind.getPart(draft, key),
    set: (key, part) => kind.setPart(draft, key, part),
    insert: (key, part) => kind.setPart(draft, key, part),
    remove: (key) => kind.container!.removePart(draft, key),
  };
}
