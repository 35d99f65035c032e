import { defineConfig } from "vitest/config";

// Tests import the package by its public names, and get it as it is built: the build renames internal properties.

const qt = "test/hosts/qt/**/*.test.js";
const browser = "test/hosts/browser/**/*.test.js";

export default defineConfig({
  test: {
    execArgv: ["--expose-gc"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: "node", include: ["test/**/*.test.js"], exclude: [qt, browser] } },
      { extends: true, test: { name: "qt", include: [qt] } },
      { extends: true, test: { name: "browser", include: [browser] } },
    ],
  },
});
