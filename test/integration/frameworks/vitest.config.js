import { svelte } from "@sveltejs/vite-plugin-svelte";
import vue from "@vitejs/plugin-vue";
import solid from "vite-plugin-solid";
import { mergeConfig } from "vitest/config";
import { shared } from "../../config.js";
import { compileOnRequest } from "./react/compiler.js";

export default mergeConfig(shared, {
  root: import.meta.dirname,
  plugins: [vue(), svelte({ configFile: false }), solid({ include: "**/solid/*.jsx", hot: false }), compileOnRequest],
  // Solid and Svelte give Node their server builds, in which nothing is reactive.
  resolve: { conditions: ["browser", "development"] },
  oxc: { decorator: { legacy: true }, jsx: { runtime: "automatic" } },
  test: { name: "frameworks", environment: "happy-dom" },
});
