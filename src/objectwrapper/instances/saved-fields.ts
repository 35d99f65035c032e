import { isInstanceKind, type KindOf } from "../../reference/kind.js";
import { isObject } from "../../reference/support/guards.js";
import { unchanged } from "../../reference/values/compare.js";
import { Copier } from "../../reference/values/copy.js";
import { Allowance } from "../../valuetype/classes/allowance.js";
import { hasOnlyPlainFields } from "../../valuetype/classes/plainness.js";
import type { Fields } from "../../valuetype/reflection.js";

/** A scratch object may have parts, as a box has corners. Instances further away belong to something else. */
const MAX_NESTING = 2;

interface SavedField {
  readonly owner: Fields;
  readonly name: string;
  /** What the field held, and a copy that shows whether that has been edited since. */
  readonly value: unknown;
  readonly copy: unknown;
}

/** The fields of a plain instance, and of the plain instances in them, as they were at one moment. */
export class SavedFields {
  private readonly fields: SavedField[] = [];
  private readonly containerKindOf: KindOf = (value) => {
    const kind = this.kindOf(value);
    return kind !== undefined && isInstanceKind(kind) ? undefined : kind;
  };

  constructor(
    private readonly kindOf: KindOf,
    instance: object,
    /** If "bounded", a large container stands for itself, and an edit inside it is not seen. */
    private readonly extent: "whole" | "bounded",
  ) {
    this.save(instance as Fields, 0);
  }

  private save(owner: Fields, nesting: number): void {
    for (const name of Object.keys(owner)) {
      const { value, writable } = Object.getOwnPropertyDescriptor(owner, name)!;
      const isInstance = isObject(value) && this.kindOf(value) !== this.containerKindOf(value);
      if (writable) this.fields.push({ owner, name, value, copy: this.copyOf(value) });
      if (isInstance && nesting < MAX_NESTING && hasOnlyPlainFields(value)) this.save(value as Fields, nesting + 1);
    }
  }

  /** Cloning an instance may allocate native memory, so each stands for itself. */
  private copyOf(value: unknown): unknown {
    if (!isObject(value)) return value;
    const allowance = this.extent === "bounded" ? new Allowance() : undefined;
    const kindOf: KindOf = (part) => {
      const kind = this.containerKindOf(part);
      return kind === undefined || allowance?.admits(part as object) === false ? undefined : kind;
    };
    return new Copier(kindOf, "look").copy(value);
  }

  /** Whether each field shows what it did, if only in a new container. */
  areIntact(): boolean {
    return this.fields.every(({ owner, name, copy }) => unchanged(this.containerKindOf, owner[name], copy));
  }

  /** Puts back the fields that have changed. Returns whether there were any. */
  restore(): boolean {
    let hasChanged = false;
    for (const { owner, name, value, copy } of this.fields) {
      const isIntact = unchanged(this.containerKindOf, value, copy);
      if (isIntact && Object.is(owner[name], value)) continue;
      owner[name] = isIntact ? value : copy;
      hasChanged = true;
    }
    return hasChanged;
  }
}
