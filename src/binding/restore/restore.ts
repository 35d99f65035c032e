import { detach } from "../../objectwrapper/values.js";
import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import { failTakes } from "../../reference/diagnostics/errors.js";
import { withUsage } from "../../reference/diagnostics/usage.js";
import { withoutProxies } from "../../reference/values/copy.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { Property } from "../property/property.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { asOneWrite, putBack, type Slot, slotOf } from "./slots.js";
import { Survey } from "./survey.js";
import { WantedProperties } from "./wanted-properties.js";

const RESTORE = /* @__PURE__ */ withUsage("restore()", "restore(target, saved)");

/**
 * Makes a wrapper, a reference or a `Property` equal to an earlier `snapshot` or `detach`, as one batch. It writes only
 * what differs, and skips what is computed or read-only. Held elements stay attached, by key or else by position.
 *
 * @example
 * const saved = snapshot(form);
 * form.tasks.push({ title: "New" });
 * restore(form, saved); // Cancel
 */
export function restore<T extends object>(target: T, saved: NoInfer<Snapshot<T>>): void;
export function restore(target: object, saved: unknown): void {
  // A Property may hold anything, so only the number of arguments tells undefined from nothing.
  const isMissing = arguments.length < 2;
  const isUnawaited = saved instanceof Promise && !(target instanceof Property);
  if (isMissing || isUnawaited) {
    failTakes([RESTORE], "what snapshot() or detach() made as its second argument", saved);
  }
  const wrapper = wrapperOf(target);
  const isOtherWrapper = wrapper !== undefined && wrapperOf(saved) !== undefined;
  const wanted = isOtherWrapper ? detach(saved) : withoutProxies(kindOf, saved);
  asOneWrite(() => {
    if (wrapper === undefined) restoreSlot(slotOf(target, RESTORE), wanted);
    else restoreProperties(wrapper, wanted);
  });
}

function restoreSlot(slot: Slot, saved: unknown): void {
  const survey = new Survey();
  survey.add(saved, slot.type, slot.place);
  putBack(slot, saved, survey);
}

function restoreProperties(wrapper: Wrapper, saved: unknown): void {
  const survey = new Survey();
  const wanted = new WantedProperties(wrapper);
  wanted.takeAll(saved, survey);
  wanted.write(survey);
}
