import { defineConfig } from "vite";

export default defineConfig({
  cacheDir: "../.cache/playground/vite",
  build: { outDir: "../.cache/playground/dist", emptyOutDir: true },
  server: { host: "127.0.0.1" },
});
