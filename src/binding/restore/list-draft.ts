import type { Matches } from "../../reference/matching/match.js";
import { holes } from "../../reference/values/sparse.js";
import { indicesOf, setItems } from "../../sequence/raw.js";

/** `count` elements of the original list, the first of which is at `from`. */
interface Run {
  readonly from: number;
  readonly count: number;
}

/** One element that was inserted, or that takes the place of the one at `from`. */
interface Item {
  readonly from: number | undefined;
  readonly count: 1;
  readonly value: unknown;
}

type Piece = Run | Item;

/**
 * A list that is being changed at one index after another. It is kept as pieces on either side of the last change, so a
 * change costs no more than the number of earlier ones that lie between the two, however long the list is.
 */
export class ListDraft {
  length: number;
  private readonly before: Piece[] = [];
  /** The nearest comes last. */
  private readonly after: Piece[];
  /** The index at which `after` begins. */
  private position = 0;

  constructor(readonly original: unknown[]) {
    this.length = original.length;
    this.after = original.length === 0 ? [] : [{ from: 0, count: original.length }];
  }

  get(index: number): unknown {
    this.moveTo(index);
    const piece = this.after.at(-1)!;
    return "value" in piece ? piece.value : this.original[piece.from];
  }

  set(index: number, value: unknown): void {
    this.moveTo(index);
    const { from } = this.take(1);
    this.after.push({ from, count: 1, value });
  }

  insert(index: number, value: unknown): void {
    this.moveTo(index);
    this.after.push({ from: undefined, count: 1, value });
    this.length++;
  }

  remove(index: number): void {
    this.moveTo(index);
    this.take(1);
    this.length--;
  }

  private moveTo(index: number): void {
    while (this.position > index) {
      const piece = this.before.pop()!;
      this.after.push(piece);
      this.position -= piece.count;
    }
    while (this.position < index) {
      const piece = this.take(index - this.position);
      this.before.push(piece);
      this.position += piece.count;
    }
  }

  /** Takes the next piece off `after`, but no more than `count` elements of it. */
  private take(count: number): Piece {
    const piece = this.after.pop()!;
    if ("value" in piece || piece.count <= count) return piece;
    this.after.push({ from: piece.from + count, count: piece.count - count });
    return { from: piece.from, count };
  }

  /** Puts the elements in `copy`. Returns, for each, the index of the original element that it is or replaces. */
  fill(copy: unknown[]): Matches {
    const items = holes(this.length);
    const sources = holes(this.length) as Matches;
    // A run may be mostly holes, so it is the elements of the original that are visited, in one pass for all runs.
    const occupied = indicesOf(this.original).toReversed();
    let start = 0;
    for (const piece of this.before.concat(this.after.toReversed())) {
      if ("value" in piece) {
        items[start] = piece.value;
        sources[start] = piece.from;
      } else {
        for (const from of takeRun(occupied, piece)) {
          items[start + from - piece.from] = this.original[from];
          sources[start + from - piece.from] = from;
        }
      }
      start += piece.count;
    }
    setItems(copy, items);
    return sources;
  }
}

/** Takes all up to the end of `run` off the descending `indices`, and returns those that are in it. */
function takeRun(indices: number[], { from, count }: Run): number[] {
  const taken: number[] = [];
  while (indices.length > 0 && indices.at(-1)! < from + count) taken.push(indices.pop()!);
  return taken.filter((index) => index >= from);
}
