import { track } from "../../reference/observer.js";
import { present, proxyOf } from "../../reference/proxy.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { nodeOf } from "../../reference/state.js";
import { isOurProxy } from "../../reference/support/brand.js";
import { type Anything, isFunction, isObject, isPrimitive, type Name } from "../../reference/support/guards.js";
import { Assignment } from "../../reference/values/assignment.js";
import { looksSame, unchanged } from "../../reference/values/compare.js";
import { Copier, withoutProxies } from "../../reference/values/copy.js";
import { partsOf } from "../../reference/values/parts.js";
import { mutate } from "../../reference/write/mutate.js";
import { sliceOf } from "../../sequence/raw.js";
import { noteAdditions } from "../collections/additions.js";
import { END, Loop } from "../kinds/loop.js";
import { mergeWithCallbacks, storeCopy } from "../kinds/method.js";
import { builtInPrototypeOf, tagOf } from "../reflection.js";
import { bareCopy, setContent } from "./content.js";

// Runs the methods that a subclass, or an array that is itself a Proxy, adds or overrides. They need a real `this`.

/** One call of such a method. Its caller holds references, and the method sees the parts of `subject`. */
class OwnCall {
  /** For each object among the parts of `subject`: its key in the reference. */
  private keys: Map<unknown, unknown> | undefined = undefined;

  /** `subject` is the value of `node`, or a deep copy of it. Then `copies` has the copy of each part. */
  constructor(
    private readonly node: ReferenceObject,
    private readonly subject: object,
    private readonly copies?: Map<unknown, unknown>,
  ) {}

  run(name: Name, args: unknown[]): unknown {
    const result: unknown = (this.subject as Anything)[name](...args.map((arg) => this.admit(arg)));
    // A callback has seen the keys as they were before the method's edits.
    this.keys = undefined;
    return result;
  }

  private admit(given: unknown): unknown {
    const own = nodeOf(given);
    if (own?.parent === this.node) return this.inSubject(own.synced());
    if (!isFunction(given) || isOurProxy(given)) return withoutProxies(this.node.root.kindOf, given);
    const show = (value: unknown): unknown => this.showPart(value);
    return function (this: unknown, ...args: unknown[]) {
      return given.apply(this, args.map(show));
    };
  }

  private inSubject(part: unknown): unknown {
    return this.copies?.get(part) ?? part;
  }

  /** Puts references in place of the parts that a method gives: alone, in an array or from an iterator. */
  show(result: unknown): unknown {
    const shown = this.showPart(result);
    if (shown !== result || !isObject(result)) return shown;
    if (Array.isArray(result)) return this.showItems(result);
    return / Iterator$|^Generator$/.test(tagOf(result)) ? this.showSteps(result as Iterable<unknown>) : result;
  }

  private showItems(items: unknown[]): unknown[] {
    const shown = sliceOf(items).map((item) => this.showPart(item));
    return shown.every((item, index) => Object.is(item, items[index])) ? items : shown;
  }

  private showSteps(iterator: Iterable<unknown>): Loop {
    const steps = iterator[Symbol.iterator]();
    this.keys ??= this.findKeys();
    return new Loop(this.node, tagOf(iterator), () => {
      const step = steps.next();
      return step.done ? END : this.show(step.value);
    });
  }

  private showPart(value: unknown): unknown {
    const { node } = this;
    if (value === this.subject) return proxyOf(node);
    if (!isObject(value)) return value;
    this.keys ??= this.findKeys();
    if (!this.keys.has(value)) return value;
    const key = this.keys.get(value);
    return present(node, key, node.kind.getPart(node.synced(), key, node.root));
  }

  private findKeys(): Map<unknown, unknown> {
    const parts = partsOf(this.node.kind, this.node.synced());
    return new Map(parts.map(({ key, part }) => [this.inSubject(part), key]));
  }
}

/** Runs a method on a deep copy, as it may edit the parts too. The copy is written back if the call changed it. */
export function callOnDeepCopy(reference: ReferenceObject, args: unknown[], name: Name): unknown {
  return mutate(reference, (node) => {
    const { root, kind } = node;
    const write = root.beginWrite();
    const original = node.synced();
    const { version } = root;
    const copy = root.copyForEdit(kind, original);
    const copies = copyParts(node, copy);
    // A callback may write through the chain, and must not edit `original` in place.
    if (args.some(isFunction)) root.sealDrafts();
    const call = new OwnCall(node, copy, copies);
    const result = call.run(name, args);
    if (unchanged(root.kindOf, original, copy, node.type)) {
      track(node, "deep");
    } else {
      settleParts(node, copy, copies);
      const isOnlyEdit = root.write === write && root.version === version;
      storeAndFollow(node, isOnlyEdit ? copy : mergeWithCallbacks(node, original, copy), node.value);
    }
    return result === copy ? proxyOf(reference) : call.show(result);
  });
}

