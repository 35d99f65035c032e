import type { Kind, KindOf } from "../../reference/kind.js";
import { untracked } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot, Ledger } from "../../reference/root/chain-root.js";
import type { GetterRoot } from "../../reference/root/getter-root.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { isObject } from "../../reference/support/guards.js";
import { createFinalizer } from "../../reference/support/weak.js";
import type { Type } from "../../reference/type.js";
import { Copier } from "../../reference/values/copy.js";
import { objectsIn } from "../../reference/values/parts.js";
import { afterWriting, isWriting, writing } from "../../reference/write/writing.js";
import { getProperty } from "../reflection.js";
import { InstanceSet, isFreed, isSameInstance } from "./handles.js";
import { type NativeMemory, setNativeMemory } from "./native-memory.js";

// Values that hold native memory. The library owns its clones, and whatever a getter makes anew at each read.
// Each chain lists them in a ledger, and frees those that it can no longer reach after each read or write.

type Release = (value: object) => void;
type Owned = Map<object, Release>;

interface NativeKind extends Kind {
  readonly release: Release;
}

/** How many unused copies even the smallest value may gather while its write waits. */
const SPARE_COPIES = 8;

/** The list that each owned value is on. No value is on two, so none is freed twice. */
const listOf = /* @__PURE__ */ new WeakMap<object, Owned>();

const collected = /* @__PURE__ */ createFinalizer<Owned>((owned) => free(owned));

function own(owned: Owned, value: object, release: Release): void {
  listOf.get(value)?.delete(value);
  owned.set(value, release);
  listOf.set(value, owned);
}

function disown(value: object): void {
  listOf.get(value)?.delete(value);
  listOf.delete(value);
}

function free(owned: Owned, keep?: ReadonlyMap<object, unknown>): void {
  for (const [value, release] of owned) {
    if (keep?.has(value)) continue;
    owned.delete(value);
    listOf.delete(value);
    // A wasm-bindgen setter that takes its argument by value has freed it already, and an embind one may have.
    if (!isFreed(value)) release(value);
  }
}

/** How to free a value of `kind`, if such values hold native memory. */
export function releaseOf(kind: Kind | undefined): Release | undefined {
  return (kind as Partial<NativeKind> | undefined)?.release;
}

/** Adds the native values within `value` to `natives`. */
function nativesIn(kindOf: KindOf, value: unknown, type: Type | undefined, natives: Owned = new Map()): Owned {
  // Most values are one handle, which needs no search.
  const releaseWhole = releaseOf(kindOf(value, type));
  if (releaseWhole !== undefined && !isOurProxy(value)) return natives.set(value as object, releaseWhole);
  if (!isObject(value)) return natives;
  for (const [object, kind] of objectsIn(kindOf, value, type)) {
    const release = releaseOf(kind);
    if (release !== undefined) natives.set(object, release);
  }
  return natives;
}

/** The second of two reads has served its purpose, so what only it has is freed. */
function releaseSecond(first: Owned, second: Owned): void {
  const inFirst = new InstanceSet(first.keys());
  for (const [native, release] of second) {
    if (!inFirst.has(native) && !listOf.has(native)) release(native);
  }
}

class NativeLedger implements Ledger {
  private readonly owned: Owned = new Map();
  /** What the getter is known to share. */
  private readonly shared = new WeakSet<object>();
  /** The value has been written to since the last sweep. */
  private isWritten = false;
  /** While a write waits, a sweep is put off until this many values are owned, so that a long batch stays linear. */
  private sweepAt = 0;
  private readonly sweepLater = (): void => this.sweep();

  constructor(private readonly root: ChainRoot) {
    collected.register(root, this.owned);
  }

  own(value: object, release: Release): void {
    own(this.owned, value, release);
    if (isWriting()) afterWriting(this.sweepLater);
  }

  /** Sorts what the getter returned into the library's and the host's. What a second read gives too is the host's. */
  receive(first: Owned): void {
    if ([...first.keys()].every((native) => this.shared.has(native))) return;
    const second = this.nativesIn((this.root as GetterRoot).peek());
    const inSecond = new InstanceSet(second.keys());
    const hostKeeps: object[] = [];
    for (const [native, release] of first) {
      if (inSecond.has(native)) hostKeeps.push(native);
      else this.own(native, release);
    }
    releaseSecond(first, second);
    if (hostKeeps.length > 0) this.leaveToHost(hostKeeps);
  }

  private leaveToHost(hostKeeps: object[]): void {
    for (const native of hostKeeps) this.shared.add(native);
    // The host may have kept a clone that its setter was given, and may give another handle to it.
    const kept = new InstanceSet(hostKeeps);
    for (const native of [...hostKeeps, ...this.owned.keys()]) {
      if (kept.has(native)) disown(native);
    }
  }

