import { failTooDeep } from "../diagnostics/errors.js";
import type { DeepCopy, Kind, KindOf } from "../kind.js";
import { track } from "../observer.js";
import { ReferenceObject } from "../reference-object.js";
import type { ChainRoot } from "../root/chain-root.js";
import { stateOf } from "../state.js";
import { isPrimitive } from "../support/guards.js";
import { MAX_DEPTH } from "../support/limits.js";
import { getOrCreate } from "../support/tables.js";
import type { Type } from "../type.js";
import { deliverWaiting } from "../write/batch.js";
import { partsOf } from "./parts.js";

/** One deep copy. It has no Proxy in it, and keeps cycles. */
export class Copier implements DeepCopy {
  /** The copy holds an instance that was handed over instead of being copied. */
  holdsInstances = false;
  /** By their originals. */
  protected copies: Map<object, object> | undefined = undefined;
  private loaded: Set<ChainRoot> | undefined = undefined;

  constructor(
    readonly kindOf: KindOf,
    readonly purpose: DeepCopy["purpose"],
    readonly owner: ChainRoot | undefined = undefined,
  ) {}

  /** `from` is the chain that `value` was read from, if any, and `depth` is how many values will enclose the copy. */
  copy(value: unknown, type?: Type, from?: ChainRoot, depth = 0): unknown {
    if (isPrimitive(value)) return value;
    const state = stateOf(value);
    if (state instanceof ReferenceObject) return this.copyReference(state, depth);
    if (state !== undefined) return this.keepIdentity(state.host, type);
    const kind = this.kindOf(value, type);
    if (kind === undefined) return from === undefined ? withoutProxies(this.kindOf, value) : value;
    return this.copies?.get(value as object) ?? this.copyObject(kind, value as object, type, from, depth);
  }

  private copyObject(
    kind: Kind,
    value: object,
    type: Type | undefined,
    from: ChainRoot | undefined,
    depth: number,
  ): object {
    if (kind.inPlace !== undefined) {
      this.holdsInstances = true;
      const handed = kind.inPlace.handOver(value, from, this);
      return handed === value ? this.keepIdentity(value, type) : handed;
    }
    if (depth >= MAX_DEPTH) failTooDeep((this.owner ?? from)?.place());
    const copy = this.copyShallow(kind, value);
    kind.container?.mapParts(copy, (part, key) => {
      if (isPrimitive(part)) return part;
      // Only a value that holds objects can be part of a cycle, so only such a value is remembered.
      this.copies ??= new Map();
      this.copies.set(value, copy);
      return this.copy(part, type?.part?.(key), from, depth + 1);
    });
    return copy;
  }

  /** `object` is a host or an instance, and is in the copy as itself. */
  protected keepIdentity(object: object, _type: Type | undefined): object {
    return object;
  }

  protected copyShallow(kind: Kind, value: object): object {
    // Accessors and hidden fields would tie the copy to its original.
    return (kind.ordinary?.kind ?? kind).copy(value, this.owner);
  }

  protected copyReference(node: ReferenceObject, depth: number): unknown {
    const value = this.read(node);
    track(node, "deep");
    return this.copy(value, node.type, node.root, depth);
  }

  /** Reads each chain once, however many of its references the value holds. */
  protected read(node: ReferenceObject): object {
    this.loaded ??= new Set();
    if (this.loaded.has(node.root)) return node.synced();
    this.loaded.add(node.root);
    node.discardIfExpired();
    return node.current();
  }
}

/**
 * Replaces the proxies in something that keeps its identity, such as an argument. Only the containers on the way to a
 * Proxy are copied, so that a host can still fill a buffer that it is given.
 */
export function withoutProxies(kindOf: KindOf, value: unknown): unknown {
  if (isPrimitive(value)) return value;
  const copier = new Copier(kindOf, "give");
  const replacements = new Map<unknown, unknown>();
  const containers: object[] = [];
  for (const item of proxiesAndTheirHolders(kindOf, value)) {
    const state = stateOf(item);
    if (state === undefined) {
      containers.push(item as object);
      replacements.set(item, kindOf(item)!.copy(item as object));
      continue;
    }
    // Whoever gets the host itself must find the writes that were made through its wrapper.
    if (!(state instanceof ReferenceObject)) deliverWaiting(state.host);
    replacements.set(item, copier.copy(item));
  }
  for (const container of containers) {
    kindOf(container)!.container!.mapParts(
      replacements.get(container) as object,
      (part) => replacements.get(part) ?? part,
    );
  }
  return replacements.get(value) ?? value;
}

/** It walks a queue instead of recursing, because an argument may be of any depth and may have cycles. */
function proxiesAndTheirHolders(kindOf: KindOf, value: unknown): Set<unknown> {
  const holdersOf = new Map<unknown, unknown[]>([[value, []]]);
  const noteHolder = (part: unknown, holder: unknown): void => {
    getOrCreate(holdersOf, part, () => []).push(holder);
  };
  const found = new Set<unknown>();
  for (const item of holdersOf.keys()) {
    if (stateOf(item) !== undefined) {
      found.add(item);
      continue;
    }
    const kind = kindOf(item);
    if (kind === undefined) continue;
    for (const { key, part } of partsOf(kind, item as object)) {
      if (!isPrimitive(part)) noteHolder(part, item);
      // The key of a Map's entry may be a Proxy too.
      if (stateOf(key) !== undefined) noteHolder(key, item);
    }
  }
  for (const item of found) {
    for (const holder of holdersOf.get(item)!) found.add(holder);
  }
  return found;
}
