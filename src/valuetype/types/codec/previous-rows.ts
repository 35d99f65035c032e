import { keyOfElements, matchElements } from "../../../reference/matching/match.js";
import type { Provenance } from "../../../reference/matching/record.js";
import { isObject } from "../../../reference/support/guards.js";
import type { Type } from "../../../reference/type.js";
import { elementOf, hasRelease } from "./codec.js";
import { type Decoded, decodedOf } from "./decoded.js";
import { Decoding, type PlainData } from "./decoding.js";

/** What is known of the write that is being encoded. */
export interface WriteRecord extends PlainData {
  /** How its value was made out of the last read. */
  readonly edits: Provenance;
}

/**
 * Finds the row that the host gave for each element of `list`: by what was recorded, and then by key, equal content or
 * `id`. A new element has none, and nothing is guessed.
 */
export function previousRows(
  list: unknown[],
  type: Type,
  previous: Decoded | undefined,
  write: WriteRecord,
): (Decoded | undefined)[] {
  const { kindOf, edits } = write;
  const rows = previous?.rows ?? [];
  const sources = edits.sourcesOf(list, (previous?.plain ?? []) as object) ?? [];
  const byPlain = new Map(rows.map((row) => [row.plain, row]));
  // The forms of an earlier read may have been freed.
  const canUseEarlierReads = !hasRelease(type);
  const found = Array.from(list, (element, index) => {
    const source = sources[index];
    if (typeof source === "number") return rows[source];
    if (!isObject(element)) return undefined;
    const decoded = decodedOf(element);
    const current = byPlain.get(edits.originOf(element)) ?? (decoded && byPlain.get(decoded.plain));
    if (current !== undefined || decoded === undefined) return current;
    return canUseEarlierReads ? decodeAgain(decoded, elementOf(type), write) : undefined;
  });

  // What was pushed or inserted is new, whatever it looks like, unless it has the key of a row that has gone.
  const identify = keyOfElements(type);
  const mayBeOld = (index: number): boolean => sources[index] !== "inserted" || identify !== undefined;
  const open = [...list.keys()].filter((index) => found[index] === undefined && mayBeOld(index));
  const taken = new Set(found);
  const free = rows.filter((row) => !taken.has(row));
  const elements = open.map((index) => list[index]);
  const plains = free.map(({ plain }) => plain);
  matchElements(elements, plains, { kindOf, type: elementOf(type), identify, byPosition: false }).forEach(
    (to, from) => {
      if (to !== undefined) found[open[from]!] = free[to];
    },
  );
  return found;
}

/** The host may have reused or spoilt the form of a row since it left the list. */
function decodeAgain({ form }: Decoded, type: Type | undefined, data: PlainData): Decoded | undefined {
  try {
    return new Decoding(data, form, type).result();
  } catch {
    return undefined;
  }
}
