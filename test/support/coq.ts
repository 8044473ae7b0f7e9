import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { requireCoq } from "../../src/prove/coq/installation.ts";
import { withCompiledLibrary } from "../../src/prove/coq/library-cache.ts";
import { root } from "./cli.ts";

/** Runs Coq's compiler in `cwd`. `output` has both streams. Throws when Coq is missing. */
export async function coqc(args, cwd) {
  const coq = requireCoq();
  const options = { cwd, all: true, reject: false, timeout: 240_000, killSignal: "SIGKILL" } as const;
  const { failed, stdout, all, timedOut } = await execa(coq.command, [...coq.args, ...args], options);
  return { ok: !failed, stdout, output: timedOut ? `${all}\n(timed out)` : all };
}

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "vcgen-coq-"));
  return { folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/**
 * Compiles a text in a folder of its own. Gives `{ ok, stdout, output }`. Our library comes from the cache: to show
 * that a file stands alone, call `coqc` on it.
 */
export async function compileCoq(text, flags = []) {
  const { folder, remove } = temporaryFolder();
  try {
    writeFileSync(join(folder, "Subject.v"), (await withCompiledLibrary(text, folder, { seconds: 240 })).text);
    return await coqc([...flags, "-noglob", "Subject.v"], folder);
  } finally {
    remove();
  }
}

export function compileCoqFile(path, flags = []) {
  return compileCoq(readFileSync(resolve(root, path), "utf8"), flags);
}

/** What Coq printed for a text that must compile. */
export async function coqOutput(text, flags = []) {
  const { ok, stdout, output } = await compileCoq(text, flags);
  if (!ok) throw new Error(`Coq refused the text:\n${output}`);
  return stdout;
}

/** One query for all the names, since each query walks the standard library anew. */
export function printAssumptions(names) {
  return `Definition audited := ${names.map((name) => `let _ := @${name} in`).join(" ")} Prop. Print Assumptions audited.`;
}

/**
 * Compiles `files` of coq/, in order, as the library `Vcgen` in a copy outside the checkout. Give `flags` to
 * `compileCoq` or `coqOutput` for a text that requires them, and call `remove` afterwards.
 */
export async function buildCoqLibrary(files) {
  const { folder, remove } = temporaryFolder();
  cpSync(join(root, "coq"), folder, { recursive: true, filter: (path) => !/\.(vo[ks]?|glob|aux)$/.test(path) });
  const flags = ["-Q", folder, "Vcgen"];
  let printed = "";
  for (const file of files) {
    const { ok, output } = await coqc([...flags, file], folder);
    if (!ok) {
      remove();
      throw new Error(`Coq refused coq/${file}:\n${output}`);
    }
    printed += `${output}\n`;
  }
  return { flags, output: printed, remove };
}
