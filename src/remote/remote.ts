import { assertNotify } from "../objectwrapper/notify/notify.js";
import { warnOfSecondCopy } from "../objectwrapper/second-copy.js";
import { fail, failTakes } from "../reference/diagnostics/errors.js";
import { formatPlace, formatValue } from "../reference/diagnostics/format.js";
import { withUsage } from "../reference/diagnostics/usage.js";
import { proxyOf } from "../reference/proxy.js";
import { nodeOf } from "../reference/state.js";
import { isObject } from "../reference/support/guards.js";
import { assertFunctions, assertOptions } from "../valuetype/types/options.js";
import { RemoteHost } from "./host.js";
import type { RemoteOptions, RemoteValue } from "./options.js";
import { RemoteRoot } from "./remote-root.js";
import { subscribe } from "./subscription.js";
import { warnIfUsedUnawaited } from "./unawaited.js";

const REMOTE = /* @__PURE__ */ withUsage(
  "remote()",
  "await remote({ get: async () => value, set: async (next) => … })",
);
const SETTLED = /* @__PURE__ */ withUsage("settled()", "settled(await remote({ get, set }))");

/**
 * A reference to a value whose host answers later. Reads and writes are synchronous, and edits are merged into what the
 * host has when they reach it.
 *
 * @example
 * const settings = await remote({ get: () => store.get("settings"), set: (value) => store.set("settings", value) });
 * settings.font.bold = true;
 */
export function remote<Got = unknown, Default = unknown, Typed = unknown, Form = unknown>(
  options: RemoteOptions<Got, Default, Typed, Form>,
): Promise<RemoteValue<Got, Default, Typed>>;
export function remote(options: RemoteOptions): Promise<object> {
  return warnIfUsedUnawaited(open(options));
}

async function open(options: RemoteOptions): Promise<object> {
  assertOptions(options, ["default", "type", "notify"], REMOTE, ["get", "set", "update", "onError"]);
  assertFunctions(options, ["get"], REMOTE, true);
  assertNotify(options.notify, REMOTE);
  warnOfSecondCopy();
  const root = new RemoteRoot(new RemoteHost(options), options.onError);
  // Subscribing comes first, so that no change can slip in after the read.
  await subscribe(root, options.notify);
  try {
    await root.link.open();
    root.loadForRead();
    return proxyOf(root.topReference() ?? failNoValue(root.value));
  } catch (error) {
    root.dispose();
    throw error;
  }
}

function failNoValue(value: unknown): never {
  const problem = `got ${formatValue(value)} from its getter, which is not a value with parts.`;
  fail("TYPE_MISMATCH", [REMOTE], `${problem} ${remedyFor(value)}`);
}

function remedyFor(value: unknown): string {
  if (value === undefined || value === null) return "Give a `default` for a host that has nothing yet.";
  if (isObject(value)) return "Declare its class with defineValueType().";
  return "Let `get` parse it or put it in an object, and `set` do the reverse.";
}

/**
 * Waits until the host has every edit made so far to the remote that `ref` belongs to. Rejects if one is refused.
 *
 * @example
 * settings.font.bold = true;
 * await settled(settings);
 */
export async function settled(ref: object): Promise<void> {
  const root = nodeOf(ref)?.root.hostRoot();
  if (root !== undefined && !(root instanceof RemoteRoot)) {
    fail(
      "TYPE_MISMATCH",
      [SETTLED],
      `takes a reference that came from remote(). Writes to ${formatPlace(root.place())} need no waiting.`,
    );
  }
  if (root === undefined) failTakes([SETTLED], "a reference that came from remote()", ref);
  // Edits that wait in a batch have not reached the link yet.
  if (root.isEdited()) root.link.request();
  await root.link.settled();
}
