// Finds the files that are installed with vcgen.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Span } from "./position.ts";
import { pathBeside } from "./read.ts";

const prefix = "vcgen/";

/** Where a program is that a file names. `vcgen/NAME` is one that comes with vcgen, unless the user has such a file. */
export function programPath(written: string, mention: Span, exists: (path: string) => boolean = existsSync): string {
  const beside = pathBeside(written, mention);
  return written.startsWith(prefix) && !exists(beside) ? shippedProgram(written.slice(prefix.length)) : beside;
}

/** The bundle and the source stand at different depths below the package. */
function shippedProgram(name: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, "programs", name);
}
