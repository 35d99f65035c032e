import { declaredKindOf } from "../valuetype/classes/declared.js";
import { className, descriptorOf } from "../valuetype/reflection.js";
import { type Fields, formOf, partsOf } from "./plain.js";

// Some getters give a copy that knows its owner, and calls the owner's setter when it is edited. paper.js does so.

/** Whether an edit to `copy`, which a getter of `host` has just made, calls that host. The host is not touched. */
export function callsOwner(copy: object, host: object): boolean {
  if (formOf(copy) !== "instance") return false;
  const fields = copy as Fields;
  const links = Object.keys(copy).filter((key) => descriptorOf(copy, key)!.value === host);
  const accessor = partsOf(copy).find(([key, part]) => Number.isFinite(part) && descriptorOf(copy, key as string)?.set);
  if (links.length === 0 || accessor === undefined) return false;
  const [key, number] = accessor as [string, number];
  let wasCalled = false;
  const note = (): boolean => (wasCalled = true);
  const standIn = new Proxy({}, { get: () => note, set: note });
  if (!links.every((link) => Reflect.set(copy, link, standIn))) return false;
  try {
    fields[key] = number === 1 ? 0 : 1;
    fields[key] = number;
  } catch {
    // The stand-in is no real owner, and the copy is not used again.
  }
  return wasCalled;
}

export function adviceOnLinkedCopy(copy: object): string {
  const name = className(copy);
  if (declaredKindOf(copy) !== undefined) return `Nothing more to declare: a wrapper edits a clone of the ${name}.`;
  return `The ${name} calls this setter by itself, so through a wrapper one edit is applied twice. Declare ${name} with defineValueType(), and a \`clone\` that has no owner.`;
}