/** Gives `copy` parts of its own. Returns the copy of each. */
function copyParts({ root, kind, type, depth }: ReferenceObject, copy: object): Map<unknown, unknown> {
  const copies = new Map<unknown, unknown>();
  const copier = new Copier(root.kindOf, "look", root);
  kind.container?.mapParts(copy, (part, key) => {
    if (!isObject(part)) return part;
    if (!copies.has(part)) copies.set(part, copier.copy(part, type?.part?.(key), root, depth));
    return copies.get(part);
  });
  return copies;
}

/** Puts back the parts that the method left alone, and admits those that it added. `copies` is kept true. */
function settleParts(node: ReferenceObject, copy: object, copies: Map<unknown, unknown>): void {
  const originals = new Map([...copies].map(([original, copied]) => [copied, original]));
  node.kind.container?.mapParts(copy, (part, key) => {
    const type = node.type?.part?.(key);
    if (isPrimitive(part) && type === undefined) return part;
    const original = originals.get(part);
    const isAsItWas = original !== undefined && unchanged(node.root.kindOf, original, part, type);
    const settled = isAsItWas ? original : new Assignment(node, key).admit(part, type);
    copies.set(settled, part);
    return settled;
  });
}

/** Stores `value`, and moves the held elements, which fit `before`, to where they are in it. */
function storeAndFollow(node: ReferenceObject, value: object, before: object): void {
  node.assertWritable();
  node.syncAll();
  storeCopy(node, value);
  follow(node, before);
}

function follow(node: ReferenceObject, before: object): void {
  node.synced();
  noteAdditions(node, before);
  if (node.children !== undefined) node.kind.moving?.follow?.(node, before, node.root.write);
}

/**
 * Runs a method on the host's own object. If that changes, the setter above it is told, unless the object
 * `tellsItsOwner` and the host still has it.
 */
export function callInPlace(reference: ReferenceObject, args: unknown[], name: Name, tellsItsOwner = false): unknown {
  return mutate(reference, (node) => {
    const { root } = node;
    root.beginWrite();
    const subject = node.synced();
    const isLookUp = node.kind.family === "Map" && (name === "get" || name === "has");
    if (isLookUp && !root.isInUpdate()) return lookUpInPlace(node, args, name);
    const before = root.copyForEdit({ ...node.kind, copy: bareCopy }, subject);
    if (root.isInUpdate()) restoreContentIfRefused(root, subject, before);
    const call = new OwnCall(node, subject);
    const result = call.run(name, args);
    const hasEdited = !looksSame(root.kindOf, before, bareCopy(subject), node.type);
    if (hasEdited || mayHaveEditedUnseen(subject, name, args, result)) reportEdit(node, subject, before, tellsItsOwner);
    else track(node, "deep");
    return result === subject ? proxyOf(reference) : call.show(result);
  });
}

/** A look-up must not cost a copy of its Map. If it makes the entry that it misses, the size shows that. */
function lookUpInPlace(node: ReferenceObject, args: unknown[], name: Name): unknown {
  const subject = node.value as Map<unknown, unknown>;
  const { size } = subject;
  const [key] = args;
  const call = new OwnCall(node, subject);
  const result = call.run(name, args);
  if (subject.size === size) track(node, "deep");
  else reportEdit(node, subject, subject, false);
  return node.kind.getPart(subject, key) === result ? present(node, key, result) : call.show(result);
}

/** State may be hidden, so a method of the class's own that gives nothing back is taken to have changed it. */
function mayHaveEditedUnseen(subject: object, name: Name, args: unknown[], result: unknown): boolean {
  if (name in builtInPrototypeOf(subject) || args.some(isFunction)) return false;
  return result === undefined || result === subject;
}

/** A method has edited `subject`, which had the content of `before`. */
function reportEdit(node: ReferenceObject, subject: object, before: object, tellsItsOwner: boolean): void {
  const { root } = node;
  // Only the getter can say whether the host has this very object, or gave a new one that must go to the setter.
  const canAsk = root instanceof HostRoot && !root.isEdited();
  if (canAsk) root.discardValue();
  root.beginWrite();
  const hostHasIt = canAsk && node.synced() === subject;
  const needsNoSetter = hostHasIt && (tellsItsOwner || root.source.set === undefined);
  if (!needsNoSetter) return storeAndFollow(node, subject, before);
  root.recordWrite(node, undefined);
  follow(node, before);
  root.invalidate();
}

/** Lets a failed `update` put back the content of `subject`, which is edited in place. */
export function restoreContentIfRefused(root: ChainRoot, subject: object, before: object): void {
  root.write!.onRefused(() => setContent(subject, before));
}
