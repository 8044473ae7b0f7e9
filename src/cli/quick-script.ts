// Loads `dist/quick.cjs`, with the compiled code that the build saved for it.

/** `beside` is the URL of a file in `dist`. Built-in modules are required, since importing one copies all its exports. */
export function quickScript(require: NodeJS.Require, beside: string): { run(): void; save(): void } {
  const fs: typeof import("node:fs") = require("node:fs");
  const { Script }: typeof import("node:vm") = require("node:vm");
  const path = new URL("quick.cjs", beside);
  // Compiled code is only good for the Node that made it. Any other compiles the script as usual.
  const cache = new URL(`quick-${process.version}-${process.platform}-${process.arch}.cache`, beside);
  const script = new Script(fs.readFileSync(path, "latin1"), {
    filename: path.href,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  });
  return {
    run: () => script.runInThisContext()(require, beside),
    save: () => fs.writeFileSync(cache, script.createCachedData()),
  };
}
