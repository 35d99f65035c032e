import { isOfSubclass } from "../binding/restore/patcher.js";
import { Likeness } from "../binding/snapshot/likeness.js";
import type { Kind, KindOf } from "../reference/kind.js";
import { keyOfElements, matchAfterSetter, matchElements, type Matches } from "../reference/matching/match.js";
import { reverseOf } from "../reference/matching/order.js";
import type { EditRecord, Provenance } from "../reference/matching/record.js";
import { isObject } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";

/** How to make one value out of another. Its size follows what differs between them. */
export type Delta = { readonly value: unknown } | { readonly pieces: readonly Piece[] };

/** The next parts of a container: some that are kept, one that is edited, or a new one. `from` is a position. */
type Piece =
  | { readonly from: number; count: number }
  | { readonly from: number; readonly delta: Delta }
  | { readonly key: unknown; readonly value: unknown };

export interface DiffOptions {
  readonly kindOf: KindOf;
  /** How one value was made out of the other, if we made it. Otherwise rows are matched as they are after a setter. */
  readonly edits?: Provenance | undefined;
  /** Makes what the delta keeps of a part, if it cannot keep the part itself. */
  readonly copy?: (part: unknown, type: Type | undefined) => unknown;
}

/** The delta that makes `to` out of `from`, or nothing if they look the same. */
export function diff(from: unknown, to: unknown, type: Type | undefined, options: DiffOptions): Delta | undefined {
  return new Diff(options).values(from, to, type);
}

class Diff {
  private readonly likeness: Likeness;
  /** One that is met again is shared or part of a cycle, and is not walked again. */
  private readonly entered = new Set<unknown>();

  constructor(private readonly options: DiffOptions) {
    this.likeness = new Likeness(options.kindOf);
  }

  values(from: unknown, to: unknown, type: Type | undefined): Delta | undefined {
    if (Object.is(from, to)) return undefined;
    const kind = this.kindToEnter(from, to, type);
    if (kind === undefined) return this.likeness.same(from, to, type) ? undefined : { value: this.keep(to, type) };
    this.entered.add(to);
    return this.containers(kind, from as object, to as object, type);
  }

  private kindToEnter(from: unknown, to: unknown, type: Type | undefined): Kind | undefined {
    const { kindOf } = this.options;
    const kind = kindOf(to, type);
    if (kind?.container === undefined || kind !== kindOf(from, type) || this.entered.has(to)) return undefined;
    const isAllInParts = (value: object): boolean => !isOfSubclass(value) && !hasHoles(kind, value);
    return isAllInParts(from as object) && isAllInParts(to as object) ? kind : undefined;
  }

  private keep(part: unknown, type: Type | undefined): unknown {
    return this.options.copy === undefined ? part : this.options.copy(part, type);
  }

  private containers(kind: Kind, from: object, to: object, type: Type | undefined): Delta | undefined {
    const [before, after] = [partsIn(kind, from), partsIn(kind, to)];
    const keys = kind.keyedBy === "key" ? kind.keys(to) : undefined;
    const { sources, isKnownSame } = keys
      ? matchKeys(kind.keys(from), keys)
      : this.matchRows(kind, before, after, type);
    const pieces: Piece[] = [];
    for (let position = 0; position < after.length; position++) {
      const source = sources[position];
      const key = keys === undefined ? position : keys[position];
      const partType = type?.part?.(key);
      if (source === undefined) {
        pieces.push({ key, value: this.keep(after[position], partType) });
        continue;
      }
      const delta = isKnownSame?.(position) ? undefined : this.values(before[source], after[position], partType);
      if (delta === undefined) addKept(pieces, source);
      else pieces.push({ from: source, delta });
    }
    const isAllKept = after.length === before.length && pieces.length <= 1 && pieces.every((piece) => "count" in piece);
    return isAllKept ? undefined : { pieces };
  }

