import { createRequire } from "node:module";

interface Peers {
  "magic-string": typeof import("magic-string");
  "oxc-parser": typeof import("oxc-parser");
  unplugin: typeof import("unplugin");
}

// Not `import()`: CommonJS configuration files and Node's CommonJS loader cannot wait.
const require = createRequire(import.meta.url);
const loaded: Partial<Peers> = {};

/** What the transform needs, wherever it runs. */
export const TRANSFORM_PEERS = ["oxc-parser", "magic-string"] as const;

/** Throws one error that names every peer that `entry` needs and that is not installed. */
export function assertInstalled(entry: string, names: readonly (keyof Peers)[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  throw new Error(`${entry} needs packages that are not installed. Run: npm install --save-dev ${missing.join(" ")}`);
}

/** Loads a peer on first use, so that a program with no marked file never pays for the parser. */
export function peer<Name extends keyof Peers>(name: Name): Peers[Name] {
  return (loaded[name] ??= require(name));
}

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return false;
    throw error;
  }
}
