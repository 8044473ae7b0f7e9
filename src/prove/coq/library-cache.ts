// Keeps our Coq library compiled, in the user's cache folder. An entry is the very text that a file would carry,
// compiled as one module. Whatever goes wrong here, the caller can give Coq that text instead.
import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { type Coq, requireCoq } from "./installation.ts";
import { libraryBounds } from "./print/library.ts";
import { runCoq, temporaryFolder } from "./process.ts";

export interface CompiledLibrary {
  /** Of the module. */
  readonly name: string;
  /** Where `bytes` must be, in the folder in which Coq runs. That copy is safe from whatever befalls the cache. */
  readonly file: string;
  readonly bytes: Uint8Array;
  /** Stands for the library's text. */
  readonly sentence: string;
  /** For when Coq refuses it, as after an upgrade of the standard library alone. */
  readonly discard: () => void;
}

export interface CacheOptions {
  /** How long compiling may take. */
  readonly seconds: number;
  readonly signal?: AbortSignal;
  readonly folder?: string;
}

const moduleName = "VcgenLibrary";
const entryName = /^library-[\da-f]{32}\b/;
const mostEntries = 32;
const digestBytes = 32;

/** Gives nothing if `text` is not in the cache and cannot be put there. Throws only when `signal` aborts. */
export async function compiledLibrary(text: string, options: CacheOptions): Promise<CompiledLibrary | undefined> {
  try {
    const coq = requireCoq();
    const folder = options.folder ?? cacheFolder();
    const key = keyOf(coq, text);
    const path = join(folder, `library-${key}`);
    let bytes = attempt(() => readEntry(path, key));
    if (bytes === undefined) {
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      // Compiling for one use alone would be slower than pasting.
      fs.accessSync(folder, fs.constants.W_OK);
      const compiled = await compile(coq, text, options);
      attempt(() => writeEntry(path, key, compiled));
      attempt(() => dropOldEntries(folder));
      bytes = compiled;
    }
    const discard = (): void => attempt(() => fs.rmSync(path));
    return { name: moduleName, file: `${moduleName}.vo`, bytes, sentence: `Require Import ${moduleName}.`, discard };
  } catch {
    options.signal?.throwIfAborted();
    return undefined;
  }
}

/** Puts the compiled library in `folder`, and gives `text` with that in place of the pasted one. Lines keep their numbers. */
export async function withCompiledLibrary(
  text: string,
  folder: string,
  options: CacheOptions,
): Promise<{ text: string; library?: CompiledLibrary }> {
  const [start, end] = [text.indexOf(libraryBounds.start), text.indexOf(libraryBounds.end)];
  if (start === -1 || end === -1) return { text };
  const pasted = text.slice(start, end + libraryBounds.end.length);
  const library = await compiledLibrary(pasted, options);
  if (library === undefined) return { text };
  fs.writeFileSync(join(folder, library.file), library.bytes);
  return { text: text.replace(pasted, library.sentence + pasted.replace(/[^\n]/g, "")), library };
}

function cacheFolder(): string {
  const { VCGEN_CACHE: own, XDG_CACHE_HOME: shared, LOCALAPPDATA: windows } = process.env;
  if (own) return own;
  if (shared && isAbsolute(shared)) return join(shared, "vcgen");
  if (process.platform === "win32" && windows) return join(windows, "vcgen", "cache");
  if (!isAbsolute(homedir())) throw new Error("there is no home folder");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "vcgen");
}

/** Asking Coq for its version would cost a start of Coq, so an installation is known by its compiler's file. */
function keyOf({ command }: Coq, text: string): string {
  const { size, mtimeMs } = fs.statSync(command);
  const settings = Object.entries(process.env).filter(([name]) => /^(COQ|ROCQ)/.test(name));
  const installation = JSON.stringify([fs.realpathSync(command), size, mtimeMs, settings.sort()]);
  return digest(installation, text).toString("hex").slice(0, 32);
}

function digest(key: string, content: string | Uint8Array): Buffer {
  return createHash("sha256").update(key).update(content).digest();
}

/** Coq does not notice all damage, so an entry starts with a digest. That holds the key, lest one pass for another. */
function readEntry(path: string, key: string): Uint8Array | undefined {
  const found = fs.statSync(path);
  // What the library defines is part of what a verdict means, so another user's entry is not taken.
  if (!found.isFile() || (process.getuid && ![0, process.getuid()].includes(found.uid))) return undefined;
  const entry = fs.readFileSync(path);
  const bytes = entry.subarray(digestBytes);
  return digest(key, bytes).equals(entry.subarray(0, digestBytes)) ? bytes : undefined;
}

/** Two checks may write one entry at once: each renames a whole file into place. */
function writeEntry(path: string, key: string, bytes: Uint8Array): void {
  const partial = `${path}.${randomUUID()}`;
  try {
    fs.writeFileSync(partial, Buffer.concat([digest(key, bytes), bytes]), { mode: 0o644 });
    fs.renameSync(partial, path);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

function dropOldEntries(folder: string): void {
  const entries = fs
    .readdirSync(folder)
    .filter((name) => entryName.test(name))
    .map((name) => ({ path: join(folder, name), written: fs.statSync(join(folder, name)).mtimeMs }));
  for (const { path } of entries.sort((a, b) => b.written - a.written).slice(mostEntries)) fs.rmSync(path);
}

async function compile(coq: Coq, text: string, { seconds, signal }: CacheOptions): Promise<Uint8Array> {
  const folder = temporaryFolder();
  try {
    fs.writeFileSync(join(folder.path, `${moduleName}.v`), text);
    const { outcome } = await runCoq(coq, ["-q", "-noglob", `${moduleName}.v`], { folder, seconds, signal });
    if (outcome !== "accepted") throw new Error("the library was not compiled");
    return fs.readFileSync(join(folder.path, `${moduleName}.vo`));
  } finally {
    folder.remove();
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
