import { dataNames } from "../../objectwrapper/data-names.js";
import type { Wrapper } from "../../objectwrapper/wrapper.js";
import { failTakes } from "../../reference/diagnostics/errors.js";
import { usageOf } from "../../reference/diagnostics/usage.js";
import { identityOf } from "../../reference/state.js";
import { isObject } from "../../reference/support/guards.js";
import { deliverWaiting } from "../../reference/write/batch.js";
import { currentBatch } from "../../reference/write/waiting.js";
import { type Fields, isPlainObject } from "../../valuetype/reflection.js";
import { bindable } from "../property/bindable.js";
import type { Plan } from "./patcher.js";
import { failToFit, type Instruction, type Rehearsal } from "./rehearsal.js";
import { putBack, slotAt } from "./slots.js";
import type { Survey } from "./survey.js";

/** What the properties of a wrapper are to hold. It is all gathered and checked before `write` touches the host. */
export class WantedProperties {
  private readonly known: Set<unknown>;
  private readonly values = new Map<string, unknown>();
  private readonly removed = new Set<string>();
  /** Whether names can be added through the wrapper. */
  private readonly isOpen: boolean;

  constructor(private readonly wrapper: Wrapper) {
    this.isOpen = wrapper.options.strict === false;
    // A name that was added in this batch may not have reached the host yet.
    if (this.isOpen) deliverWaiting(wrapper.host);
    this.known = new Set(dataNames(wrapper));
  }

  /** Takes every value from `saved`. An open wrapper also loses the names that it has gained since. */
  takeAll(saved: unknown, survey: Survey): void {
    const { wrapper } = this;
    if (!isObject(saved) || !isPlainObject(saved)) {
      const hint = typeof saved === "string" ? " If that is JSON, parse it first." : usageOf("restore()");
      failTakes([wrapper.label], "the plain object that snapshot() or detach() made of it", saved, hint);
    }
    for (const [name, value] of Object.entries(saved)) {
      this.assertProperty(name);
      if (this.isDerived(name)) continue;
      const { type, place } = slotAt(wrapper, name);
      survey.add(value, type, place);
      this.want(name, value);
    }
    if (!this.isOpen) return;
    for (const name of [...this.known, ...this.values.keys()] as string[]) {
      if (!Object.hasOwn(saved, name) && this.isRemovable(name)) this.remove(name);
    }
  }

  apply(change: Instruction, rehearsal: Rehearsal): void {
    const { op, path } = change;
    if (path.length === 0) {
      if (op === "remove") failToFit([this.wrapper.label], "is the target itself, which cannot be removed.");
      return this.takeAll(change.value, rehearsal.survey);
    }
    const [name] = path;
    this.assertProperty(name);
    if (!this.values.has(name) && this.isDerived(name)) return;
    const slot = slotAt(this.wrapper, name);
    const isThere = this.values.has(name) || (this.known.has(name) && !this.removed.has(name));
    const isWhole = path.length === 1;
    if (!isThere && !(isWhole && op === "add")) failToFit(slot.place, "is not there.");
    if (isWhole && op === "remove") {
      if (!this.isRemovable(name)) failToFit(slot.place, "is a property that cannot be removed.");
      return this.remove(name);
    }
    const value = isWhole || this.values.has(name) ? this.values.get(name) : identityOf(slot.read());
    this.want(name, rehearsal.apply({ ...slot, value }, change, 1));
  }

  /** Call it within a batch. */
  write(plan: Plan): void {
    const { errors } = currentBatch()!;
    const earlierErrors = errors.length;
    for (const name of this.removed) this.wrapper.reset(name);
    const names = [...this.values.keys()];
    const wereWritten = names.map((name) => this.writeOne(name, plan));
    const lastWritten = wereWritten.lastIndexOf(true);
    const wasRefused = errors.length > earlierErrors;
    if (lastWritten <= 0 || wasRefused) return;
    // A setter may depend on a later property, as a value does on its maximum, or may change an earlier one.
    for (const name of names.slice(0, lastWritten)) this.writeOne(name, plan);
  }

  /** Returns whether there was anything to write. */
  private writeOne(name: string, plan: Plan): boolean {
    const { wrapper } = this;
    const value = this.values.get(name);
    if (wrapper.has(name)) return putBack(slotAt(wrapper, name), value, plan);
    wrapper.set(name, value);
    return true;
  }

  private want(name: string, value: unknown): void {
    this.removed.delete(name);
    this.values.set(name, value);
  }

  private remove(name: string): void {
    this.values.delete(name);
    this.removed.add(name);
  }

  /** Throws unless `name` is a property, or may become one. What the host inherits, such as a method, is neither. */
  private assertProperty(name: unknown): asserts name is string {
    const mayBeAdded = this.isOpen && typeof name === "string" && name !== "__proto__" && !this.wrapper.has(name);
    if (!this.known.has(name) && !mayBeAdded) this.wrapper.failUnknown(name as string);
  }

  /** Whether a property gets its value from elsewhere: it is read-only, computed, or bound. */
  private isDerived(name: string): boolean {
    if (!this.known.has(name)) return false;
    const root = this.wrapper.root(name);
    if (root.source.set === undefined) return true;
    // A write that is waiting in a batch is about to end the binding.
    return !root.isEdited() && bindable(this.wrapper.proxy as Fields, name).hasBinding;
  }

  private isRemovable(name: string): boolean {
    if (!this.known.has(name)) return true;
    const own = Object.getOwnPropertyDescriptor(this.wrapper.host, name);
    return own?.configurable === true && this.wrapper.declared(name) === undefined;
  }
}
