import { connectLone } from "../objectwrapper/notify/notify.js";
import { unowned } from "../reference/observer.js";
import type { DirtyFlag } from "../reference/root/dirty-flag.js";
import { isThenable } from "../reference/support/guards.js";
import { type Weak, weakly } from "../reference/support/weak.js";
import type { RemoteOptions } from "./options.js";
import type { RemoteRoot } from "./remote-root.js";

/** All that the host's listener can reach. The flag keeps observers alive, but not idle references. */
interface Lifeline {
  readonly flag: DirtyFlag;
  readonly root: Weak<RemoteRoot>;
}

function endNothing(): void {}

function listenerFor(lifeline: Lifeline): () => void {
  return () => lifeline.root.deref()?.invalidate();
}

/** Makes each NOTIFY a reason to read, until `root` is disposed of or collected. */
export async function subscribe(root: RemoteRoot, notify: RemoteOptions["notify"]): Promise<void> {
  const listener = listenerFor({ flag: root.flag, root: weakly(root) });
  const given = unowned(() => (notify === undefined ? endNothing : connectLone(notify)(listener)));
  const subscription = isThenable(given) ? await given : given;
  // With or without NOTIFY, the root hears of every change to the value that it shows.
  root.flag.connect(root, () => (subscription === listener ? undefined : subscription));
}
