import type { Source } from "../root/chain-root.js";
import { formatPlace } from "./format.js";
import { warnOnce } from "./warnings.js";

/** `source` is being disposed of, and its subscription cannot be ended. */
export function warnOfLeak(source: Source): void {
  warnOnce(
    source,
    "unsubscribe",
    `${formatPlace(source.place)} was disposed of, but its host still has the listener: \`notify\` returned no way to ` +
      "unsubscribe. Return a function that does, or an object with unsubscribe(), dispose() or remove().",
  );
}
