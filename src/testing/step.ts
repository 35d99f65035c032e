import { detach } from "../objectwrapper/values.js";
import { isReference } from "../reference/diagnostics/describe.js";
import { isObject } from "../reference/support/guards.js";
import { picture } from "./picture.js";
import { type Fields, partAt } from "./plain.js";
import { memberSource, toSource } from "./source.js";

/** One assignment, delete or method call, on the value that it is made to. */
export interface Operation {
  readonly action: "assign" | "delete" | "call";
  /** The field or index that is assigned or deleted, or the name of the method. */
  readonly key: string | number;
  /** The value that is assigned, or the arguments. */
  readonly args: readonly unknown[];
}

/**
 * An edit that has been fitted to a value. It does the same to plain data and to a reference.
 *
 * @example
 * step.run(label.font);
 * step.source("label.font"); // "label.font.bold = true"
 */
export interface Step extends Operation {
  /** The keys that lead to the value that is edited. In a Set, the key is the member's position. */
  readonly path: readonly unknown[];
  /** Makes the edit, with fresh copies of `args`, and returns what a method returned. */
  run(target: unknown): unknown;
  /** The edit as JavaScript, with `target` as the expression for the whole value. */
  source(target: string): string;
}

function callMethod(owner: Fields, name: string | number, args: unknown[]): unknown {
  const result: unknown = Reflect.apply(owner[name] as () => unknown, owner, args);
  const repeatsElements = name === "fill" || name === "copyWithin";
  if (repeatsElements && Array.isArray(owner) && !isReference(owner)) separateElements(owner);
  return result;
}

/** A reference stores a copy at each index. In a plain list the next edit would change every repeat of an object. */
function separateElements(list: unknown[]): void {
  const seen = new Set<unknown>();
  list.forEach((element, index) => {
    if (isObject(element) && seen.has(element)) list[index] = detach(element);
    seen.add(element);
  });
}

/** `address` gives the expression for the edited value from that for the whole. */
export function createStep(path: readonly unknown[], address: (target: string) => string, operation: Operation): Step {
  const { action, key, args } = operation;
  return {
    path,
    ...operation,
    run(target) {
      const owner = path.reduce(partAt, target) as Fields;
      const fresh = args.map((arg) => picture(arg));
      if (action === "call") return callMethod(owner, key, fresh);
      if (action === "assign") owner[key] = fresh[0];
      else delete owner[key];
      return undefined;
    },
    source(target) {
      const member = address(target) + memberSource(key);
      if (action === "call") return `${member}(${args.map(toSource).join(", ")})`;
      return action === "assign" ? `${member} = ${toSource(args[0])}` : `delete ${member}`;
    },
  };
}
