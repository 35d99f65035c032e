import { rules } from "../objectwrapper/wrapper.js";
import { formatPlace, type Place } from "../reference/diagnostics/format.js";
import { warnOnce } from "../reference/diagnostics/warnings.js";
import type { Kind } from "../reference/kind.js";
import type { Holder, Rules } from "../reference/root/chain-root.js";
import { isOurProxy } from "../reference/support/brand.js";
import type { Type } from "../reference/type.js";
import { hasOnlyPlainFields } from "../valuetype/appearance/plainness.js";
import { showSameState } from "../valuetype/appearance/visible-state.js";
import { copyFields, instanceTraps } from "../valuetype/classes/instance.js";
import type { KindWithMethods } from "../valuetype/kinds/method.js";
import { undeclaredKind } from "../valuetype/kinds/undeclared.js";
import { className } from "../valuetype/reflection.js";

// Elsewhere an instance of an undeclared class is edited where it is. A remote has to keep the value that its edits
// were made to, and has no getter at hand to ask for another instance. So it copies those that it can, and warns of the
// rest.

export const PLACE: Place = ["remote"];

const plainInstanceKind: KindWithMethods = {
  ...instanceTraps,
  copy: (instance) => copyFields(kindOf, instance),
  compare: showSameState,
};

/** The kind of a value within a remote. */
export function kindOf(value: unknown, type?: Type): Kind | undefined {
  const kind = rules.kindOf(value, type);
  if (kind !== undeclaredKind) return kind;
  const isPlain = !isOurProxy(value) && hasOnlyPlainFields(value as object);
  return isPlain ? plainInstanceKind : undefined;
}

function warnOfHost(instance: object, holder: Holder, key: unknown): void {
  warnOnce(
    holder.root.source,
    `host ${className(instance)}`,
    `${formatPlace(holder.place(key))} is a ${className(instance)}, which cannot be copied, so edits inside it are not ` +
      "sent. Declare its class with defineValueType(), or its place as types.object if it is a host of its own.",
  );
}

export const remoteRules: Rules = {
  ...rules,
  kindOf,
  presentObject(object, type, holder, key) {
    if (!isOurProxy(object) && rules.kindOf(object, type) === undeclaredKind) warnOfHost(object, holder, key);
    return rules.presentObject(object, type, holder, key);
  },
};
