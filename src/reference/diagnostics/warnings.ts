import type { Source } from "../root/chain-root.js";
import { getOrCreate } from "../support/tables.js";

/** What the options of a host say about warnings. They hold for the instances inside it too. */
export interface WarningOptions {
  readonly onWarning: ((message: string) => void) | undefined;
  readonly expectsInvalidate: boolean;
}

/** What holds for the property `source`: its own options, or else those of the host that its own was read from. */
export function warningOptionsOf({ owner, onWarning, expectsInvalidate }: Source): WarningOptions {
  const outer = owner?.foundIn;
  return {
    onWarning: onWarning ?? outer?.onWarning,
    expectsInvalidate: expectsInvalidate === true || outer?.expectsInvalidate === true,
  };
}

/** By who has been told, and then by the wrapper or the class that it was about: the names and topics. */
const warned = /* @__PURE__ */ new WeakMap<object, WeakMap<object, Set<string>>>();

/** Tells the user of something that may lose data. Each property warns of each `topic` once. */
export function warnOnce(source: Source, topic: string, message: string): void {
  const { onWarning } = warningOptionsOf(source);
  const bySubject = getOrCreate(warned, onWarning ?? console, () => new WeakMap());
  const told = getOrCreate(bySubject, subjectOf(source), () => new Set());
  // The places of a pair, such as `get("a")` and `get("b")`, count as one property.
  const [name] = String(source.place[1]).split("(");
  if (told.has(`${name} ${topic}`)) return;
  told.add(`${name} ${topic}`);
  (onWarning ?? console.warn)(message);
}

/** A host may hold any number of instances, so those warn once for their class. */
function subjectOf(source: Source): object {
  const { owner, host } = source;
  if (owner === undefined) return source;
  return owner.foundIn === undefined ? owner : (Object.getPrototypeOf(host) ?? owner);
}
