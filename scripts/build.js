// Bundles the command and the API. Unbundled, loading the dependencies takes several times as long as the work.
import { chmod, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { esbuildAssets, requireBanner } from "./assets.js";

// seek-bzip calls `new Buffer(size)`, of which Node warns once the code is outside node_modules.
const modernBuffers = {
  name: "modern-buffers",
  setup(bundler) {
    bundler.onLoad({ filter: /seek-bzip.lib.\w+\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll("new Buffer(", "Buffer.alloc("),
    }));
  },
};

await rm("dist", { recursive: true, force: true });
const { metafile } = await build({
  metafile: true,
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", vitest: "src/vitest.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  // Less text to compile at each start. Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  platform: "node",
  format: "esm",
  target: "node20",
  external: ["vitest"],
  banner: { js: requireBanner },
  plugins: [esbuildAssets, modernBuffers],
  logLevel: "warning",
});
await chmod("dist/cli.js", 0o755);

// The bundle holds other people's code, whose licences must travel with it.
const packageFolder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => packageFolder.exec(path) ?? []));
const notices = [...folders].sort().map(async (folder) => {
  const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
  const file = (await readdir(folder)).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? await readFile(`${folder}/${file}`, "utf8") : ""}`;
});
await writeFile("dist/THIRD-PARTY-LICENSES.txt", (await Promise.all(notices)).join(`\n${"-".repeat(80)}\n`));
