// Follows a program's imports, and gives the clauses of all its files as one tree.
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { catchRefusal, type Diagnostic, error, note, refuse, resultOf } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/position.ts";
import { type Reader, readAt } from "../source/read.ts";
import { programPath } from "../source/shipped.ts";
import { lowerPrograms } from "./rapidnet/lower.ts";
import { limits } from "./syntax/limits.ts";
import { parseProgramInPart } from "./syntax/parse-program.ts";
import type { ScenarioTree } from "./syntax/scenario-tree.ts";
import type { Clause, ImportClause, SyntaxTree } from "./syntax/tree.ts";

const rapidnetExtension = /\.olg$/i;

export interface Gathered {
  /** Missing if a RapidNet program could not be read, since its clauses depend on each other. */
  readonly tree?: SyntaxTree;
  readonly diagnostics: readonly Diagnostic[];
  /** Every file that was read, but for RapidNet's includes. */
  readonly files: readonly SourceFile[];
}

/** `NAME.olg` comes with the clauses of `NAME.claims.sl`, if there is one. */
export function gatherClauses(root: SourceFile, read: Reader, given?: ScenarioTree): Gathered {
  const diagnostics: Diagnostic[] = [];
  const parsed = new Map<string, { file: SourceFile; tree: SyntaxTree }>();
  const rapidnet = new Map<string, SourceFile>();
  const open: { identity: string; through?: ImportClause }[] = [];
  let isWhole = true;

  const attempt = (work: () => void): void => {
    const { ok, diagnostics: refused } = catchRefusal(() => resultOf(work()));
    diagnostics.push(...refused);
    isWhole &&= ok;
  };
  const enter = (file: SourceFile, through?: ImportClause): void => {
    const identity = identityOf(file.path);
    const again = open.findIndex((each) => each.identity === identity);
    if (through && again !== -1) return void diagnostics.push(cycle(through, open.slice(again + 1)));
    if (parsed.has(identity)) return;
    if (through && open.length > limits.brackets)
      refuse("limit", `imports nest past the limit of ${limits.brackets}`, through.span);
    const { tree, diagnostics: own } = parseProgramInPart(file);
    diagnostics.push(...own);
    open.push({ identity, through });
    for (const clause of tree.clauses) if (clause.kind === "import") attempt(() => follow(clause));
    open.pop();
    parsed.set(identity, { file, tree });
  };
  const follow = (clause: ImportClause): void => {
    const file = readImport(clause, read);
    if (rapidnetExtension.test(file.path)) rapidnet.set(identityOf(file.path), file);
    else enter(file, clause);
  };

  if (!rapidnetExtension.test(root.path)) enter(root);
  else {
    const companion = read(root.path.replace(rapidnetExtension, ".claims.sl"));
    if (companion?.ok) enter(companion.value);
    else if (companion) return { diagnostics: companion.diagnostics, files: [root] };
    rapidnet.set(identityOf(root.path), root);
  }

  const trees = [...parsed.values()].map(({ tree }) => tree);
  const written = [...parsed.values()].map(({ file }) => file);
  const files = [...rapidnet.values(), ...written];
  const clauses: Clause[] = trees.flatMap((tree) => tree.clauses);
  const knowsLost = isWhole && trees.every(({ lost }) => lost !== "any");
  const lost = knowsLost ? new Set(trees.flatMap((tree) => [...(tree.lost ?? [])])) : "any";
  const about = { lost, modules: written.slice(0, -1) } as const;
  if (rapidnet.size === 0) return { tree: { clauses, ...about }, diagnostics, files };
  if (!resultOf(undefined, diagnostics).ok) return { diagnostics, files };
  const lowered = lowerPrograms([...rapidnet.values()], clauses, read, given);
  diagnostics.push(...lowered.diagnostics);
  return { ...(lowered.ok && { tree: { ...lowered.value, ...about } }), diagnostics, files };
}

/** A file that is only in an editor has no other name. */
function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

function readImport({ path: { text, span } }: ImportClause, read: Reader): SourceFile {
  if (!/\.(sl|olg)$/i.test(text)) refuse("bad-import", "only an .sl or .olg program can be imported", span);
  return readAt(
    read,
    programPath(text, span, (path) => read(path) !== undefined),
    span,
  );
}

function cycle(last: ImportClause, before: readonly { readonly through?: ImportClause }[]): Diagnostic {
  const steps = before.flatMap(({ through }) => through ?? []);
  const paths = [...steps, last].map(({ span }) => span.file.path);
  return error("import-cycle", `these files import each other: ${[...paths, paths[0]].join(" -> ")}`, last.span, {
    notes: steps.map(({ span, path }) => note(`'${path.text}' is imported here`, span)),
    hint: "move what they share into a third file, and import that from each",
  });
}
