import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { isThenable } from "../reference/support/guards.js";
import type { Type } from "../reference/type.js";
import { looksSame, unchanged } from "../reference/values/compare.js";
import { Copier } from "../reference/values/copy.js";
import { convertedCopy } from "../valuetype/types/conversion.js";
import type { RemoteOptions } from "./options.js";
import { kindOf } from "./rules.js";

/** The user's `get`, `set` and `update`. Values are copied both ways, so a host may keep or edit them. */
export class RemoteHost {
  readonly type: Type | undefined;
  /** The value while the host has nothing. */
  private readonly fallback: unknown;

  constructor(private readonly options: RemoteOptions) {
    const { type, default: given } = options;
    this.type = type;
    this.fallback = given === undefined ? type?.create() : convertedCopy(given, type, ["remote()", "default"]);
  }

  isWritable(): boolean {
    return this.options.set !== undefined || this.options.update !== undefined;
  }

  async read(): Promise<unknown> {
    return this.receive(await this.options.get());
  }

  /** Stores what `change` makes of the host's value. The last call of `change` is the one that counts. */
  async write(change: (theirs: unknown) => unknown): Promise<void> {
    if (this.options.update !== undefined) return this.update(change);
    const theirs = await this.read();
    const value = change(theirs);
    if (!unchanged(kindOf, theirs, value, this.type)) await this.options.set!(this.copy(value));
  }

  private async update(change: (theirs: unknown) => unknown): Promise<void> {
    let wasCalled = false;
    await this.options.update!((current) => {
      if (isThenable(current)) failTakes(["change()"], "the stored value", current, " Await the promise first.");
      const value = change(this.receive(current));
      wasCalled = true;
      return this.copy(value);
    });
    if (wasCalled) return;
    fail(
      "TYPE_MISMATCH",
      ["remote()", "update"],
      "ended before it had called `change`, so the edits were not stored. Return a promise that waits for the host.",
    );
  }

  holdsSame(a: unknown, b: unknown): boolean {
    return looksSame(kindOf, a, b, this.type);
  }

  private receive(given: unknown): unknown {
    return this.copy(given ?? this.fallback ?? given);
  }

  private copy(value: unknown): unknown {
    return new Copier(kindOf, "give").copy(value, this.type);
  }
}
