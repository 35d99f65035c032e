import { afterAll, beforeAll, test, vi } from "vitest";
import { program } from "./programs.js";
import { forEachHost, state } from "./setup.js";
import { Trial } from "./trial.js";

// A batch that has two errors logs the second.
beforeAll(() => vi.spyOn(console, "error").mockImplementation(() => {}));
afterAll(() => vi.restoreAllMocks());

forEachHost(
  "The model",
  (kind, holds) => {
    test.each(["reference", "statement", "copy"])("random programs do what the model does under %j", (semantics) => {
      holds(state, program, (initial, commands) => new Trial(kind, semantics, initial).run(commands));
    });
  },
  35,
);
