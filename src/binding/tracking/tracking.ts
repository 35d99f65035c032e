import { type Aspect, type Observer, observer, type Reading, setObserver } from "../../reference/observer.js";
import type { ReferenceObject } from "../../reference/reference-object.js";
import type { ChainRoot } from "../../reference/root/chain-root.js";
import { HostRoot } from "../../reference/root/host-root.js";
import { TakenRoot } from "../../reference/root/taken-root.js";
import { engines, isEngineTracking, unownedByEngines } from "../graph/engine.js";
import { current, DIRTY, link, PENDING, pull, running, withoutReader } from "../graph/graph.js";
import { compareNow, settle } from "../graph/scheduler.js";
import type { Dependency } from "./dependency.js";
import { originalOf } from "./original.js";
import { ReferencesRead } from "./references-read.js";
import { warnIfSilent } from "./silence.js";
import { WatchedHost } from "./watched-host.js";
import { cellOf, ChainWatcher } from "./watcher.js";

// Turns each read through a reference into a dependency of whoever is reading: this graph, outside engines, or both.

/** For each chain that user code is writing to: the binding that is writing, or else the engines. */
const mutedFor = new Map<ChainRoot, object>();

function whoIsRunning(): object {
  return running() ?? engines;
}

function isTracking(): boolean {
  return current.reader !== undefined || engines.some(isEngineTracking);
}

function isIdle(): boolean {
  return running() === undefined && (engines.length === 0 || !engines.some(isEngineTracking));
}

function used(node: ReferenceObject): void {
  const binding = running();
  if (binding?.isBinding()) ReferencesRead.of(binding).noteUsed(node);
}

function seen(root: ChainRoot, node: ReferenceObject | undefined, reading: Reading, key?: unknown): void {
  if (node !== undefined) used(node);
  if (!isTracking()) return;
  const isMuted = mutedFor.size > 0 && mutedFor.get(root) === whoIsRunning();
  if (isMuted || hasNothingToTell(root)) return;
  if (root instanceof TakenRoot) seeOriginal(node!, reading, key);
  if (reading === "parts") return dependOnElements(node!);
  const { reference } = depend(root, node, reading, key);
  const { reader } = current;
  const isHandedToBinding = reference !== undefined && reader !== undefined && reader.isBinding();
  if (isHandedToBinding) ReferencesRead.of(reader).noteHanded(reference);
  // `new Date(ref)` takes the time from inside a date, where no trap sees it. So a reader that gets one depends on it.
  if (reference?.kind.standIn !== undefined) seen(root, reference, "deep");
  for (const engine of engines) engine.afterRead?.(root, node, reading, key);
}

function hasNothingToTell(root: ChainRoot): boolean {
  if (!(root instanceof HostRoot)) return false;
  // A read of a running cell has just met a loop, and the cell has given the reader what to depend on.
  return root.disposed || root.source.constant === true || cellOf(root)?.isRunning() === true;
}

/** Whoever reads a copy wants to run again when the original changes. */
function seeOriginal(copy: ReferenceObject, reading: Reading, key: unknown): void {
  const original = withoutReader(() => originalOf(copy));
  if (original !== undefined) seen(original.root, original, reading, key);
}

function dependOnElements(list: ReferenceObject): void {
  depend(list.root, list, "part", "length");
  for (const index of (list.value as unknown[]).keys()) depend(list.root, list, "part", index);
}

function depend(root: ChainRoot, node: ReferenceObject | undefined, aspect: Aspect, key: unknown): Dependency {
  const { reader } = current;
  const getterThrew = node === undefined && aspect === "has";
  if (reader !== undefined && !getterThrew) compareNow();
  const dependency = findUpToDate(root, node, aspect, key);
  if (reader !== undefined) {
    const cell = cellOf(root);
    // Depending on the cell keeps a binding lazy and free of glitches: it is pulled when its readers are checked.
    if (dependency.deps === undefined) cell?.addReader(dependency);
    link(dependency, reader);
    if (cell === undefined && root instanceof HostRoot && reader.isBinding()) warnIfSilent(root);
  }
  for (const engine of engines) {
    if (!isEngineTracking(engine)) continue;
    ChainWatcher.of(root).startFeed();
    dependency.atomFor(engine).read();
  }
  return dependency;
}

function findUpToDate(root: ChainRoot, node: ReferenceObject | undefined, aspect: Aspect, key: unknown): Dependency {
  const dependency = ChainWatcher.of(root).find(node, aspect, key);
  if ((dependency.flags & (DIRTY | PENDING)) === 0) return dependency;
  pull(dependency);
  return ChainWatcher.of(root).find(node, aspect, key);
}

function muted<T>(root: ChainRoot, fn: () => T): T {
  const outer = mutedFor.get(root);
  mutedFor.set(root, whoIsRunning());
  try {
    return fn();
  } finally {
    if (outer === undefined) mutedFor.delete(root);
    else mutedFor.set(root, outer);
  }
}

function untracked<T>(fn: () => T): T {
  const isSeenByNoOne = current.reader === undefined && engines.length === 0;
  return isSeenByNoOne ? fn() : withoutReader(fn);
}

const tracker: Observer = {
  isTracking,
  isIdle,
  seen,
  used,
  untracked,
  unowned: (fn) => unownedByEngines(() => untracked(fn)),
  muted,
  hostCodeRan: (host, written) => WatchedHost.suspectOthers(host, written),
  settle,
};

/** Programs that never bind or observe never pay for tracking. */
export function startTracking(): void {
  if (observer === undefined) setObserver(tracker);
}
