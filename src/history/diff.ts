import { isOfSubclass } from "../binding/restore/patcher.js";
import { Likeness } from "../binding/snapshot/likeness.js";
import type { Kind, KindOf } from "../reference/kind.js";
import { Recognizer } from "../reference/matching/fingerprint.js";
import { keyOfElements, matchAfterSetter, matchElements, type Matches } from "../reference/matching/match.js";
import { reverseOf } from "../reference/matching/order.js";
import type { Provenance, Source } from "../reference/matching/record.js";
import type { Type } from "../reference/type.js";
import { type Delta, partsIn, type Piece } from "./delta.js";

export interface DiffOptions {
  readonly kindOf: KindOf;
  /** How one value was made out of the other, if we made it. Otherwise rows are matched as they are after a setter. */
  readonly edits?: Provenance | undefined;
  /** Makes what the delta keeps of a part, if it cannot keep the part itself. */
  readonly copy?: (part: unknown, type: Type | undefined) => unknown;
}

/** The delta that makes `to` out of `from`, or nothing if they look the same. */
export function diff(from: unknown, to: unknown, type: Type | undefined, options: DiffOptions): Delta | undefined {
  const walk = new Diff(options);
  const delta = walk.values(from, to, type);
  // Piece by piece, a cycle would be unrolled a little further at each step.
  return walk.hasMetChangedCycle ? { value: walk.keep(to, type) } : delta;
}

/** How many parts are the same at each end of two containers. */
interface Ends {
  readonly head: number;
  readonly tail: number;
}

const NO_ENDS: Ends = { head: 0, tail: 0 };

function middleOf<T>(list: readonly T[], { head, tail }: Ends): T[] {
  return list.slice(head, list.length - tail);
}

class Diff {
  hasMetChangedCycle = false;
  private readonly likeness: Likeness;
  private readonly recognizer: Recognizer;
  /** The values that are being walked. */
  private readonly open = new Set<unknown>();
  /** One that is met again is shared or part of a cycle, and is not walked again. */
  private readonly entered = new Set<unknown>();

  constructor(private readonly options: DiffOptions) {
    this.likeness = new Likeness(options.kindOf);
    this.recognizer = new Recognizer(options.kindOf);
  }

  values(from: unknown, to: unknown, type: Type | undefined): Delta | undefined {
    if (Object.is(from, to) || this.hasMetChangedCycle) return undefined;
    const kind = this.kindToEnter(from, to, type);
    if (kind === undefined) return this.wholes(from, to, type);
    this.entered.add(to);
    this.open.add(to);
    const delta = this.containers(kind, from as object, to as object, type);
    this.open.delete(to);
    return delta;
  }

  private wholes(from: unknown, to: unknown, type: Type | undefined): Delta | undefined {
    if (this.likeness.same(from, to, type)) return undefined;
    if (this.open.has(to)) this.hasMetChangedCycle = true;
    return { value: this.keep(to, type) };
  }

  private kindToEnter(from: unknown, to: unknown, type: Type | undefined): Kind | undefined {
    const { kindOf } = this.options;
    const kind = kindOf(to, type);
    if (kind?.container === undefined || kind !== kindOf(from, type) || this.entered.has(to)) return undefined;
    const isAllInParts = (value: object): boolean => !isOfSubclass(value) && !hasHoles(kind, value);
    return isAllInParts(from as object) && isAllInParts(to as object) ? kind : undefined;
  }

  keep(part: unknown, type: Type | undefined): unknown {
    return this.options.copy === undefined ? part : this.options.copy(part, type);
  }