  valueChanged(byWrite: boolean): void {
    this.isWritten ||= byWrite;
    if (isWriting()) afterWriting(this.sweepLater);
    else this.freeUnreachable();
  }

  leaving(node: ReferenceObject): void {
    const { kindOf } = this.root;
    const owned: Owned = new Map();
    node.value = new Copier(kindOf, "look").copy(node.value, node.type) as object;
    node.forgetVersion();
    for (const [native, release] of nativesIn(kindOf, node.value, node.type)) own(owned, native, release);
    collected.register(node, owned);
  }

  close(): void {
    writing(() => this.sweep());
    free(this.owned);
  }

  private sweep(): void {
    const { root } = this;
    if (root.isEdited() && this.owned.size < this.sweepAt) return;
    if (root.flag.dirty && !root.isEdited()) {
      try {
        // Only the getter can tell whether the host kept what its setter was given.
        untracked(() => root.loadForRead());
      } catch {
        // The next read reports the getter's error. Until one succeeds, nothing can be freed safely.
        return;
      }
    }
    root.top()?.syncAll();
    this.freeUnreachable();
  }

  private freeUnreachable(): void {
    if (this.isWritten) this.takeOver();
    if (this.owned.size === 0) return;
    const reachable = this.reachable();
    free(this.owned, reachable);
    this.sweepAt = this.owned.size + reachable.size + SPARE_COPIES;
  }

  /** A value that came from another chain, as a list element that is put back does, is this chain's now. */
  private takeOver(): void {
    this.isWritten = false;
    for (const [native, release] of this.nativesIn(this.root.value)) {
      if (listOf.has(native)) own(this.owned, native, release);
    }
  }

  /** What the root and its pending write hold, and what its references do: a stale one still reads its last value. */
  private reachable(): Owned {
    const { root } = this;
    const { write } = root;
    const found: Owned = new Map();
    const add = (value: unknown, type: Type | undefined): void => {
      if (!found.has(value as object)) nativesIn(root.kindOf, value, type, found);
    };
    add(root.value, root.type);
    if (write !== undefined) {
      add(write.firstValue, root.type);
      add(write.base.value, root.type);
      add(
        write.base.preserved?.map(({ snapshot }) => snapshot),
        undefined,
      );
    }
    const visit = (node: ReferenceObject): void => {
      add(node.value, node.type);
      for (const child of node.children?.all() ?? []) visit(child);
    };
    const top = root.top();
    if (top !== undefined) visit(top);
    return found;
  }

  private nativesIn(value: unknown): Owned {
    return nativesIn(this.root.kindOf, value, this.root.type);
  }
}

function ledgerOf(root: ChainRoot): NativeLedger {
  root.ledger ??= new NativeLedger(root);
  return root.ledger as NativeLedger;
}

/** How to free `part`, if the accessor `key` of `holder` has just made it. A holder frees its own objects. */
function releaseOfFreshPart(kindOf: KindOf, part: unknown, holder: object, key: unknown): Release | undefined {
  const release = releaseOf(kindOf(part));
  if (release === undefined) return undefined;
  const second = getProperty(holder, key);
  if (isSameInstance(second, part)) return undefined;
  release(second as object);
  return release;
}

const ledgers: NativeMemory = {
  receive(root, value) {
    // The value in hand has been searched, or came from a write, whose clones would have opened a ledger.
    const isInHand = value === root.value || value === (root as GetterRoot).lastRead;
    if (root.ledger === undefined && isInHand) return;
    const natives = nativesIn(root.kindOf, value, root.type);
    if (natives.size > 0) ledgerOf(root).receive(natives);
  },
  releaseSecondRead({ kindOf, type }, first, second) {
    releaseSecond(nativesIn(kindOf, first, type), nativesIn(kindOf, second, type));
  },
  adoptIfFresh(owner, part, holder, key) {
    const release = releaseOfFreshPart(owner.kindOf, part, holder, key);
    if (release !== undefined) ledgerOf(owner).own(part as object, release);
  },
  releaseIfFresh(kindOf, part, holder, key) {
    releaseOfFreshPart(kindOf, part, holder, key)?.(part as object);
  },
};

/** Makes the library free the copies of `kind` that it owns. */
export function withRelease(kind: Kind, release: Release): Kind {
  setNativeMemory(ledgers);
  const native: NativeKind = {
    ...kind,
    release,
    copy(value, owner) {
      const copy = kind.copy(value);
      if (owner !== undefined) ledgerOf(owner).own(copy, release);
      return copy;
    },
  };
  return native;
}
