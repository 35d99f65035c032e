import type { Source } from "../root/chain-root.js";
import { getOrCreate } from "../support/tables.js";

const warned = /* @__PURE__ */ new WeakMap<Source, Set<string>>();

/** Tells the user of something that may lose data. Each property warns of each `topic` once. */
export function warnOnce(source: Source, topic: string, message: string): void {
  const topics = getOrCreate(warned, source, () => new Set());
  if (topics.has(topic)) return;
  topics.add(topic);
  (source.onWarning ?? console.warn)(message);
}
