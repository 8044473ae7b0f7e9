// Text that the editor offers to insert.
import { relationDeclarations } from "../frontend/analysis/declarations.ts";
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
  // The comment above a rule stays with it.
  const lead = /(?<=^|\n)(?:[ \t]*\/\/.*\n)*[ \t]*$/.exec(root.text.slice(0, rule.span.start));
  const text = `${[...types.map((name) => `type ${name}.`), ...relations].join("\n")}\n\n`;
  const start = lead?.index ?? rule.span.start;
  return [{ title: "Insert the inferred declarations", at: { file: root, start, end: start }, text }];
}
