import { alike, assertion, missing } from "./difference.js";
import type { Check, Fault } from "./finding.js";
import type { Subject } from "./subject.js";

const MESSAGES = {
  "notify-missed": "The value changed, and NOTIFY was not sent. A wrapper would go on showing the old value.",
  "notify-late": "NOTIFY was sent only after the change had returned. Until then a wrapper shows the old value.",
  "notify-early": "NOTIFY was sent before the change. A listener that reads the value leaves the old one cached.",
};

/** A change must be announced after it is made, and before its call returns. `wait` tells late from never. */
export function checkNotify({ look, source, notification }: Subject, wait: number): Check {
  return async (trial, move) => {
    const { host } = trial;
    const before = look(host);
    const heard: unknown[] = [];
    const stop = notification!.listen(host, () => void heard.push(look(host)));
    const fault = (kind: keyof typeof MESSAGES, variable: string, listener: string, test: string): Fault => {
      const listening = [`let ${variable};`, `${notification!.source(`() => { ${listener}; }`)};`];
      return { kind, message: MESSAGES[kind], lines: [...trial.lines.toSpliced(-1, 0, ...listening), test] };
    };
    try {
      trial.make(move);
      const after = look(host);
      if (alike(before, after)) return undefined;
      if (heard.length > 0) {
        const old = missing(after, heard.at(-1), source);
        return old && fault("notify-early", "seen", `seen = ${old.at}`, assertion({ ...old, at: "seen" }));
      }
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
      const kind = heard.length > 0 ? "notify-late" : "notify-missed";
      return fault(kind, "notified = false", "notified = true", 'assert.ok(notified, "no NOTIFY so far");');
    } finally {
      stop();
    }
  };
}
