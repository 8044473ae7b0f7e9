import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

/** How to start Coq's compiler. */
export interface Coq {
  readonly command: string;
  readonly args: readonly string[];
}

export const installHint = "install it with `sudo apt-get install coq`, or with `opam install coq`";

/** Carries the one failure of a check that is neither bad input nor a verdict. */
export class CoqUnavailable extends Error {
  override readonly name = "CoqUnavailable";
}

/** Looks along the search path for `coqc`, then for Rocq's `rocq compile`. */
export function findCoq(searchPath: string = process.env.PATH ?? ""): Coq | undefined {
  const folders = searchPath.split(delimiter).filter((folder) => folder !== "");
  const suffix = process.platform === "win32" ? ".exe" : "";
  for (const [name, ...args] of [["coqc"], ["rocq", "compile"]]) {
    const command = folders.map((folder) => resolve(join(folder, name + suffix))).find(isExecutable);
    if (command !== undefined) return { command, args };
  }
  return undefined;
}

export function requireCoq(): Coq {
  const coq = findCoq();
  if (coq === undefined) throw new CoqUnavailable(`neither coqc nor rocq is on the PATH; ${installHint}`);
  return coq;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
