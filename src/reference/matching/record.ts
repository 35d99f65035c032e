/**
 * Where one row of an edited list came from. A number is its index in the list before the edits. An "inserted" row was
 * pushed, inserted, swapped or put back. An "unknown" one was written over another, and may be an edited copy of it.
 */
export type Source = number | "inserted" | "unknown";

/** Follows `sources` one step further back. They count in a list whose own sources are `earlier`. */
export function throughSources(sources: readonly Source[], earlier: readonly Source[]): Source[] {
  return sources.map((source) => (typeof source === "number" ? earlier[source]! : source));
}

/** What is known of how one value was made out of another, its base. */
export interface Provenance {
  /** The object that `edited` was made from by editing, or else `edited` itself. */
  originOf(edited: object): object;
  /** For each row of `list`: where it is in `base`. */
  sourcesOf(list: object, base: object): readonly Source[] | undefined;
}

interface Rows {
  /** The list that the numbers in `sources` count in. */
  readonly base: object | undefined;
  readonly sources: Source[];
}

/**
 * What we did to a value, in a batch or on a remote. Nothing is kept for each edit: what is known of an object is held
 * weakly, and goes when a later edit replaces that object. So going back to an earlier value needs no undoing here.
 */
export class EditRecord implements Provenance {
  private readonly origins = new WeakMap<object, object>();
  /** A draft that has no entry has the rows of its origin, in their order. */
  private readonly lists: WeakMap<object, Rows>;
  /** Drafts that are not in `origins` yet. Most writes are never merged, and adding to a list is much quicker. */
  private unfiled: { readonly draft: object; readonly original: object }[] = [];

  /** A record that follows an `earlier` one, after a merge, still knows which rows were inserted. */
  constructor(earlier?: EditRecord) {
    this.lists = earlier?.lists ?? new WeakMap();
  }

  // Objects

  noteDraft(draft: object, original: object): void {
    this.unfiled.push({ draft, original });
    const rows = Array.isArray(draft) ? this.lists.get(original) : undefined;
    if (rows !== undefined) this.setSources(draft, rows.base, rows.sources.slice());
  }

  /** Lets go of the drafts that later ones have replaced. */
  fileDrafts(): void {
    if (this.unfiled.length === 0) return;
    for (const { draft, original } of this.unfiled) this.setOrigin(draft, this.origins.get(original) ?? original);
    this.unfiled = [];
  }

  setOrigin(edited: object, origin: object): void {
    this.origins.set(edited, origin);
  }

  originOf(edited: object): object {
    this.fileDrafts();
    return this.origins.get(edited) ?? edited;
  }

  wasEditedInPlace(object: object): boolean {
    return this.originOf(object) === object && this.origins.has(object);
  }

  // The rows of lists

  setSources(list: object, base: object | undefined, sources: Source[]): void {
    this.lists.set(list, { base, sources });
  }

  /** `list` has been changed in a way that cannot be followed. */
  forgetSources(list: object): void {
    this.setSources(list, undefined, []);
  }

  /** Whether rows of `list` have been inserted, removed, moved or overwritten, and that was followed. */
  hasSources(list: readonly unknown[]): boolean {
    return this.lists.get(list)?.sources.length === list.length;
  }

  /** The sources of `draft`, whose rows are about to change. The caller makes the same change to them. */
  sourcesToEdit(draft: readonly unknown[]): Source[] {
    const rows = this.rowsOf(draft);
    this.lists.set(draft, rows);
    return rows.sources;
  }

  /** `list` takes the place of `before`, in which the numbers in `sources` count. */
  noteRearranged(list: object, before: readonly unknown[], sources: readonly Source[]): void {
    const earlier = this.rowsOf(before);
    this.setSources(list, earlier.base, throughSources(sources, earlier.sources));
  }

  sourcesOf(list: object, base: object): readonly Source[] | undefined {
    if (!Array.isArray(list)) return undefined;
    const rows = this.rowsOf(list);
    if (rows.base === base) return rows.sources;
    // The list was assigned, so its indices say nothing of `base`. What was inserted into it since is still new.
    return rows.sources.map((source) => (source === "inserted" ? source : "unknown"));
  }

  private rowsOf(list: readonly unknown[]): Rows {
    const rows = this.lists.get(list);
    if (rows?.sources.length === list.length) return rows;
    const sources = Array<Source>(list.length).fill("unknown");
    if (rows !== undefined) return { base: undefined, sources };
    for (let index = 0; index < list.length; index++) sources[index] = index;
    return { base: this.originOf(list), sources };
  }
}
