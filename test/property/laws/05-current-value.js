import { test } from "vitest";
import { batch, wrap } from "writeback";
import { clone, valueAt } from "../data.js";
import { assertSame, edited, open, refused, somePlace } from "../session.js";
import { edit, number, state } from "../setup.js";
import { forEachHost } from "./each-host.js";

const changers = {
  "the host": ({ probe }, sibling) => probe.change((box) => (box.value.d = clone(sibling))),
  "the same wrapper": ({ w }, sibling) => (w.value.d = sibling),
  "another wrapper": ({ probe }, sibling) => (wrap(probe.host, {}).value.d = sibling),
};

forEachHost(
  "Law 5",
  (kind, holds) => {
    test.each(Object.keys(changers))("an old reference keeps a change that %s made to a sibling", (changer) => {
      holds(state, number, state, edit, (initial, where, sibling, change) => {
        const session = open(kind, initial);
        const { path, reference } = somePlace(session, where);
        changers[changer](session, sibling);
        const current = { ...initial, d: sibling };
        const step = change.fit(valueAt(current, path));
        session.probe.given = current;
        refused(() => step.run(reference));
        assertSame(session.probe.given, edited(current, step, path));
      });
    });

    // Without NOTIFY, a batch does not see what the host does after the property was read.
    if (kind.notifies) {
      test("a batch keeps a change that the host made to a sibling meanwhile", () => {
        holds(state, state, edit, (initial, sibling, change) => {
          const session = open(kind, initial);
          const step = change.fit(initial.a);
          const wanted = { ...edited(initial, step, ["a"]), d: sibling };
          session.probe.given = wanted;
          refused(() =>
            batch(() => {
              step.run(session.w.value.a);
              changers["the host"](session, sibling);
            }),
          );
          assertSame(session.probe.given, wanted);
        });
      });
    }
  },
  10,
);
