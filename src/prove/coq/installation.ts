import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";

/** How to start one of Coq's programs. */
export interface Coq {
  readonly command: string;
  readonly args: readonly string[];
}

/** A check that could not finish, through no fault of the program or its proofs. */
export class CoqError extends Error {
  override readonly name = "CoqError";
  readonly hint: string;

  constructor(message: string, hint: string) {
    super(message);
    this.hint = hint;
  }
}

export const installHint =
  "install Coq 8.16 or later with its standard library: `sudo apt-get install coq libcoq-stdlib`, or `opam install coq`";

/** Since Rocq 9 the standard library is a package of its own. `error` is Coq's answer to generated text. */
export function throwIfLibraryMissing(error: string): void {
  if (/Cannot find a physical path|Unable to locate library/.test(error.replace(/\s+/g, " ")))
    throw new CoqError("Coq is installed, but it cannot find its standard library", installHint);
}

const programs = { compile: "coqc", repl: "coqtop" } as const;

/** Looks along the search path for `coqc`, then for `rocq`. The toplevel is the one that belongs to that compiler. */
export function findCoq(tool: keyof typeof programs = "compile", path = process.env.PATH ?? ""): Coq | undefined {
  const folders = path.split(delimiter).filter((folder) => folder !== "");
  const coqc = findProgram("coqc", folders);
  const classic = coqc && findProgram(programs[tool], [dirname(coqc), dirname(realpathSync(coqc)), ...folders]);
  if (classic) return { command: classic, args: [] };
  const rocq = findProgram("rocq", folders);
  return rocq === undefined ? undefined : { command: rocq, args: [tool] };
}

export function requireCoq(tool: keyof typeof programs = "compile"): Coq {
  const coq = findCoq(tool);
  if (coq === undefined)
    throw new CoqError("Coq is missing: the PATH has neither coqc with coqtop, nor rocq", installHint);
  return coq;
}

function findProgram(name: string, folders: readonly string[]): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return folders.map((folder) => resolve(folder, file)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