  private containers(kind: Kind, from: object, to: object, type: Type | undefined): Delta | undefined {
    const [before, after] = [partsIn(kind, from), partsIn(kind, to)];
    const keys = kind.keyedBy === "key" ? kind.keys(to) : undefined;
    const ends = keys ? NO_ENDS : this.sameEnds(before, after, type?.part?.(0));
    const sources = keys ? positionsIn(kind.keys(from), keys) : this.sourcesOfRows(kind, before, after, ends, type);
    const pieces: Piece[] = [];
    addKept(pieces, 0, ends.head);
    for (const [offset, source] of sources.entries()) {
      const part = after[ends.head + offset];
      const key = keys?.[offset];
      const partType = type?.part?.(keys ? key : 0);
      if (source === undefined) {
        pieces.push({ key, value: this.keep(part, partType) });
        continue;
      }
      const delta = this.values(before[ends.head + source], part, partType);
      if (delta === undefined) addKept(pieces, ends.head + source, 1);
      else pieces.push({ from: ends.head + source, delta });
    }
    addKept(pieces, before.length - ends.tail, ends.tail);
    const isOneRun = pieces.length <= 1 && pieces.every((piece) => "count" in piece);
    // A list that was pushed to has room to spare, and a step is kept for long.
    return isOneRun && after.length === before.length ? undefined : { pieces: pieces.slice(), size: after.length };
  }

  /** Most of a long list is as it was, and the matcher need not see that. */
  private sameEnds(before: readonly unknown[], after: readonly unknown[], type: Type | undefined): Ends {
    // Two rows that only look alike may be recorded as being different ones.
    const goesByLooks = this.options.edits === undefined;
    const isSame = (a: unknown, b: unknown): boolean =>
      Object.is(a, b) || (goesByLooks && this.likeness.same(a, b, type));
    const shorter = Math.min(before.length, after.length);
    let head = 0;
    while (head < shorter && isSame(before[head], after[head])) head++;
    let tail = 0;
    while (head + tail < shorter && isSame(before[before.length - 1 - tail], after[after.length - 1 - tail])) tail++;
    return { head, tail };
  }

  /** For each row in the middle of `after`: its position in the middle of `before`. */
  private sourcesOfRows(
    kind: Kind,
    before: readonly unknown[],
    after: readonly unknown[],
    ends: Ends,
    type?: Type,
  ): Matches {
    const { recognizer } = this;
    const { kindOf, edits } = this.options;
    const [gone, come] = [middleOf(before, ends), middleOf(after, ends)];
    const identify = keyOfElements(type);
    const options = { kindOf, recognizer, type: type?.part?.(0), identify, byPosition: kind.keyedBy === "index" };
    if (edits === undefined) {
      const match = identify === undefined ? matchAfterSetter : matchElements;
      return reverseOf(match(gone, come, options), come.length);
    }
    const takesEditsBack = edits.originOf(before) === after;
    if (takesEditsBack) return matchElements(come, gone, { ...options, edits: ofMiddles(edits, after, before, ends) });
    return reverseOf(
      matchElements(gone, come, { ...options, edits: ofMiddles(edits, before, after, ends) }),
      come.length,
    );
  }
}

/** What `edits` says of how `edited` was made out of `base`, for the middles of the two. */
function ofMiddles(edits: Provenance, base: readonly unknown[], edited: readonly unknown[], ends: Ends): Provenance {
  const inMiddle = (source: Source): Source => {
    if (typeof source !== "number") return source;
    return source >= ends.head && source < base.length - ends.tail ? source - ends.head : "unknown";
  };
  return {
    originOf: (object) => edits.originOf(object),
    sourcesOf: () => middleOf(edits.sourcesOf(edited, base) ?? [], ends).map(inMiddle),
  };
}

function positionsIn(before: readonly unknown[], keys: readonly unknown[]): Matches {
  const positions = new Map(before.map((key, position) => [key, position]));
  return keys.map((key) => positions.get(key));
}

function addKept(pieces: Piece[], from: number, count: number): void {
  if (count === 0) return;
  const last = pieces.at(-1);
  if (last !== undefined && "count" in last && last.from + last.count === from) last.count += count;
  else pieces.push({ from, count });
}

function hasHoles(kind: Kind, value: object): boolean {
  return Array.isArray(value) && value.includes(undefined) && kind.keys(value).length < value.length;
}
