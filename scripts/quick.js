// Builds `dist/quick.cjs`, the command as one script that can only generate, and saves what V8 compiles while it runs.
// src/cli/launch.ts says why.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, buildSync } from "esbuild";
import { esbuildAssets } from "./assets.js";

const leftOut = {
  name: "left out",
  setup(bundler) {
    bundler.onResolve({ filter: /\.ts$/ }, ({ kind, path }) =>
      kind === "dynamic-import" && !/\/(generate|suggest)\.ts$/.test(path) ? { path, external: true } : undefined,
    );
  },
};

export async function buildQuickScript(settings) {
  const { outputFiles } = await build({
    ...settings,
    entryPoints: ["src/cli/main.ts"],
    write: false,
    format: "cjs",
    legalComments: "none",
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '(function (require, bundleUrl) { "use strict";' },
    footer: { js: "})" },
    plugins: [leftOut, esbuildAssets],
  });
  // It is read as Latin-1, which is the quickest. Only regular expressions still hold a character beyond ASCII.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync("dist/quick.cjs", outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  const loader = buildSync({ entryPoints: ["src/cli/quick-script.ts"], write: false }).outputFiles[0].text;
  const training = `${loader}
    import { createRequire } from "node:module";
    import { pathToFileURL } from "node:url";
    const entry = pathToFileURL("dist/cli.js").href;
    const script = quickScript(createRequire(entry), entry);
    const calls = JSON.parse(process.argv[1]);
    const next = () => {
      if (calls.length === 0) return script.save();
      process.argv = ["node", "vcgen", ...calls.shift()];
      script.run();
      setImmediate(() => process.once("beforeExit", next));
    };
    next();`;
  const folder = mkdtempSync(join(tmpdir(), "vcgen-build-"));
  // The second call reads the file of the first back.
  const call = ["programs/sbgp.sl", "-o", join(folder, "sbgp.v")];
  // If it fails, the command is only slower, and its own tests say why.
  spawnSync(process.execPath, ["--input-type=module", "-e", training, JSON.stringify([call, call])], {
    stdio: "inherit",
  });
  rmSync(folder, { recursive: true, force: true });
}
