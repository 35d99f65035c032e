import { createRequire } from "node:module";

type FastCheck = typeof import("fast-check");

let loaded: FastCheck | undefined;

/** Loads the peer on first use: `classify` and `compareSemantics` do without it, and a static import could not explain itself. */
export function fastCheck(): FastCheck {
  try {
    return (loaded ??= createRequire(import.meta.url)("fast-check") as FastCheck);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw cause;
    throw new Error("writeback/testing needs a package that is not installed. Run: npm install --save-dev fast-check", {
      cause,
    });
  }
}
