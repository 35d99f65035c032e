// The ways in which a build may lower and minify a class. Each takes a script, and gives one.

import babel from "@babel/core";
import presetEnv from "@babel/preset-env";
import { transformSync } from "esbuild";
import { minify_sync as terser } from "terser";
import ts from "typescript-5.9";

const esbuild = (options) => (code) => transformSync(code, options).code;

const tsc = (target) => (code) => ts.transpileModule(code, { compilerOptions: { target } }).outputText;

function presetOfBabel(options) {
  const settings = { presets: [[presetEnv, options]], sourceType: "script", configFile: false, babelrc: false };
  return (code) => babel.transformSync(code, settings).code;
}

const lowerers = {
  "no compiler": (code) => code,
  esbuild: esbuild({ target: "es2020" }),
  tsc: tsc("es2017"),
  "Babel for ES2020": presetOfBabel({ targets: "chrome 80", include: ["transform-class-properties"] }),
  "Babel for ES5": presetOfBabel({ targets: "ie 11" }),
  "Babel, loose": presetOfBabel({ targets: "ie 11", loose: true }),
};

/** Within a function, the helpers of a compiler are renamed and inlined as they are in a bundle. */
const enclosed = (code) => `(function () {\n${code}\n})();`;

const minifiers = {
  "no minifier": (code) => code,
  esbuild: (code) => esbuild({ minify: true })(enclosed(code)),
  terser: (code) => terser(enclosed(code)).code,
};

/** Pairs of a name and a function that builds `source`, runs it, and gives the class that it calls `name`. */
export const builds = Object.entries(lowerers).flatMap(([lowerer, lower]) =>
  Object.entries(minifiers).map(([minifier, minify]) => [
    `${lowerer}, then ${minifier}`,
    (source, name) =>
      new Function("built", `${minify(lower(`${source}\nbuilt.class = ${name};`))}\nreturn built.class;`)({}),
  ]),
);
