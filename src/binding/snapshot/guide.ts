import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import { type Identify, keyOfElements, matchElements, type Matches } from "../../reference/matching/match.js";
import type { Provenance } from "../../reference/matching/record.js";
import { untracked } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { nodeOf } from "../../reference/state.js";
import type { Type } from "../../reference/type.js";
import { isSparse } from "../../reference/values/sparse.js";
import type { PendingWrite } from "../../reference/write/pending-write.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { listenToWrites } from "./recorded-writes.js";
import { isProperty } from "./snapshot.js";

/** One place, as a write found it and as it left it. */
interface Written {
  readonly before: unknown;
  readonly after: unknown;
  readonly edits: Provenance;
}

/** The rows of a list that a write has edited. */
export interface WrittenRows {
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
  readonly matches: Matches;
}

/** What is known of one place beside its two snapshots, and helps to tell which row is which. */
export interface Guide {
  readonly identify?: Identify | undefined;
  /** For the part that had the key `from`, and has `to` now. */
  part(from: unknown, to: unknown): Guide;
  rows?(): WrittenRows | undefined;
}

class ValueGuide implements Guide {
  readonly identify: Identify | undefined;

  constructor(
    private readonly type: Type | undefined,
    private readonly written: Written | undefined,
  ) {
    this.identify = keyOfElements(type);
  }

  part(from: unknown, to: unknown): Guide {
    const { type, written } = this;
    const partOf = (value: unknown, key: unknown): unknown => {
      const kind = kindOf(value, type);
      return kind?.container === undefined ? undefined : kind.getPart(value as object, key);
    };
    const inner = written && { ...written, before: partOf(written.before, from), after: partOf(written.after, to) };
    return new ValueGuide(type?.part?.(to), inner);
  }

  rows(): WrittenRows | undefined {
    const { before, after, edits } = this.written ?? {};
    if (!Array.isArray(before) || !Array.isArray(after) || isSparse(before) || isSparse(after)) return undefined;
    const options = { kindOf, type: this.type?.part?.(0), identify: this.identify, byPosition: true, edits };
    return { before, after, matches: matchElements(before, after, options) };
  }
}

/** Keeps the last write to each property of one target, until the changes that it made are reported. */
export class Guides {
  readonly stop: () => void;
  private writes = new Map<unknown, Written>();
  private readonly wrapper: Wrapper | undefined;

  constructor(private readonly target: object) {
    this.wrapper = wrapperOf(target);
    const owner = this.wrapper ?? this.node()?.root;
    const beforeSetter = (root: ChainRoot, { base }: PendingWrite): undefined => {
      this.writes.set(root.place().at(-1), { before: base.value, after: root.value, edits: root.edits ?? base.edits });
    };
    this.stop = owner === undefined ? () => {} : listenToWrites(owner, { beforeSetter });
  }

  /** The guide to the whole target. */
  take(): Guide {
    const { wrapper, writes } = this;
    this.writes = new Map();
    if (wrapper !== undefined) {
      return { part: (name) => new ValueGuide(wrapper.declared(name as string)?.type, writes.get(name)) };
    }
    const guideTo = ({ root, parent, key }: ReferenceObject): Guide =>
      parent === undefined
        ? new ValueGuide(root.type, writes.get(root.place().at(-1)))
        : guideTo(parent).part(key, key);
    const node = this.node();
    return node === undefined ? new ValueGuide(undefined, undefined) : guideTo(node);
  }

  private node(): ReferenceObject | undefined {
    const { target } = this;
    return nodeOf(isProperty(target) ? untracked(() => target.value) : target);
  }
}
