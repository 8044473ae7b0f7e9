// Text that the editor offers to insert.
import type { Program, Stage } from "../core/program.ts";
import { relationDeclarations } from "../frontend/analysis/declarations.ts";
import type { Step } from "../live/checker.ts";
import type { Span } from "../source/position.ts";
import { type Analysis, isRapidnet } from "./analysis.ts";

export interface Insertion {
  readonly title: string;
  readonly at: Span;
  readonly text: string;
}

/** For the relations that this file uses first, and that nothing declares. They go above its first rule. */
export function declarationsToInsert({ root, program, clauses }: Analysis): Insertion[] {
  if (program === undefined || isRapidnet(root.path)) return [];
  const declared = new Set(
    clauses.flatMap((clause) => {
      if (clause.kind === "pki") return [`relation ${clause.publicKeys.text}`, `relation ${clause.privateKeys.text}`];
      return clause.kind === "relation" || clause.kind === "type" ? `${clause.kind} ${clause.name.text}` : [];
    }),
  );
  const relations = [...relationDeclarations(program)].flatMap(([name, line]) =>
    declared.has(`relation ${name}`) || program.relations.get(name)?.span.file.path !== root.path ? [] : line,
  );
  const words = new Set(relations.join().match(/(?<=: |\(|, )\w+/g));
  const types = program.abstractTypes.filter((name) => words.has(name) && !declared.has(`type ${name}`));
  const rule = clauses.find(({ kind, span }) => kind === "rule" && span.file.path === root.path);
  if (rule === undefined || relations.length === 0) return [];
  const text = `${[...types.map((name) => `type ${name}.`), ...relations].join("\n")}\n\n`;
  return [{ title: "Insert the inferred declarations", at: above(rule.span), text }];
}

/** The comment above a clause stays with it. */
function above({ file, start: clause }: Span): Span {
  const start = /(?<=^|\n)(?:[ \t]*\/\/.*\n)*[ \t]*$/.exec(file.text.slice(0, clause))?.index ?? clause;
  return { file, start, end: start };
}

/** A rule's lemma needs the invariant in its own stage, and a theorem in the last stage before it. */
function stageFor({ claims }: Program, { name, verdict }: Step): Stage | undefined {
  const end = claims.findIndex((claim) => claim.kind !== "stage" && claim.name === name);
  const stages = claims.slice(0, end === -1 ? undefined : end).filter((claim) => claim.kind === "stage");
  return stages.findLast(({ name: stage = "" }) => stage === (verdict?.stage ?? stage));
}

/** The invariants that the diagnoses of these failures suggest. */
export function invariantsToInsert({ program }: Analysis, steps: readonly Step[]): Insertion[] {
  const insertions = steps.flatMap((step): Insertion[] => {
    const suggestion = step.verdict?.diagnosis?.suggestion?.trim();
    if (!suggestion || program === undefined) return [];
    const at = above(stageFor(program, step)?.invariants[0]?.span ?? step.span);
    return isRapidnet(at.file.path)
      ? []
      : [{ title: `Insert ${suggestion.replace(/\s+/g, " ")}`, at, text: `${suggestion}\n` }];
  });
  return [...new Map(insertions.map((each) => [each.title, each])).values()];
}
