// Where an attack on a `test` or `refuted` claim may have been stored.
import { extname } from "node:path";
import type { Expectation, Program } from "../core/program.ts";

export function storedAttackPath(programPath: string, claim: string): string {
  return `${programPath.slice(0, programPath.length - extname(programPath).length)}.${claim}.facts`;
}

/** Beside the program, and beside the file that makes the claim. */
export function storedAttackPaths(program: Program, { name, span }: Expectation): string[] {
  return [...new Set([program.file, span.file].map(({ path }) => storedAttackPath(path, name)))];
}
