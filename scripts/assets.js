// Turns the project's non-TypeScript imports into modules, the same way for the bundle and for the tests.
// src/assets.d.ts gives their types.
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";
import Handlebars from "handlebars";

const asset = /\.(hbs|v|css)$|\.ts\?(bundle|script)$/;

export const requireBanner = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url.startsWith("file:") ? import.meta.url : process.execPath);`;

async function bundled(entry, form) {
  const target =
    form === "script"
      ? { platform: "browser", format: "iife" }
      : { platform: "node", format: "esm", target: "node20", banner: { js: requireBanner } };
  const options = { entryPoints: [entry], bundle: true, write: false, minify: true, plugins: [esbuildAssets] };
  return (await build({ ...options, ...target })).outputFiles[0].text;
}

async function moduleFor(id) {
  const [path, form] = id.split("?");
  if (form) return `export default ${JSON.stringify(await bundled(path, form))};`;
  const text = await readFile(path, "utf8");
  if (!path.endsWith(".hbs")) return `export default ${JSON.stringify(text)};`;
  // HTML escaping would mangle Coq's `->` and `=`.
  const compiled = Handlebars.precompile(text, { noEscape: !path.endsWith(".html.hbs"), strict: true });
  return `import Handlebars from "handlebars/runtime.js"; export default Handlebars.template(${compiled});`;
}

export const esbuildAssets = {
  name: "assets",
  setup(bundler) {
    bundler.onResolve({ filter: asset }, ({ path, resolveDir }) => {
      const [file, form] = resolve(resolveDir, path).split("?");
      return { path: file, suffix: form ? `?${form}` : "" };
    });
    bundler.onLoad({ filter: /\.(hbs|v|css|ts)$/ }, async ({ path, suffix }) =>
      asset.test(path + suffix) ? { contents: await moduleFor(path + suffix), resolveDir: dirname(path) } : undefined,
    );
  },
};

// The suffix keeps Vite's own loaders away from these files.
const marker = ".asset.js";

export const viteAssets = {
  name: "assets",
  enforce: "pre",
  resolveId: (id, importer) =>
    importer && id.startsWith(".") && asset.test(id)
      ? resolve(dirname(importer), id).replace("?", "--as-") + marker
      : undefined,
  load: (id) => (id.endsWith(marker) ? moduleFor(id.slice(0, -marker.length).replace("--as-", "?")) : undefined),
};
