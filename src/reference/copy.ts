import type { ChainRoot } from "./chain-root.js";
import { failTooDeep, MAX_DEPTH } from "./errors.js";
import { isObject, type KindOf, type Type } from "./kind.js";
import { track } from "./observation.js";
import type { ReferenceObject } from "./reference-object.js";
import { stateOf } from "./state.js";

/** Who gets a deep copy: a place or a host, the user, or something that only looks at it. */
export type Purpose = "give" | "detach" | "look";

/** One deep copy. It takes out every Proxy, and keeps cycles. */
export class Copier {
  /** The copy contains an object that could not be copied. */
  lent = false;
  private seen: Map<object, object> | undefined = undefined;
  private refreshed: Set<ChainRoot> | undefined = undefined;

  /** `owner` is the chain that will hold the copy, if there is one. */
  constructor(
    private readonly kindOf: KindOf,
    private readonly purpose: Purpose,
    private readonly owner?: ChainRoot,
  ) {}

  /** `source` is the chain that `value` was read from, if any, and `depth` is how many values will enclose the copy. */
  copy(value: unknown, type?: Type, source?: ChainRoot, depth = 0): unknown {
    const state = stateOf(value);
    if (state !== undefined) return "host" in state ? state.host : this.copyReference(state, depth);
    if (!isObject(value)) return value;
    const kind = this.kindOf(value, type);
    if (kind === undefined) return source === undefined ? withoutProxies(value, this.kindOf) : value;
    if (kind.handOver !== undefined) {
      this.lent = true;
      return kind.handOver(value, source, this.purpose);
    }
    const known = this.seen?.get(value);
    if (known !== undefined) return known;
    if (depth >= MAX_DEPTH) failTooDeep((this.owner ?? source)?.place() ?? ["The value"]);
    const copy = kind.copy(value, this.owner);
    let registered = false;
    kind.mapParts?.(copy, (part, key) => {
      if (typeof part !== "object" && typeof part !== "function") return part;
      // Only a value that holds objects can be part of a cycle.
      if (!registered) (this.seen ??= new Map()).set(value, copy);
      registered = true;
      return this.copy(part, type?.part?.(key), source, depth + 1);
    });
    return copy;
  }

  protected copyReference(node: ReferenceObject, depth: number): unknown {
    const value = this.read(node);
    track(node, "deep");
    return this.copy(value, node.type, node.root, depth);
  }

  /** Reads each chain once, however many of its references the value holds. */
  protected read(node: ReferenceObject): object {
    if (this.refreshed?.has(node.root)) return node.synced();
    (this.refreshed ??= new Set()).add(node.root);
    return node.current();
  }
}

/**
 * Replaces the proxies in something that keeps its identity, such as an argument.
 * Only the containers on the way to a Proxy are copied, so that a host can still fill a buffer it is given.
 */
export function withoutProxies(value: unknown, kindOf: KindOf): unknown {
  if (Object(value) !== value) return value;
  const copier = new Copier(kindOf, "give");
  const holders = new Map<unknown, object[]>();
  const tainted = new Set<unknown>();
  // A queue rather than recursion: an argument may be of any depth, and may have cycles.
  const queue = new Set<unknown>([value]);
  for (const item of queue) {
    if (stateOf(item) !== undefined) {
      tainted.add(item);
      continue;
    }
    const kind = isObject(item) ? kindOf(item) : undefined;
    if (kind?.mapParts === undefined) continue;
    kind.mapParts(kind.copy(item as object), (part) => {
      if (Object(part) === part) {
        queue.add(part);
        if (holders.get(part)?.push(item as object) === undefined) holders.set(part, [item as object]);
      }
      return part;
    });
  }
  const copies = new Map<unknown, unknown>();
  for (const item of tainted) {
    copies.set(item, stateOf(item) === undefined ? kindOf(item as object)!.copy(item as object) : copier.copy(item));
    holders.get(item)?.forEach((holder) => tainted.add(holder));
  }
  for (const [item, copy] of copies) {
    if (stateOf(item) === undefined)
      kindOf(item as object)!.mapParts!(copy as object, (part) => copies.get(part) ?? part);
  }
  return copies.get(value) ?? value;
}
