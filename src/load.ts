import { analyse } from "./analysis/analyse.ts";
import type { Program } from "./core/program.ts";
import type { Result } from "./source/diagnostic.ts";
import type { SourceFile } from "./source/position.ts";
import { readSource } from "./source/read.ts";
import { limits } from "./syntax/limits.ts";
import { parseProgram } from "./syntax/parse-program.ts";

export function loadProgram(path: string): Result<Program> {
  const file = readSource(path, limits.programBytes);
  return file.ok ? programFromSource(file.value) : file;
}

export function programFromSource(file: SourceFile): Result<Program> {
  const tree = parseProgram(file);
  if (!tree.ok) return tree;
  const program = analyse(file, tree.value);
  return { ...program, diagnostics: [...tree.diagnostics, ...program.diagnostics] };
}
