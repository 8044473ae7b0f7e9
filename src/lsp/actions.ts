// Text that the editor offers to insert.
import { relationDeclarations } from "../frontend/analysis/declarations.ts";
import type { Step } from "../live/checker.ts";
import type { SourceFile, Span } from "../source/position.ts";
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

/** The part of the file that differs in `text`, and what takes its place. */
function difference(file: SourceFile, text: string): Omit<Insertion, "title"> {
  const shared = Math.min(file.text.length, text.length);
  let [start, tail] = [0, 0];
  while (start < shared && file.text[start] === text[start]) start++;
  while (start + tail < shared && file.text.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { at: { file, start, end: file.text.length - tail }, text: text.slice(start, text.length - tail) };
}

/** The invariants that the diagnoses of these failures suggest. The steps must be of the text as it now is. */
export function invariantsToInsert({ root }: Analysis, steps: readonly Step[]): Insertion[] {
  const texts = new Set(steps.flatMap(({ verdict }) => verdict?.repaired ?? []));
  return [...texts].map((text) => ({ title: "Insert the inferred invariants", ...difference(root, text) }));
}
