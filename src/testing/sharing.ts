import { isObject } from "../reference/support/guards.js";
import { hasOnlyPlainFields } from "../valuetype/appearance/plainness.js";
import { declaredKindOf, isDeclaredHost } from "../valuetype/classes/declared.js";
import { isSameInstance, webIdlFieldOf } from "../valuetype/native/handles.js";
import { className, isWritable } from "../valuetype/reflection.js";
import { type Fields, formOf, partsOf } from "./plain.js";

/** How a getter shares an instance: as the host's own, as one object that it refills, or as a handle to memory. */
export type Sharing = "shared instance" | "scratch object" | "view";

/** How the getter `read` shares the instance that it has just given as `first` and `second`, if it does. */
export function sharingOf(first: unknown, second: unknown, read: () => unknown): Sharing | undefined {
  if (formOf(first) !== "instance" || !isSameInstance(first, second)) return undefined;
  if (first !== second) return "view";
  return isRefilled(first as object, read) ? "scratch object" : "shared instance";
}

interface NumberField {
  readonly owner: Fields;
  readonly key: string;
  readonly number: number;
}

/** Enough to reach the elements of a matrix, or the corners of a box. */
const MAX_NESTING = 2;

/** Whether a field of `owner` can be assigned without any code of the host hearing of it. */
function isQuiet(owner: object, key: string): boolean {
  if (webIdlFieldOf(owner) !== undefined) return isWritable(owner, key);
  const isPassive = formOf(owner) !== "instance" || hasOnlyPlainFields(owner);
  return isPassive && Object.getOwnPropertyDescriptor(owner, key)?.writable === true;
}

function quietNumbersIn(owner: object, nesting = 0): NumberField[] {
  return partsOf(owner).flatMap(([name, part]) => {
    const key = String(name);
    if (!isQuiet(owner, key)) return [];
    if (Number.isFinite(part)) return [{ owner: owner as Fields, key, number: part as number }];
    return isObject(part) && nesting < MAX_NESTING ? quietNumbersIn(part, nesting + 1) : [];
  });
}

/** Marks the numbers of `instance` for the length of one read, and sees whether the getter overwrites any. */
function isRefilled(instance: object, read: () => unknown): boolean {
  const fields = quietNumbersIn(instance);
  if (fields.length === 0) return false;
  for (const { owner, key, number } of fields) owner[key] = number === 1 ? 0 : 1;
  try {
    read();
    return fields.some(({ owner, key, number }) => owner[key] === number);
  } catch {
    // Only a getter that uses the instance as its own data can mind the marks.
    return false;
  } finally {
    for (const { owner, key, number } of fields) owner[key] = number;
  }
}

/** What to declare for a property whose getter shares `instance`. With `hasPair`, it has `get` and `set`. */
export function adviceOn(sharing: Sharing, instance: object, hasPair: boolean): string {
  const name = className(instance);
  if (declaredKindOf(instance) !== undefined) {
    return `Nothing more to declare: the setter gets an edited copy of the ${name}.`;
  }
  if (isDeclaredHost(instance)) return `The ${name} is declared a host, so its edits do not reach this setter.`;
  const copyInstead = `declare ${name} with defineValueType()`;
  if (hasPair) {
    return `The ${name} is edited where it is, and then given to \`set\`. To have a copy edited, ${copyInstead}.`;
  }
  if (sharing === "view") {
    return `An edit reaches the host's memory, but not its setter. To have that run, declare \`get\` and \`set\`, or ${copyInstead} and a \`clone\` that copies the memory.`;
  }
  if (sharing === "scratch object") {
    return `Each read refills the one ${name}. Declare \`get\` and \`set\` for the property, or ${copyInstead}.`;
  }
  return hasOnlyPlainFields(instance)
    ? `The ${name} is edited where it is, and the setter gets that same one. If the setter compares by identity, ${copyInstead}.`
    : `The ${name} is a host of its own, so its edits do not reach this setter. If they must, declare \`get\` and \`set\`, or ${copyInstead}.`;
}
