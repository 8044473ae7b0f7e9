import type { Program } from "../core/program.ts";
import type { Result } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/position.ts";
import { readSource } from "../source/read.ts";
import { analyse } from "./analysis/analyse.ts";
import { treeOf } from "./rapidnet/load.ts";
import { limits } from "./syntax/limits.ts";
import type { ScenarioTree } from "./syntax/scenario-tree.ts";

/** The extension chooses the dialect. The facts of `given` may widen the types guessed for an `.olg` program's inputs. */
export function loadProgram(path: string, given?: ScenarioTree): Result<Program> {
  const file = readSource(path, limits.programBytes);
  return file.ok ? programFromSource(file.value, given) : file;
}

export function programFromSource(file: SourceFile, given?: ScenarioTree): Result<Program> {
  const tree = treeOf(file, given);
  if (!tree.ok) return tree;
  const program = analyse(file, tree.value);
  return { ...program, diagnostics: [...tree.diagnostics, ...program.diagnostics] };
}
