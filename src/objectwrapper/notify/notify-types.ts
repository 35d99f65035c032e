/** Subscribes `changed` to one property of `host`, and returns a function or a handle that unsubscribes. */
export type Notify<Host> = (changed: () => void, host: Host, name: string) => unknown;

/** Whatever the option `notify` of a host may be. */
export type NotifyOption<Host> = string | false | Notifier | Notify<Host>;

/** A `Signal`, any other object with `connect` and `disconnect`, or a `Property`. */
export type Notifier =
  | { connect(listener: () => void): unknown; disconnect(listener: () => void): unknown }
  | { onValueChanged(listener: () => void): unknown; readonly hasBinding: boolean };
