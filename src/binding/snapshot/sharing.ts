import { failTooDeep } from "../../reference/diagnostics/errors.js";
import type { Kind } from "../../reference/kind.js";
import type { Recognizer } from "../../reference/matching/fingerprint.js";
import { matchElements } from "../../reference/matching/match.js";
import { RemadeObjects } from "../../reference/matching/remade.js";
import { readWhole } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { TakenRoot } from "../../reference/root/taken-root.js";
import { identityOf, nodeOf } from "../../reference/state.js";
import { isObject } from "../../reference/support/guards.js";
import { MAX_DEPTH } from "../../reference/support/limits.js";
import type { Type } from "../../reference/type.js";
import { Copier } from "../../reference/values/copy.js";
import { isSparse } from "../../reference/values/sparse.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { Likeness } from "./likeness.js";

/** A frozen copy, and the host's data that it was made from. */
interface Earlier<T = unknown> {
  readonly frozen: T;
  readonly raw: T;
}

interface Entry extends Earlier {
  readonly root: ChainRoot;
  readonly version: number;
  /** `raw` can never be edited in place. */
  readonly isImmutable: boolean;
  /** `raw` holds a typed array. That may be a view of live memory, and then it does not show what it showed before. */
  readonly holdsViews: boolean;
}

const entries = new WeakMap<ReferenceObject, Entry>();

/** An idle chain is collected. While a copy made from it is in use, the chain must last, to give that copy again. */
const makers = new WeakMap<object, ReferenceObject>();

const NOTHING: Earlier = { frozen: undefined, raw: undefined };

/** Makes one frozen deep copy, out of the parts of an earlier one wherever they are still equal. */
class Freezer {
  hasMetViews = false;
  private readonly open = new Map<object, object>();
  /** One for the whole copy, so that what the parts of a linked value have in common is compared once. */
  private readonly likeness = new Likeness();
  private recognizer: Recognizer | undefined = undefined;
  private depth = 0;

  /** If `trusted`, an object that the host still has is taken to be unchanged, and is not walked. */
  constructor(
    private readonly root: ChainRoot,
    private readonly trusted: boolean,
    private readonly createRecognizer: () => Recognizer,
  ) {}

  freeze(raw: unknown, earlier: Earlier, type: Type | undefined): unknown {
    if (!isObject(raw)) return raw;
    if (ArrayBuffer.isView(raw)) this.hasMetViews = true;
    if (this.matches(raw, earlier, type)) return earlier.frozen;
    const kind = kindOf(raw, type);
    if (kind?.container === undefined) return new Copier(kindOf, "give").copy(raw, type, this.root);
    const known = this.open.get(raw);
    if (known !== undefined) return known;
    this.depth++;
    if (this.depth > MAX_DEPTH) failTooDeep(this.root.place());
    const copy = kind.copy(raw);
    this.open.set(raw, copy);
    const earlierAt = this.counterparts(raw, kind, earlier, type);
    kind.container.mapParts(copy, (part, key) =>
      isObject(part) ? this.freeze(part, earlierAt(key), type?.part?.(key)) : part,
    );
    this.depth--;
    return Object.freeze(copy);
  }

  private matches(raw: unknown, earlier: Earlier, type: Type | undefined): boolean {
    if (!isObject(earlier.frozen)) return false;
    // Comparing with the earlier data, where it can be trusted, stops at each object that kept its identity.
    return this.likeness.same(this.trusted ? earlier.raw : earlier.frozen, raw, type);
  }

  /** Finds, by its key, the earlier part that each part of `raw` is most likely to equal. */
  private counterparts(raw: object, kind: Kind, earlier: Earlier, type: Type | undefined): (key: unknown) => Earlier {
    const { frozen } = earlier;
    const isSameSort = isObject(frozen) && kindOf(frozen, type)?.container?.mapParts === kind.container!.mapParts;
    if (!isSameSort) return () => NOTHING;
    const source = (this.trusted ? earlier.raw : frozen) as object;
    const at = (key: unknown): Earlier => ({ frozen: kind.getPart(frozen, key), raw: kind.getPart(source, key) });
    if (!Array.isArray(raw) || !Array.isArray(source) || !mayHaveMovedRows(source, raw)) return at;
    this.recognizer ??= this.createRecognizer();
    const { recognizer } = this;
    const options = { kindOf, recognizer, type: type?.part?.(0), identify: undefined, byPosition: true };
    const sources = matchElements(raw, source, options);
    return (index) => at(sources[index as number] ?? index);
  }
}

/** Most writes edit one row, and need no matcher. */
function mayHaveMovedRows(before: unknown[], after: unknown[]): boolean {
  if (isSparse(before) || isSparse(after)) return false;
  let misplaced = 0;
  for (let index = 0; index < after.length && misplaced < 2; index++) {
    if (after[index] !== before[index] && isObject(after[index])) misplaced++;
  }
  return misplaced > (before.length === after.length ? 1 : 0);
}

/** The frozen copy of the synced `node`: the same object as last time if nothing in it has changed. */
export function frozenCopy(node: ReferenceObject, trusted = false): unknown {
  const { root, value: raw } = node;
  // Each read under "statement" semantics is a new reference, and they all share with one another.
  const owner = root instanceof TakenRoot && node === root.node ? root.origin : node;
  const entry = entries.get(owner);
  const isOfThisChain = entry?.root === root;
  if (isOfThisChain && entry.version === root.version) return entry.frozen;
  // The entry keeps `raw`, to compare the next value with. A draft in it must not be edited again in place.
  if (root.isEdited()) root.sealDrafts();
  const canTrustIdentity = isOfThisChain && (entry.isImmutable || (trusted && !entry.holdsViews));
  const createRecognizer = (): Recognizer => new RemadeObjects(entry?.frozen, raw, { kindOf }).recognizer;
  const freezer = new Freezer(root, canTrustIdentity, createRecognizer);
  const frozen = freezer.freeze(raw, entry ?? NOTHING, node.type);
  const isImmutable = root instanceof HostRoot && root.ownStorage !== undefined && !root.isEdited();
  // The parts that were shared have not been walked, and may hold views still.
  const holdsViews = freezer.hasMetViews || entry?.holdsViews === true;
  entries.set(owner, { frozen, raw, root, version: root.version, isImmutable, holdsViews });
  makers.set(frozen as object, owner);
  return frozen;
}

/** The frozen form of anything that a wrapper or a reference hands out. The reader depends on all of it. */
export function frozenValue(value: unknown): unknown {
  const node = nodeOf(value);
  if (node === undefined) return identityOf(value);
  readWhole(node);
  return frozenCopy(node);
}
