// Bundles the command and the API. Unbundled, loading the dependencies takes several times as long as the work.
import { chmod, rm } from "node:fs/promises";
import { build } from "esbuild";
import { esbuildAssets, requireBanner } from "./assets.js";

await rm("dist", { recursive: true, force: true });
await build({
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", vitest: "src/vitest.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
  external: ["vitest"],
  banner: { js: requireBanner },
  plugins: [esbuildAssets],
  logLevel: "warning",
});
await chmod("dist/cli.js", 0o755);
