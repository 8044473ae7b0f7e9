import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs the bundled command. The result has `exitCode`, `stdout` and `stderr`. */
export function vcgen(args, options = {}) {
  return execa(process.execPath, [join(root, "dist/cli.js"), ...args], { cwd: root, reject: false, ...options });
}

/** A folder that holds `files`, by relative path, until the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "vcgen-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
