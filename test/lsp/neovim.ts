// A real client for the server's tests. driver.lua lists what it can be told.
import { join } from "node:path";
import { createInterface } from "node:readline";
import { execa } from "execa";
import { expect, onTestFinished } from "vitest";
import { root, scratch } from "../support/cli.ts";

/** Neovim on a folder that holds `files`, with the first of them open. The test fails if the server logs an error. */
export async function editor(files, { env = {}, flags = [] } = {}) {
  const [folder, home] = [scratch(files), scratch()];
  const script = `luafile ${join(root, "test/lsp/driver.lua")}`;
  const neovim = execa("nvim", ["--headless", "--clean", "-n", "-c", script], {
    cwd: folder,
    env: { XDG_CACHE_HOME: home, XDG_STATE_HOME: home },
    buffer: { stdout: false },
    reject: false,
  });
  const answers = createInterface({ input: neovim.stdout })[Symbol.asyncIterator]();
  const call = async (...line) => {
    neovim.stdin.write(`${JSON.stringify(line)}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`Neovim has gone (sudo apt-get install neovim): ${(await neovim).message}`);
    const { ok, result } = JSON.parse(value);
    if (!ok) throw new Error(result);
    return result;
  };
  onTestFinished(async () => {
    const { logs } = await call("stop").finally(() => neovim.stdin.end());
    await neovim;
    expect(Object.values(logs)).toEqual([]);
  });
  const command = [process.execPath, join(root, "dist/cli.js"), "lsp", ...flags];
  const pid = await call("start", command, folder, { VCGEN_DEBUG: "1", ...env });
  await call("open", Object.keys(files)[0]);
  // Lua has one empty table for both `[]` and `{}`.
  const list = async (...line) => Object.values((await call(...line)) ?? []);
  const marks = (...args) => list("marks", ...args);
  /** The marks once some verdict has this status, and none is pending. */
  const settled = (status) => marks([status]).then(() => marks(["pending"], true));
  return { folder, pid, call, list, marks, settled };
}

/** As `file:line:column`, from 1. */
export function placeOf({ uri = "", range: { start } }) {
  return `${uri.split("/").at(-1)}:${start.line + 1}:${start.character + 1}`;
}
