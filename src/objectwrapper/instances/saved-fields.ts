import { isInstanceKind, type KindOf } from "../../reference/kind.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { isObject, type Name } from "../../reference/support/guards.js";
import { looksSame } from "../../reference/values/compare.js";
import { Copier } from "../../reference/values/copy.js";
import { hasOnlyPlainFields } from "../../valuetype/appearance/plainness.js";
import { type Fields, getProperty } from "../../valuetype/reflection.js";

interface SavedField {
  readonly owner: Fields;
  readonly name: Name;
  /** What the field held, and a copy that shows whether that has been edited since. */
  readonly value: unknown;
  readonly copy: unknown;
}

/** Fields of plain instances, as they were at one moment. */
export class SavedFields {
  private readonly fields: SavedField[] = [];
  /** Cloning an instance may allocate native memory, so each stands for itself. */
  private readonly containerKindOf: KindOf = (value) => {
    const kind = this.root.kindOf(value);
    return kind !== undefined && isInstanceKind(kind) ? undefined : kind;
  };

  constructor(private readonly root: ChainRoot) {}

  /** Saves each field of `instance`, and of the plain instances that it leads to. */
  saveAll(instance: object): this {
    const owners = new Set([instance]);
    const kindOf: KindOf = (part) => {
      const kind = this.containerKindOf(part);
      const isInstance = kind === undefined && this.root.kindOf(part) !== undefined;
      if (isInstance && hasOnlyPlainFields(part as object)) owners.add(part as object);
      return kind;
    };
    const copier = new Copier(kindOf, "look");
    for (const owner of owners) {
      for (const name of Object.keys(owner)) this.save(owner, name, copier);
    }
    return this;
  }

  /** Saves the one field `name`. What its value has in common with `previous` is no part of an edit, and is not copied. */
  saveField(instance: object, name: Name, previous: unknown): this {
    const edited = this.objectsNotIn(getProperty(instance, name), previous);
    const kindOf: KindOf = (part) => (edited.has(part) ? this.containerKindOf(part) : undefined);
    this.save(instance, name, new Copier(kindOf, "look"));
    return this;
  }

  private save(owner: object, name: Name, copier: Copier): void {
    const { value, writable } = Object.getOwnPropertyDescriptor(owner, name) ?? {};
    if (writable)
      this.fields.push({ owner: owner as Fields, name, value, copy: copier.copy(value, undefined, this.root) });
  }

  /** The objects in `value` that `previous` does not have in the same place, each with what it does have there. */
  private objectsNotIn(value: unknown, previous: unknown): Map<unknown, unknown> {
    const found = new Map([[value, previous]]);
    for (const [object, before] of found) {
      const kind = this.containerKindOf(object);
      if (kind?.container === undefined) continue;
      const isComparable = this.containerKindOf(before) === kind;
      for (const key of kind.keys(object as object)) {
        const part = kind.getPart(object as object, key);
        const old = isComparable ? kind.getPart(before as object, key) : undefined;
        if (isObject(part) && part !== old && !found.has(part)) found.set(part, old);
      }
    }
    return found;
  }

  /** Whether each field shows what it did, if only in a new container. */
  areIntact(): boolean {
    return this.fields.every(({ owner, name, copy }) => looksSame(this.containerKindOf, owner[name], copy));
  }

  /** Puts back the fields that have changed. Returns whether there were any. */
  restore(): boolean {
    let hasChanged = false;
    for (const { owner, name, value, copy } of this.fields) {
      const isIntact = looksSame(this.containerKindOf, value, copy);
      if (isIntact && Object.is(owner[name], value)) continue;
      owner[name] = isIntact ? value : copy;
      hasChanged = true;
    }
    return hasChanged;
  }
}
