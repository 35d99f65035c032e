import { transformAsync } from "@babel/core";
import reactCompiler from "babel-plugin-react-compiler";

/** A Vite plugin that puts a file through React Compiler, if its import ends in `?compiled`. */
export const compileOnRequest = {
  name: "react-compiler",
  enforce: "pre",
  transform(source, id) {
    if (!id.endsWith(".jsx?compiled")) return null;
    return transformAsync(source, {
      filename: id,
      configFile: false,
      sourceMaps: true,
      parserOpts: { plugins: ["jsx"] },
      // By default the compiler skips a component that it cannot compile, and the test would prove nothing.
      plugins: [[reactCompiler, { panicThreshold: "all_errors" }]],
    });
  },
};
