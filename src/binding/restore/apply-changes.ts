import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import { failTakes } from "../../reference/diagnostics/errors.js";
import { withUsage } from "../../reference/diagnostics/usage.js";
import { identityOf } from "../../reference/state.js";
import { isObject } from "../../reference/support/guards.js";
import { withoutProxies } from "../../reference/values/copy.js";
import { kindOf } from "../../valuetype/kind-of.js";
import { type Instruction, Rehearsal } from "./rehearsal.js";
import { asOneWrite, putBack, type Slot, slotOf } from "./slots.js";
import { WantedProperties } from "./wanted-properties.js";

const APPLY_CHANGES = /* @__PURE__ */ withUsage(
  "applyChanges()",
  'applyChanges(target, [{ op: "replace", path: ["font", "bold"], value }])',
);

/**
 * Makes the changes that `subscribe` reported, as one batch, or none of them if a path does not fit.
 * They may come from outside: no path reaches a prototype.
 *
 * @example
 * subscribe(chart.series, (changes) => applyChanges(mirror.series, changes));
 */
export function applyChanges(target: object, changes: readonly Instruction[]): void {
  const plain = withoutProxies(kindOf, changes);
  assertChanges(plain);
  const wrapper = wrapperOf(target);
  asOneWrite(() => {
    if (wrapper === undefined) applyToSlot(slotOf(target, APPLY_CHANGES), plain);
    else applyToProperties(wrapper, plain);
  });
}

function assertChanges(changes: unknown): asserts changes is Instruction[] {
  if (!Array.isArray(changes)) failTakes([APPLY_CHANGES], "a list of changes", changes);
  for (const [index, change] of changes.entries()) {
    const which = `change ${index}`;
    if (!isObject(change)) failTakes([APPLY_CHANGES], `{ op, path, value } as ${which}`, change);
    const { op, path } = change as Instruction;
    const isOp = op === "add" || op === "remove" || op === "replace";
    if (!isOp) failTakes([APPLY_CHANGES], `"add", "remove" or "replace" as the op of ${which}`, op);
    if (!Array.isArray(path)) failTakes([APPLY_CHANGES], `a list of keys as the path of ${which}`, path);
  }
}

function applyToSlot(slot: Slot, changes: Instruction[]): void {
  const rehearsal = new Rehearsal();
  let value = identityOf(slot.read());
  for (const change of changes) value = rehearsal.apply({ ...slot, value }, change, 0);
  if (changes.length > 0) putBack(slot, value, rehearsal.finish());
}

function applyToProperties(wrapper: Wrapper, changes: Instruction[]): void {
  const rehearsal = new Rehearsal();
  const wanted = new WantedProperties(wrapper);
  for (const change of changes) wanted.apply(change, rehearsal);
  wanted.write(rehearsal.finish());
}
