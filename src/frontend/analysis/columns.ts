// A tuple as a use of its relation.
import type { Term } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import type { Name, Tuple } from "../syntax/tree.ts";
import type { Context, RelationEntry } from "./context.ts";
import { type Guess, showSlots, unknown } from "./inference.ts";
import { counted } from "./reporter.ts";
import type { Scope } from "./scope.ts";
import { checkTerm } from "./terms.ts";

export function mentionRelation(context: Context, name: Name, entry: RelationEntry): void {
  const type = (): string =>
    `${entry.declaration?.static ? "static " : ""}${entry.kind} ${entry.name}(@${showSlots(entry.columns)})`;
  context.mention("relation", name, entry.declaration?.name.span ?? entry.span, type);
}

/** The relation that a tuple names, unless there is none or the number of columns is wrong. */
export function relationFor(context: Context, { relation, args, span }: Tuple): RelationEntry | undefined {
  const { relations, reporter, predicates } = context;
  const name = relation.text;
  const entry = relations.get(name);
  if (entry === undefined) {
    const usual = suggestion(name, relations.keys()) ?? "no rule uses it, and it is not declared";
    const hint = predicates.has(name) ? `'${name}' is a predicate: write it without '@'` : usual;
    if (!context.isLost(name))
      reporter.error("unknown-relation", `there is no relation '${name}'`, relation.span, { hint });
    return undefined;
  }
  mentionRelation(context, relation, entry);
  if (entry.columns.length === args.length) return entry;
  const notes = [note(entry.declaration ? "it is declared here" : "it is first used here", entry.span)];
  const message = `'${name}' has ${counted(entry.columns.length, "column")}, not ${args.length}`;
  reporter.error("wrong-arity", message, span, {
    notes,
    hint: "the location counts as a column; `_` fills one that does not matter",
  });
  return undefined;
}

export function columnOf(entry: RelationEntry | undefined, index: number): { guess: Guess; role: string } {
  return { guess: entry?.columns[index]?.guess ?? unknown(), role: `column ${index + 1} of '${entry?.name}'` };
}

export function checkColumns(scope: Scope, tuple: Tuple, depth: number): Term[] {
  const entry = relationFor(scope.context, tuple);
  return tuple.args.map((arg, index) => checkTerm(scope, arg, columnOf(entry, index), depth + 1));
}
