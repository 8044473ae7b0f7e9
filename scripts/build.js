// Bundles the command and the API. Unbundled, loading the dependencies takes several times as long as the work.
import { chmod, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { build, transform } from "esbuild";
import { esbuildAssets, requireBanner } from "./assets.js";
import { buildQuickScript } from "./quick.js";

// seek-bzip calls `new Buffer(size)`, of which Node warns once the code is outside node_modules.
const modernBuffers = {
  name: "modern-buffers",
  setup(bundler) {
    bundler.onLoad({ filter: /seek-bzip.lib.\w+\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll("new Buffer(", "Buffer.alloc("),
    }));
  },
};

const settings = {
  bundle: true,
  // Less text to compile at each start. Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

const { code } = await transform(await readFile("src/cli/commands.ts", "utf8"), { loader: "ts" });
const { commands } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

await rm("dist", { recursive: true, force: true });
const { metafile } = await build({
  ...settings,
  metafile: true,
  entryPoints: { cli: "src/cli/launch.ts", index: "src/index.ts", vitest: "src/vitest.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  format: "esm",
  external: ["vitest"],
  define: { commandNames: JSON.stringify(Object.keys(commands).join(" ")) },
  banner: { js: requireBanner },
  plugins: [esbuildAssets, modernBuffers],
});
await chmod("dist/cli.js", 0o755);
await buildQuickScript(settings);

// The bundle holds other people's code, whose licences must travel with it.
const packageFolder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => packageFolder.exec(path) ?? []));
const notices = [...folders].sort().map(async (folder) => {
  const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
  const file = (await readdir(folder)).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? await readFile(`${folder}/${file}`, "utf8") : ""}`;
});
await writeFile("dist/THIRD-PARTY-LICENSES.txt", (await Promise.all(notices)).join(`\n${"-".repeat(80)}\n`));
