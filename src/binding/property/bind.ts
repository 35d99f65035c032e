import { type Wrapper, wrapperOf } from "../../objectwrapper/wrapper.js";
import { assertFunction, fail, failNeedsWrapper, failTakes } from "../../reference/diagnostics/errors.js";
import { formatValue } from "../../reference/diagnostics/format.js";
import { isAsyncFunction } from "../../reference/diagnostics/function-forms.js";
import { withUsage } from "../../reference/diagnostics/usage.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { identityOf, nodeOf } from "../../reference/state.js";
import type { Name } from "../../reference/support/guards.js";
import { assignPart } from "../../reference/values/assignment.js";
import { mutate } from "../../reference/write/mutate.js";
import { writing } from "../../reference/write/writing.js";
import { failUnknownField, fieldsOf } from "../../valuetype/types/struct.js";
import { type Disposer, disposer } from "../disposer.js";
import { liveTarget } from "../tracking/original.js";
import { startTracking } from "../tracking/tracking.js";
import { cellOf } from "../tracking/watcher.js";
import { bindCell } from "./cell-root.js";
import { Property } from "./property.js";
import { type Destination, Writer } from "./writer.js";

const BIND = /* @__PURE__ */ withUsage("bind()", 'bind(target, "name", () => value)');

/** Admits a name that is known only at run time, unless the target says what type any name has. */
type Unchecked<T, Member> = string extends Member
  ? T extends ReadonlyMap<unknown, unknown>
    ? never
    : string extends keyof T
      ? never
      : unknown
  : never;

/**
 * Binds a property of a wrapper, or one member of a value, to a function. Writing to it ends the binding.
 *
 * @example
 * bind(label, "text", () => `${list.items.length} items`);
 * bind(label.font, "pixelSize", () => 12 * zoom.value);
 */
export function bind<Key, Value>(target: Map<Key, Value>, key: Key, binding: () => NoInfer<Value>): Disposer;
// With more than three overloads, a compile error shows only the last one, which keeps it short.
export function bind<Item>(target: Item[], index: number, binding: () => NoInfer<Item>): Disposer;
export function bind<T extends object, Member extends string>(
  target: T,
  name: Member & Unchecked<T, Member>,
  binding: () => unknown,
): Disposer;
export function bind<T extends object, Member extends keyof T>(
  target: T,
  name: Member,
  binding: () => NoInfer<T[Member]>,
): Disposer;
export function bind(target: object, name: unknown, binding: () => unknown): Disposer {
  if (target instanceof Property) {
    failTakes([BIND], "a wrapper or a reference", target, " For a Property, call its setBinding(fn).");
  }
  assertFunction(binding, BIND);
  if (isAsyncFunction(binding)) warnOfAsyncBinding(name);
  startTracking();
  const wrapper = wrapperOf(target);
  if (wrapper !== undefined) return bindProperty(wrapper, knownName(wrapper, name), binding);
  const node = nodeOf(liveTarget(target)) ?? failNeedsWrapper(BIND, "a wrapper or a reference", target);
  return bindMember(node, name, binding);
}

function warnOfAsyncBinding(name: unknown): void {
  console.warn(
    `bind() was given an async function for ${formatValue(name)}, so it writes a promise. ` +
      "Put the awaited result in a Property, and bind to that.",
  );
}

function toName(name: unknown): Name {
  return typeof name === "symbol" ? name : String(name);
}

/**
 * Throws unless the wrapper has a property `name`, or may get one.
 * @internal
 */
export function knownName(wrapper: Wrapper, name: unknown): Name {
  const key = toName(name);
  if (wrapper.has(key) || wrapper.options.strict === false) return key;
  const path = String(key).split(".");
  if (path.length === 1 || !wrapper.has(path[0]!)) wrapper.failUnknown(key);
  const call = `bind(target.${path.slice(0, -1).join(".")}, "${path.at(-1)}", fn)`;
  fail("UNKNOWN_PROPERTY", [wrapper.label, key], `is a path, not a property. To bind a member, call ${call}.`);
}

/** @internal */
export function bindProperty(wrapper: Wrapper, name: Name, binding: () => unknown): Disposer {
  const root = wrapper.root(name);
  root.assertWritable(root);
  const cell = cellOf(root);
  if (cell === undefined) return startWriter({ root, write: (value) => wrapper.set(name, value) }, binding);
  const bindCount = writing(() => {
    bindCell(cell, root, binding);
    return cell.bindCount;
  });
  return disposer(() => {
    if (cell.bindCount === bindCount) writing(() => cell.freeze());
  });
}

function bindMember(node: ReferenceObject, name: unknown, binding: () => unknown): Disposer {
  const { root, kind, type } = node;
  if (!(root instanceof HostRoot)) {
    fail(
      "STALE_REFERENCE",
      node.place(),
      "is a detached copy, so a binding on it would change nothing. Bind through its owner.",
    );
  }
  const isEntry = kind.family === "Map";
  const trapKey = toName(name);
  const key = isEntry ? identityOf(name) : (kind.view?.keyOf?.(trapKey) ?? trapKey);
  if (fieldsOf(type)?.has(key as string) === false) failUnknownField(node.place(key), type!);
  mutate(node, () => node.beginWrite(key));
  const assign = (value: unknown): void =>
    isEntry ? assignPart(node, key, value) : node.kind.set(node, trapKey, value);
  return startWriter({ root, node, key, write: (value) => mutate(node, () => assign(value)) }, binding);
}

function startWriter(destination: Destination, binding: () => unknown): Disposer {
  const writer = new Writer(destination, binding);
  try {
    writer.start();
  } catch (error) {
    // The caller gets no disposer, so nothing may be left running.
    writer.stop();
    throw error;
  }
  return disposer(() => writer.stop());
}
