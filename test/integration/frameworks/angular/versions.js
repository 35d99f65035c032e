import { mergeConfig } from "vitest/config";
import frameworks from "../vitest.config.js";

/** A project that runs this folder's tests on the packages that are installed as `angular-<major>-core` and so on. */
function projectFor(major) {
  return mergeConfig(frameworks, {
    resolve: { alias: [{ find: /^@angular\//, replacement: `angular-${major}-` }], dedupe: [`angular-${major}-core`] },
    test: {
      name: `angular-${major}`,
      env: { ANGULAR_MAJOR: String(major) },
      include: ["angular/*.test.js"],
      // The packages import each other by their own names, so Vite has to load them, and not Node.
      server: { deps: { inline: [`angular-${major}-`] } },
    },
  });
}

/** The oldest version that the manual promises, and the newest. The project "frameworks" has one between them. */
export const otherAngulars = [19, 22].map(projectFor);