  private matchRows(kind: Kind, before: readonly unknown[], after: readonly unknown[], listType?: Type): Pairing {
    const { kindOf, edits } = this.options;
    const type = listType?.part?.(0);
    const identify = keyOfElements(listType);
    const options = { kindOf, type, identify, byPosition: kind.keyedBy === "index", edits };
    if (edits !== undefined) return { sources: reverseOf(matchElements(before, after, options), after.length) };

    // Most of a long list is as it was, and the matcher need not see that.
    const shorter = Math.min(before.length, after.length);
    let head = 0;
    while (head < shorter && this.likeness.same(before[head], after[head], type)) head++;
    let tail = 0;
    while (head + tail < shorter && this.likeness.same(before.at(-1 - tail), after.at(-1 - tail), type)) tail++;
    const middleOf = (list: readonly unknown[]): unknown[] => list.slice(head, list.length - tail);
    const match = identify === undefined ? matchAfterSetter : matchElements;
    const sources: Matches = Array(after.length).fill(undefined);
    for (let index = 0; index < head; index++) sources[index] = index;
    for (let back = 1; back <= tail; back++) sources[after.length - back] = before.length - back;
    match(middleOf(before), middleOf(after), options).forEach((to, from) => {
      if (to !== undefined) sources[head + to] = head + from;
    });
    return { sources, isKnownSame: (position) => position < head || position >= after.length - tail };
  }
}

interface Pairing {
  /** For each part of the later container: its position in the earlier one. */
  readonly sources: Matches;
  readonly isKnownSame?: (position: number) => boolean;
}

function matchKeys(before: readonly unknown[], after: readonly unknown[]): Pairing {
  const positions = new Map(before.map((key, position) => [key, position]));
  return { sources: after.map((key) => positions.get(key)) };
}

function addKept(pieces: Piece[], from: number): void {
  const last = pieces.at(-1);
  if (last !== undefined && "count" in last && last.from + last.count === from) last.count++;
  else pieces.push({ from, count: 1 });
}

function hasHoles(kind: Kind, value: object): boolean {
  return Array.isArray(value) && value.includes(undefined) && kind.keys(value).length < value.length;
}

function partsIn(kind: Kind, container: object): readonly unknown[] {
  return Array.isArray(container) ? container : kind.keys(container).map((key) => kind.getPart(container, key));
}

/** Makes values out of others by deltas. They share all that a delta leaves alone, and none is ever edited. */
export class Builder {
  /** `edits` is told how each value was made. */
  constructor(
    private readonly kindOf: KindOf,
    private readonly edits?: EditRecord,
  ) {}

  apply(from: unknown, delta: Delta | undefined, type: Type | undefined): unknown {
    if (delta === undefined) return from;
    const made = "value" in delta ? delta.value : this.container(from as object, delta.pieces, type);
    if (isObject(made) && isObject(from)) this.edits?.setOrigin(made, this.edits.originOf(from));
    return made;
  }

  private container(from: object, pieces: readonly Piece[], type: Type | undefined): object {
    const kind = this.kindOf(from, type)!;
    const oldParts = partsIn(kind, from);
    const oldKeys = kind.keyedBy === "key" ? kind.keys(from) : undefined;
    const parts: unknown[] = [];
    const sources: (number | "inserted")[] = [];
    for (const piece of pieces) {
      if ("count" in piece) {
        for (let position = piece.from; position < piece.from + piece.count; position++) {
          parts.push(oldParts[position]);
          sources.push(position);
        }
      } else if ("delta" in piece) {
        parts.push(this.apply(oldParts[piece.from], piece.delta, type?.part?.(oldKeys?.[piece.from] ?? 0)));
        sources.push(piece.from);
      } else {
        parts.push(piece.value);
        sources.push("inserted");
      }
    }
    if (Array.isArray(from)) {
      this.edits?.noteRearranged(parts, from, sources);
      return parts;
    }
    const made = kind.copy(from);
    if (oldKeys === undefined) kind.container!.setItems!(made, parts);
    else setEntries(kind, made, keysOf(pieces, oldKeys), parts);
    return made;
  }
}

function keysOf(pieces: readonly Piece[], oldKeys: readonly unknown[]): unknown[] {
  return pieces.flatMap((piece) => {
    if ("key" in piece) return [piece.key];
    return oldKeys.slice(piece.from, piece.from + ("count" in piece ? piece.count : 1));
  });
}

/** Makes an object or a Map hold just these entries, in this order. */
function setEntries(kind: Kind, copy: object, keys: readonly unknown[], parts: readonly unknown[]): void {
  const present = kind.keys(copy);
  const firstMisplaced = present.findIndex(
    (key, position) => position >= keys.length || !Object.is(key, keys[position]),
  );
  for (const key of firstMisplaced < 0 ? [] : present.slice(firstMisplaced)) kind.container!.removePart(copy, key);
  keys.forEach((key, position) => kind.setPart(copy, key, parts[position]));
}
