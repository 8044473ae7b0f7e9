// What is known of one file of any of the three kinds, in the one shape that the editor's features ask.
import type { Program } from "../core/program.ts";
import type { Mention } from "../frontend/analysis/mentions.ts";
import { understand } from "../frontend/load.ts";
import type { ScenarioEntry } from "../frontend/syntax/scenario-tree.ts";
import type { Clause } from "../frontend/syntax/tree.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { once } from "../source/once.ts";
import type { SourceFile } from "../source/position.ts";
import type { Reader } from "../source/read.ts";
import { withLostNames } from "./rapidnet.ts";

export interface Analysis {
  /** The file itself; for the claims of a RapidNet program, that program. */
  readonly root: SourceFile;
  /** Missing for a scenario, and if there is an error. */
  readonly program?: Program | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly clauses: readonly Clause[];
  readonly entries: readonly ScenarioEntry[];
  /** In all the files that it is made of. For a scenario, its program's too. */
  mentions(): readonly Mention[];
}

export const isScenario = (path: string): boolean => /\.facts$/i.test(path);
export const isRapidnet = (path: string): boolean => /\.olg$/i.test(path);

export function analyseProgram(file: SourceFile, read: Reader): Analysis {
  const accompanied = file.path.endsWith(".claims.sl") ? read(file.path.replace(/\.claims\.sl$/, ".olg")) : undefined;
  const root = accompanied?.ok ? accompanied.value : file;
  const { program, diagnostics, clauses, files, mentions } = understand(root, { read });
  const isLowered = clauses.length > 0 && files.some(({ path }) => isRapidnet(path));
  const all = once(() => (isLowered ? withLostNames(mentions(), files) : mentions()));
  return { root, program, diagnostics, clauses, entries: [], mentions: all };
}
