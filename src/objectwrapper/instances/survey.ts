import { untracked } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot, Source } from "../../reference/root/chain-root.js";
import type { GetterRoot } from "../../reference/root/getter-root.js";
import { RemovedRoot } from "../../reference/root/removed-root.js";
import { TakenRoot } from "../../reference/root/taken-root.js";
import { isObject } from "../../reference/support/guards.js";
import { objectsIn } from "../../reference/values/parts.js";
import { everCopied } from "../../valuetype/appearance/copied-classes.js";
import { mayHideState } from "../../valuetype/appearance/plainness.js";
import { InstanceSet, isSameInstance } from "../../valuetype/native/handles.js";
import { recordOfProperty } from "./records.js";

// Whether a getter makes an instance anew at each read, or shares it. Only a second read can tell.

/** What is known of the undeclared instances that one property gives. */
export class Survey {
  readonly shared = new WeakSet<object>();
  private readonly fresh = new WeakSet<object>();
  /** The last whole value that was a fresh instance. Adding each to a WeakSet would cost more than its write. */
  private freshWhole: object | undefined = undefined;
  /** By prototype, the classes of which the getter has been seen to make new instances. */
  readonly copiedClasses = new Set<unknown>();
  /** Some of those may hide state. */
  hasHiddenState = false;
  /** The second read, and the value of `loads` that it belongs to. */
  private again: { readonly loads: number; readonly value: unknown } | undefined = undefined;

  /** Sorts the instances that the getter gave last. It costs one more read for each that was used. */
  update(root: GetterRoot): void {
    if (this.again?.loads === root.loads) return;
    this.again = { loads: root.loads, value: untracked(() => root.callGetter()) };
    const { lastRead } = root;
    // The commonest value is one instance of a class that is known to be copied, as on the benchmark's Rapier.
    if (isObject(lastRead) && this.copiesClassOf(lastRead)) {
      if (isSameInstance(lastRead, this.again.value)) this.shared.add(lastRead);
      else this.freshWhole = lastRead;
      return;
    }
    const second = instancesIn(root, this.again.value);
    const repeated = new InstanceSet(second);
    const unrepeated: object[] = [];
    for (const instance of instancesIn(root, lastRead)) {
      if (repeated.has(instance)) this.shared.add(instance);
      else unrepeated.push(instance);
    }
    if (!unrepeated.every((instance) => this.copiesClassOf(instance))) this.findCopiedClasses(root, second);
    for (const instance of unrepeated) {
      if (this.copiesClassOf(instance)) this.fresh.add(instance);
    }
  }

  /** The host may have replaced a shared instance between two reads, so a class counts as copied only after a third. */
  private findCopiedClasses(root: GetterRoot, second: object[]): void {
    const value = untracked(() => root.callGetter());
    const third = new InstanceSet(instancesIn(root, value));
    for (const instance of second) {
      if (!third.has(instance)) this.noteCopied(instance);
    }
  }

  private noteCopied(instance: object): void {
    if (this.copiesClassOf(instance)) return;
    this.copiedClasses.add(Object.getPrototypeOf(instance));
    this.hasHiddenState ||= mayHideState(instance);
    everCopied.add(Object.getPrototypeOf(instance));
  }

  isFresh(instance: object): boolean {
    return instance === this.freshWhole || this.fresh.has(instance);
  }

  copiesClassOf(instance: object): boolean {
    return this.copiedClasses.has(Object.getPrototypeOf(instance));
  }

  /** Sorts an instance that lies inside another, where `update` does not look, by what the second read has there. */
  updatePart(root: GetterRoot, instance: object, parent: ReferenceObject, key: unknown): void {
    // A ledger may have freed the second read by now.
    const whole = root.ledger === undefined ? this.again!.value : untracked(() => root.callGetter());
    const counterpart = partAt(root, whole, parent, key);
    if (isSameInstance(counterpart, instance)) {
      this.shared.add(instance);
    } else if (isObject(counterpart) && Object.getPrototypeOf(counterpart) === Object.getPrototypeOf(instance)) {
      this.noteCopied(instance);
      this.fresh.add(instance);
    }
  }
}

function instancesIn(root: ChainRoot, value: unknown): object[] {
  const objects = [...objectsIn(root.kindOf, value, root.type)];
  return objects.filter(([, kind]) => kind?.mayBeHost !== undefined).map(([object]) => object);
}

/** What `value`, a whole value of `root`, has at the place of `key` of `parent`. */
function partAt(root: ChainRoot, value: unknown, parent: ReferenceObject, key: unknown): unknown {
  const container = valueAt(root, value, parent);
  return root.kindOf(container, parent.type) === parent.kind
    ? parent.kind.getPart(container as object, key, root)
    : undefined;
}

function valueAt(root: ChainRoot, value: unknown, node: ReferenceObject): unknown {
  if (node.parent !== undefined) return partAt(root, value, node.parent, node.key);
  if (node.root instanceof TakenRoot) return valueAt(root, value, node.root.origin);
  return node.root instanceof RemovedRoot ? partAt(root, value, node.root.origin, node.root.index) : value;
}

function isWithinInstance(parent: ReferenceObject | undefined): parent is ReferenceObject {
  return parent !== undefined && (parent.kind.container === undefined || isWithinInstance(parent.parent));
}

/**
 * Whether the getter behind `chain` made `instance` for us alone, or shares it. It is "unknown" if the getter did not
 * give it at all, as when the user has just assigned it. `parent` and `key` say where it was found, if that is known.
 */
export function originOf(
  instance: object,
  chain: ChainRoot,
  parent?: ReferenceObject,
  key?: unknown,
): "fresh" | "shared" | "unknown" {
  const root = chain.hostRoot() as GetterRoot;
  const record = recordOfProperty(root.source);
  record.survey ??= new Survey();
  const { survey } = record;
  if (survey.shared.has(instance)) return "shared";
  // Our own storage copies nothing.
  if (root.ownStorage !== undefined) return "shared";
  if (chain === root || !survey.isFresh(instance)) survey.update(root);
  const isSorted = (): boolean => survey.shared.has(instance) || survey.isFresh(instance);
  if (!isSorted() && isWithinInstance(parent)) survey.updatePart(root, instance, parent, key);
  if (survey.shared.has(instance)) return "shared";
  return survey.isFresh(instance) ? "fresh" : "unknown";
}

export function getterCopiesClassOf(instance: object, source: Source): boolean {
  return recordOfProperty(source).survey?.copiesClassOf(instance) ?? false;
}

/** Whether the getter of `source` makes instances that have to be edited in place, with state that cannot be seen. */
export function givesHiddenState(source: Source): boolean {
  return recordOfProperty(source).survey?.hasHiddenState ?? false;
}
