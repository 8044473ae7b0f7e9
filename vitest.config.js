import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { viteAssets } from "./scripts/assets.js";

export default defineConfig({
  plugins: [viteAssets],
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    env: { VCGEN_CACHE: resolve("node_modules/.cache/vcgen") },
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
    // Nothing in the source has global state, so test files can share loaded modules.
    isolate: false,
  },
});
