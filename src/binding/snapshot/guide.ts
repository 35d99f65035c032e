import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import type { Provenance } from "../../reference/matching/record.js";
import { untracked } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { nodeOf } from "../../reference/state.js";
import type { Type } from "../../reference/type.js";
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

/** What is known of one place beside its two snapshots, and helps to tell which row is which. */
export interface Guide {
  readonly type?: Type | undefined;
  readonly written?: Written | undefined;
  /** For the part that had the key `from`, and has `to` now. */
  part(from: unknown, to: unknown): Guide;
}

function guideOf(type?: Type, written?: Written): Guide {
  const partOf = (value: unknown, key: unknown): unknown => {
    const kind = kindOf(value, type);
    return kind?.container === undefined ? undefined : kind.getPart(value as object, key);
  };
  const part = (from: unknown, to: unknown): Guide => {
    const inner = written && { ...written, before: partOf(written.before, from), after: partOf(written.after, to) };
    return guideOf(type?.part?.(to), inner);
  };
  return { type, written, part };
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
      return { part: (name) => guideOf(wrapper.declared(name as string)?.type, writes.get(name)) };
    }
    const guideTo = ({ root, parent, key }: ReferenceObject): Guide =>
      parent === undefined ? guideOf(root.type, writes.get(root.place().at(-1))) : guideTo(parent).part(key, key);
    const node = this.node();
    return node === undefined ? guideOf() : guideTo(node);
  }

  private node(): ReferenceObject | undefined {
    const { target } = this;
    return nodeOf(isProperty(target) ? untracked(() => target.value) : target);
  }
}
