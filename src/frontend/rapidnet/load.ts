import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { failure, InputError, type Result, valueOrThrow } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { readSource } from "../../source/read.ts";
import { limits } from "../syntax/limits.ts";
import { parseProgram } from "../syntax/parse-program.ts";
import type { ScenarioTree } from "../syntax/scenario-tree.ts";
import type { ImportClause, SyntaxTree } from "../syntax/tree.ts";
import { lowerPrograms } from "./lower.ts";
import { readBeside } from "./preprocess.ts";
import { refuse } from "./tokens.ts";

const extension = /\.olg$/i;

/**
 * The tree of a program in either dialect. `NAME.olg` comes with the clauses of `NAME.claims.sl`, if there is one; and
 * an `.sl` file comes with the `.olg` programs that it imports.
 */
export function treeOf(file: SourceFile, given?: ScenarioTree): Result<SyntaxTree> {
  try {
    const own = extension.test(file.path) ? [file] : [];
    const companion = own.length === 0 ? file : companionBeside(file);
    if (companion === undefined) return lowerPrograms(own, [], given);
    const parsed = parseProgram(companion);
    if (!parsed.ok) return parsed;
    const { clauses } = parsed.value;
    const imported = clauses.filter((clause) => clause.kind === "import").map(readImport);
    const files = new Map([...imported, ...own].map((each) => [resolve(each.path), each]));
    if (files.size === 0) return parsed;
    const lowered = lowerPrograms([...files.values()], clauses, given);
    return { ...lowered, diagnostics: [...parsed.diagnostics, ...lowered.diagnostics] };
  } catch (cause) {
    if (cause instanceof InputError) return failure(...cause.diagnostics);
    throw cause;
  }
}

function companionBeside({ path }: SourceFile): SourceFile | undefined {
  const companion = path.replace(extension, ".claims.sl");
  return existsSync(companion) ? valueOrThrow(readSource(companion, limits.programBytes)) : undefined;
}

function readImport({ path }: ImportClause): SourceFile {
  if (!extension.test(path.text)) refuse("bad-import", "only an .olg program can be imported", path.span);
  return readBeside(path.text, path.span);
}
