// The front end's entrance: from a file to a `Program`, or to as much as could be understood of it.
import type { Program } from "../core/program.ts";
import { type Diagnostic, failure, hasErrors, type Result, resultOf } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/position.ts";
import { diskReader, type Reader, readSource } from "../source/read.ts";
import { analyse } from "./analysis/analyse.ts";
import type { Mention } from "./analysis/mentions.ts";
import { gatherClauses } from "./imports.ts";
import { limits } from "./syntax/limits.ts";
import type { ScenarioTree } from "./syntax/scenario-tree.ts";
import type { Clause } from "./syntax/tree.ts";

export interface Understanding {
  /** Missing if there is an error. */
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly SourceFile[];
  /** Those that could be read. */
  readonly clauses: readonly Clause[];
  /** Each name in those clauses, with its type and its definition. */
  mentions(): Mention[];
}

export interface LoadOptions {
  /** For imports, includes and companions. By default they are read from the disk. */
  readonly read?: Reader | undefined;
  /** Its facts may widen the types guessed for an `.olg` program's inputs. */
  readonly given?: ScenarioTree | undefined;
}

/** Goes on after errors. The file's extension chooses the dialect. */
export function understand(file: SourceFile, { read, given }: LoadOptions = {}): Understanding {
  const { tree, files, diagnostics: early } = gatherClauses(file, read ?? diskReader(limits.programBytes), given);
  if (tree === undefined) return { diagnostics: early, files, clauses: [], mentions: () => [] };
  const { program, mentions, diagnostics: late } = analyse(file, tree, hasErrors(early));
  const diagnostics = hasErrors(early) ? inOrder([...early, ...late]) : [...early, ...inOrder(late)];
  return {
    ...(program && !hasErrors(diagnostics) && { program }),
    diagnostics,
    files,
    clauses: tree.clauses,
    mentions,
  };
}

export function loadProgram(path: string, given?: ScenarioTree): Result<Program> {
  const file = readSource(path, limits.programBytes);
  return file.ok ? programFromSource(file.value, { given }) : file;
}

export function programFromSource(file: SourceFile, options?: LoadOptions): Result<Program> {
  const { program, diagnostics } = understand(file, options);
  return program ? resultOf(program, diagnostics) : failure(...diagnostics);
}

/** By position, and at most the limit of errors. */
function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const sorted = diagnostics.toSorted(({ place: a }, { place: b }) => {
    if (!a || !b) return Number(!a) - Number(!b);
    return a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1;
  });
  const last = sorted.findIndex(({ code }) => code === "too-many-errors");
  return last === -1 ? sorted : sorted.slice(0, last + 1);
}
