import type { Connect } from "../../reference/root/subscription.js";
import { getOrCreate } from "../../reference/support/tables.js";
import { writing } from "../../reference/write/writing.js";

type Listener = () => void;

/** One event of one emitter, or one signal. */
interface Channel {
  add(listener: Listener): void;
  remove(listener: Listener): void;
  /** Whether the listener is still there, as far as can be told. A user may have removed all listeners. */
  has(listener: Listener): boolean;
}

/** The one listener on a channel. Every property that it concerns has heard before any observer runs. */
class SharedListener {
  readonly members = new Set<Listener>();

  readonly listener = (): void => {
    writing(() => {
      for (const changed of this.members) changed();
    });
  };
}

const sharedListeners = /* @__PURE__ */ new WeakMap<object, Map<unknown, SharedListener>>();

function sharedListenerOf(emitter: object, event: unknown): SharedListener {
  const byEvent = getOrCreate(sharedListeners, emitter, () => new Map());
  return getOrCreate(byEvent, event, () => new SharedListener());
}

/** Subscribes to `channel`, which is `event` of `emitter`, through the listener that all its subscribers share. */
export function connectShared(emitter: object, event: unknown, channel: Channel): Connect {
  return (changed) => {
    const { members, listener } = sharedListenerOf(emitter, event);
    if (members.size === 0 || !channel.has(listener)) channel.add(listener);
    members.add(changed);
    return () => {
      members.delete(changed);
      if (members.size === 0) channel.remove(listener);
    };
  };
}
