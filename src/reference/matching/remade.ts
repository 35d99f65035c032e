import { isInstanceKind, type Kind, type KindOf, snapshotOf } from "../kind.js";
import type { MergeOptions } from "../merge/options.js";
import { isFunction, isPrimitive } from "../support/guards.js";
import { getOrCreate } from "../support/tables.js";
import type { Type } from "../type.js";
import { looksSame } from "../values/compare.js";
import { objectsIn, partsOf } from "../values/parts.js";
import { Recognizer } from "./fingerprint.js";

// A getter that copies also makes anew what is equal only to itself: patterns, buffers, functions, and handles that
// show nothing. The merge must not take each of those for something that the host has removed and replaced.

/** Its `kindOf` also gives a kind to each such object, so that two of one class and content compare as equal. */
export class RemadeObjects {
  /** The classes of the objects that both values have. The getter shares those, so their identity counts. */
  private sharedClasses: Set<string> | undefined = undefined;
  private readonly showsNothingByClass = new Map<unknown, boolean>();

  constructor(
    private readonly base: unknown,
    private readonly theirs: unknown,
    private readonly options: Pick<MergeOptions, "kindOf" | "type" | "owner">,
  ) {}

  readonly kindOf: KindOf = (value, type) => {
    if (isPrimitive(value)) return undefined;
    const kind = this.options.kindOf(value, type);
    const isInstance = kind !== undefined && isInstanceKind(kind);
    if (kind !== undefined && !isInstance) return kind;
    if (this.isOfSharedClass(value as object)) return kind;
    const content = contentOf(value as object);
    if (isInstance && content === undefined && !this.showsNothing(kind, value as object)) return kind;
    const hidesContent = content === undefined || isBlob(value as object);
    return { ...(hidesContent ? ALIKE : EQUAL), family: `${classOf(value as object)} ${content}` };
  };

  readonly recognizer: Recognizer = new Recognizer(this.kindOf);

  /** Whether two values that look like `value` may differ all the same, as two files of one size may. */
  hidesContent(value: unknown, type: Type | undefined): boolean {
    return [...objectsIn(this.kindOf, value, type).values()].some((kind) => kind?.compare === ALIKE.compare);
  }

  private isOfSharedClass(object: object): boolean {
    this.sharedClasses ??= this.findSharedClasses();
    return this.sharedClasses.has(classOf(object));
  }

  private findSharedClasses(): Set<string> {
    const theirs = new Set(this.leavesOf(this.theirs));
    return new Set(
      this.leavesOf(this.base)
        .filter((leaf) => theirs.has(leaf))
        .map(classOf),
    );
  }

  /** The objects and functions that the containers in `value` hold. */
  private leavesOf(value: unknown): object[] {
    const objects = [...objectsIn(this.options.kindOf, value, this.options.type)];
    const entries = objects.flatMap(([object, kind]) => (kind === undefined ? [] : partsOf(kind, object)));
    return entries.flatMap(({ key, part }) => [key, part]).filter((leaf): leaf is object => !isPrimitive(leaf));
  }

  /** Whether `instance` cannot be compared even with a copy of itself. */
  private showsNothing(kind: Kind, instance: object): boolean {
    const { kindOf, owner } = this.options;
    if (owner === undefined) return false;
    const isLikeItsCopy = (): boolean => looksSame(kindOf, instance, snapshotOf(kind, instance, owner));
    return getOrCreate(this.showsNothingByClass, Object.getPrototypeOf(instance), () => !isLikeItsCopy());
  }
}

/** A leaf that passes for any other of its family. The merge asks nothing else of it. */
const ALIKE = { keyedBy: "key", compare: () => true, keys: () => [] } as unknown as Kind;

/** Such a leaf of which all the content is known. */
const EQUAL = { keyedBy: "key", compare: haveSameBytes, keys: () => [] } as unknown as Kind;

/** Functions with one text count as a class. */
function classOf(object: object): string {
  return isFunction(object)
    ? Function.prototype.toString.call(object)
    : String(Object.getPrototypeOf(object)?.constructor?.name);
}

/** What can be said of `object` in a short text, if its class is a known one. */
function contentOf(object: object): string | undefined {
  if (isFunction(object)) return "";
  if (object instanceof RegExp || object instanceof Error) return String(object);
  if (classOf(object) === "URL") return (object as URL).href;
  if (isBlob(object)) return `${object.size} ${object.type} ${object.name}`;
  return bytesOf(object)?.length.toString();
}

/** By its tag, because not every JavaScript engine has the class. */
function isBlob(object: object): object is Blob & { readonly name?: string } {
  return /^\[object (Blob|File)]$/.test(Object.prototype.toString.call(object));
}

function bytesOf(object: object): Uint8Array | undefined {
  if (object instanceof ArrayBuffer) return new Uint8Array(object);
  return object instanceof DataView ? new Uint8Array(object.buffer, object.byteOffset, object.byteLength) : undefined;
}

function haveSameBytes(a: object, b: object): boolean {
  const others = bytesOf(b);
  return bytesOf(a)?.every((byte, index) => byte === others?.[index]) ?? true;
}
