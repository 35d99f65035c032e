import type { Kind, KindOf } from "../reference/kind.js";
import type { EditRecord, Source } from "../reference/matching/record.js";
import { isObject } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";

/** How to make one value out of another: anew, or piece by piece. Its size follows what differs between the two. */
export type Delta = { readonly value: unknown } | { readonly pieces: readonly Piece[]; readonly size: number };

/** The next parts of a container: some that are kept, one that is edited, or a new one. `from` is a position. */
export type Piece =
  | { readonly from: number; count: number }
  | { readonly from: number; readonly delta: Delta }
  | { readonly key: unknown; readonly value: unknown };

/** The parts of a container, by position. */
export function partsIn(kind: Kind, container: object): readonly unknown[] {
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
    const made = "value" in delta ? delta.value : this.container(from as object, delta.pieces, delta.size, type);
    if (isObject(made) && isObject(from)) this.edits?.setOrigin(made, this.edits.originOf(from));
    if ("value" in delta && Array.isArray(made)) this.edits?.forgetSources(made);
    return made;
  }

  private container(from: object, pieces: readonly Piece[], size: number, type: Type | undefined): object {
    const kind = this.kindOf(from, type)!;
    const oldParts = partsIn(kind, from);
    const oldKeys = kind.keyedBy === "key" ? kind.keys(from) : undefined;
    const parts = Array<unknown>(size);
    let next = 0;
    for (const piece of pieces) {
      if ("count" in piece) {
        for (let offset = 0; offset < piece.count; offset++) parts[next++] = oldParts[piece.from + offset];
      } else if ("delta" in piece) {
        parts[next++] = this.apply(oldParts[piece.from], piece.delta, type?.part?.(oldKeys?.[piece.from] ?? 0));
      } else {
        parts[next++] = piece.value;
      }
    }
    if (Array.isArray(from)) {
      this.noteRows(parts, from, pieces);
      return parts;
    }
    const made = kind.copy(from);
    if (oldKeys === undefined) kind.container!.setItems!(made, parts);
    else setEntries(kind, made, keysOf(pieces, oldKeys), parts);
    return made;
  }

  private noteRows(made: unknown[], from: unknown[], pieces: readonly Piece[]): void {
    if (this.edits === undefined) return;
    const sources = Array<Source>(made.length);
    let next = 0;
    for (const piece of pieces) {
      if ("key" in piece) sources[next++] = "inserted";
      else for (let offset = 0; offset < countOf(piece); offset++) sources[next++] = piece.from + offset;
    }
    if (this.edits.hasSources(from)) this.edits.noteRearranged(made, from, sources);
    else this.edits.setSources(made, from, sources);
  }
}

function countOf(piece: Piece): number {
  return "count" in piece ? piece.count : 1;
}

function keysOf(pieces: readonly Piece[], oldKeys: readonly unknown[]): unknown[] {
  return pieces.flatMap((piece) =>
    "key" in piece ? [piece.key] : oldKeys.slice(piece.from, piece.from + countOf(piece)),
  );
}

/** Makes an object or a Map hold just these entries, in this order. */
function setEntries(kind: Kind, copy: object, keys: readonly unknown[], parts: readonly unknown[]): void {
  const present = kind.keys(copy);
  const isMisplaced = (key: unknown, position: number): boolean =>
    position >= keys.length || !Object.is(key, keys[position]);
  const first = present.findIndex(isMisplaced);
  for (const key of first < 0 ? [] : present.slice(first)) kind.container!.removePart(copy, key);
  keys.forEach((key, position) => kind.setPart(copy, key, parts[position]));
}
