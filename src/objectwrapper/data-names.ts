import { signalOf } from "./notify/notify.js";

/** What `dataNames` needs of a wrapper. */
interface Named {
  readonly host: object;
  names(): string[];
  declared(name: string): object | undefined;
}

/** The fields in which Node's EventEmitter keeps its listeners. */
const EMITTER_FIELDS = ["_events", "_eventsCount", "_maxListeners"];

/** The properties of a wrapper that hold its data, as opposed to its means of notifying. */
export function dataNames(wrapper: Named): string[] {
  const isChangeSignal = (name: string): boolean =>
    name.endsWith("Changed") && signalOf(wrapper.host, name) !== undefined;
  return wrapper
    .names()
    .filter((name) => wrapper.declared(name) || !(EMITTER_FIELDS.includes(name) || isChangeSignal(name)));
}
