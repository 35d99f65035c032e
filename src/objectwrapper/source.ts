import { fail } from "../reference/diagnostics/errors.js";
import { formatPlace } from "../reference/diagnostics/format.js";
import { warnOnce } from "../reference/diagnostics/warnings.js";
import type { Rules, Source } from "../reference/root/chain-root.js";
import type { HostState } from "../reference/state.js";
import { isThenable, type Name } from "../reference/support/guards.js";
import { whyFrozen } from "../valuetype/kinds/undeclared.js";
import { descriptorOf, type Fields, isPlainObject } from "../valuetype/reflection.js";
import type { Anchor } from "./instances/index.js";
import { findConnect } from "./notify/notify.js";
import type { AnyOptions, AnyPropertyOptions } from "./options.js";

/** The wrapper that has a property, as the property sees it. */
export interface Owner extends HostState {
  readonly label: string;
  readonly options: AnyOptions;
  readonly anchor: Anchor | undefined;
  readonly isDisposed: boolean;
  changeHost(source: Source, setter: () => unknown): unknown;
}

/** How to read, write and watch the property `name` of a wrapped host. */
export function sourceOf(owner: Owner, name: Name, rules: Rules, declared: AnyPropertyOptions = {}): Source {
  const { options } = owner;
  const host = owner.host as Fields;
  const place = [owner.label, name] as const;
  const { get, set, notify = options.notify, constant } = declared;
  const descriptor = descriptorOf(host, name);

  const read = (): unknown => {
    owner.anchor?.refresh();
    if (get === undefined) return host[name];
    const value = get(host);
    if (set !== undefined && isThenable(value)) warnOfPromise(source);
    return value;
  };
  const store = (value: unknown): unknown => {
    if (set !== undefined) return set(host, value);
    if (descriptor?.set !== undefined) {
      host[name] = value;
      return undefined;
    }
    const wasStored = Reflect.set(host, name, value);
    return wasStored ? undefined : fail("READ_ONLY", place, "is read-only on its host.");
  };
  // With `get` alone, a write to a new name on the host would never be read back.
  const hostTakesWrites =
    descriptor === undefined ? get === undefined : descriptor.set !== undefined || descriptor.writable;
  const isWritable = !constant && (set !== undefined || hostTakesWrites);

  const isAccessor = descriptor !== undefined && !("value" in descriptor);
  // A codec's `decode` is a getter that the user has declared.
  const access = accessOf(get !== undefined || declared.type?.coding !== undefined, set !== undefined || isAccessor);
  const source: Source = {
    host,
    owner,
    place,
    get: read,
    set: isWritable ? (value) => owner.changeHost(source, () => store(value)) : undefined,
    access,
    // The setter above a shared instance waits for the end of a batch in its stead.
    canWait: () => owner.anchor === undefined,
    isFieldOfSharedInstance: () => access === "field" && owner.anchor !== undefined,
    connect: constant || typeof name === "symbol" ? undefined : findConnect(host, name, notify, place),
    constant,
    expectsInvalidate: notify === false,
    refusals: descriptor?.writable === false && !constant ? refusalsOfField(host) : undefined,
    onWarning: options.onWarning,
    rules,
  };
  return source;
}

function refusalsOfField(host: object): Source["refusals"] {
  return Object.isFrozen(host) && !isPlainObject(host) ? { readOnly: whyFrozen(host) } : undefined;
}

function accessOf(hasDeclaredGetter: boolean, runsCode: boolean): Source["access"] {
  if (hasDeclaredGetter) return "declared";
  return runsCode ? "accessor" : "field";
}

function warnOfPromise(source: Source): void {
  warnOnce(
    source,
    "promise",
    `The getter of ${formatPlace(source.place)} gave a promise, and a nested write to a promise reaches no setter. ` +
      'For a host that answers later, use remote() from "writeback/remote".',
  );
}
