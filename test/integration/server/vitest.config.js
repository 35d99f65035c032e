import { svelte } from "@sveltejs/vite-plugin-svelte";
import { mergeConfig } from "vitest/config";
import { shared } from "../../config.js";

// Unlike the project "frameworks", this one gets the builds that the frameworks have for a server.
export default mergeConfig(shared, {
  root: import.meta.dirname,
  plugins: [svelte({ configFile: false })],
  test: { name: "server" },
});
