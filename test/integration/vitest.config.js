import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { mergeConfig } from "vitest/config";
import { shared } from "../config.js";
import { otherAngulars } from "./frameworks/angular/versions.js";

const root = import.meta.dirname;

/** A folder that needs plugins or other conditions has a vitest.config.js of its own, which starts from `shared`. */
const configured = readdirSync(root).filter((folder) => existsSync(join(root, folder, "vitest.config.js")));

const others = mergeConfig(shared, {
  test: {
    name: "integration",
    include: ["**/*.test.{js,ts}"],
    exclude: ["**/node_modules/**", ...configured.map((folder) => `${folder}/**`)],
  },
});

export default {
  root,
  test: {
    globalSetup: "./install-build.js",
    projects: [others, ...configured.map((folder) => `${folder}/vitest.config.js`), ...otherAngulars],
  },
};
