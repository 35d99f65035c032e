import type { Wrapper } from "../../objectwrapper/wrapper.js";
import { fail, failNeedsWrapper } from "../../reference/diagnostics/errors.js";
import { formatValue, type Place } from "../../reference/diagnostics/format.js";
import { untracked } from "../../reference/observer.js";
import { identityOf, nodeOf } from "../../reference/state.js";
import type { Type } from "../../reference/type.js";
import { looksSame } from "../../reference/values/compare.js";
import { batch } from "../../reference/write/batch.js";
import { update } from "../../reference/write/update.js";
import { writing } from "../../reference/write/writing.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { Property } from "../property/property.js";
import { liveTarget } from "../tracking/original.js";
import { BoundMembers } from "./bound-members.js";
import { canBecome, Patcher, type Plan } from "./patcher.js";

/** Something with one value that can be put back: a reference, a `Property`, or one property of a wrapper. */
export interface Slot {
  readonly place: Place;
  readonly type: Type | undefined;
  /** What it holds, as a user would get it. As for any write, the getter is asked even if nothing was announced. */
  read(): unknown;
  assign(value: unknown): void;
}

/** The slot of a target that is not a wrapper. */
export function slotOf(target: object, caller: string): Slot {
  if (target instanceof Property) return slotOfProperty(target);
  const node = nodeOf(target) ?? failNeedsWrapper(caller, "a wrapper, a reference or a Property", target);
  return {
    place: node.place(),
    type: node.type,
    read() {
      node.root.flag.raise();
      return target;
    },
    assign(value) {
      const problem = `is a reference, which cannot become ${formatValue(value)}. Give its owner to ${caller}.`;
      fail("TYPE_MISMATCH", node.place(), problem);
    },
  };
}

function slotOfProperty(property: Property<unknown>): Slot {
  const node = nodeOf(property.value);
  return {
    place: node?.place() ?? ["Property"],
    type: node?.type,
    read: () => property.value,
    assign(value) {
      property.value = value;
    },
  };
}

export function slotAt(wrapper: Wrapper, name: string): Slot {
  return {
    place: [wrapper.label, name],
    type: wrapper.declared(name)?.type,
    read() {
      wrapper.root(name).flag.raise();
      // Under "statement" and "copy" semantics a read gives a copy.
      return liveTarget(wrapper.get(name) as object);
    },
    assign: (value) => wrapper.set(name, value),
  };
}

/** Runs `edit` as one batch that subscribes no one. Native memory that it reads is not freed before it ends. */
export function asOneWrite(edit: () => void): void {
  writing(() => untracked(() => batch(edit)));
}

/** Makes `slot` hold `wanted`. Returns whether that took a write. */
export function putBack(slot: Slot, wanted: unknown, plan: Plan): boolean {
  const present = slot.read();
  if (looksSame(kindOf, identityOf(present), wanted, slot.type)) return false;
  const node = nodeOf(present);
  if (node !== undefined && canBecome(node, wanted)) {
    const patcher = new Patcher(new BoundMembers(node.root), plan);
    update(present as object, (draft) => patcher.patch(nodeOf(draft)!, wanted));
  } else {
    slot.assign(wanted);
  }
  return true;
}
