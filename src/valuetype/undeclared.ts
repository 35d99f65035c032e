import type { ChainRoot } from "../reference/chain-root.js";
import { Copier } from "../reference/copy.js";
import { fail } from "../reference/errors.js";
import { isObject, type Kind } from "../reference/kind.js";
import { peekAt } from "../reference/local-root.js";
import { instanceTraps, lookAlike, mayHideState } from "./instance.js";
import { className } from "./reflection.js";

/** Classes that some getter has been seen to copy. Only their instances are compared by value. */
const copied = /* @__PURE__ */ new WeakSet<object>();

/** Copies an instance without the help of a getter, which is safe only if all its state is in plain sight. */
function imitate(instance: object, root: ChainRoot): object {
  if (mayHideState(instance)) {
    const name = className(instance);
    fail(
      "TYPE_MISMATCH",
      root.place(),
      `holds a ${name} that has to be copied here, and there is no safe way to do so. ` +
        `Declare it with defineValueType({ name, class: ${name}, clone }).`,
    );
  }
  const fields = new Copier(root.rules.kindOf, "look").copy({ ...instance });
  return Object.setPrototypeOf(fields, Object.getPrototypeOf(instance));
}

/**
 * Instances of classes that nobody declared. One is a host, unless its getter gives a different one at each read.
 * Then whatever the getter gave is a private copy already, and can be edited as it is.
 */
export const undeclaredKind: Kind = /* @__PURE__ */ Object.assign({}, instanceTraps, {
  recognise: () => true,
  isValue(instance, root, parent, key) {
    const prototype = Object.getPrototypeOf(instance);
    const verdicts = (root.rules.verdicts ??= new Map());
    let verdict = verdicts.get(prototype);
    if (verdict === undefined) {
      const again = peekAt(root, parent, key);
      // The host does not have it yet. Treated as a host, it takes edits in place and so brings them along.
      if (!isObject(again) || Object.getPrototypeOf(again) !== prototype) return false;
      verdict = again !== instance && again !== peekAt(root, parent, key);
      verdicts.set(prototype, verdict);
      if (verdict) copied.add(prototype);
    }
    return verdict;
  },
  copy: (instance, owner) => (owner?.borrowed ? imitate(instance, owner) : instance),
  handOver(instance, source, purpose) {
    const verdict = source?.rules.verdicts?.get(Object.getPrototypeOf(instance));
    if (source === undefined || verdict === false || purpose === "look") return instance;
    if (verdict && (source.isSoleCopy() || source.borrowed) && (purpose === "detach" || !mayHideState(instance))) {
      return imitate(instance, source);
    }
    // The chain gives its own instance away, and will ask the getter for another.
    source.borrowed = true;
    if (!source.pending) source.flag.dirty = true;
    return instance;
  },
  equals: (a, b, comparison) =>
    !comparison.exact && copied.has(Object.getPrototypeOf(a)) && lookAlike(a, b, comparison),
} satisfies Partial<Kind>);
