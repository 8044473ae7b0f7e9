import type { Relation } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { RelationClause, RuleClause, Tuple } from "../syntax/tree.ts";
import type { Context, RelationEntry } from "./context.ts";
import { constantNumber } from "./functions.ts";
import { type Guess, scalar, unknown } from "./inference.ts";
import { counted } from "./reporter.ts";
import type { Scope } from "./scope.ts";
import { checkTerm } from "./terms.ts";
import { slotOf } from "./type-names.ts";

export function tuplesOf({ head, body }: RuleClause): Tuple[] {
  return [head, ...body.flatMap((premise) => ("tuple" in premise ? [premise.tuple] : []))];
}

/** A relation exists when it is declared or a rule names it. Rules then settle its kind. */
export function declareRelations(context: Context, clauses: readonly (RelationClause | RuleClause)[]): void {
  const { reporter, relations } = context;
  const declarations = context.distinct(
    clauses.filter((clause) => clause.kind === "relation"),
    "a relation",
    (first, again) => meaningOf(context, first) === meaningOf(context, again),
  );
  const declared = new Map(declarations.map((clause) => [clause.name.text, declaredRelation(context, clause)]));
  for (const clause of clauses) {
    const mentions =
      clause.kind === "rule" ? tuplesOf(clause) : [{ relation: clause.name, args: [], span: clause.span }];
    for (const { relation, args, span } of mentions) {
      const name = relation.text;
      if (relations.has(name)) continue;
      reporter.within(args.length, limits.width, "this relation has too many columns", span);
      const columns = args.map((arg, index) => ({ guess: index === 0 ? scalar("node", arg.span) : unknown() }));
      relations.set(name, declared.get(name) ?? { name, columns, span, kind: "input", derived: false });
    }
  }
}

/** A declaration may be repeated, so that the output of `vcgen types` can be pasted beside what is already there. */
function meaningOf(context: Context, { role, columns, keys, storage }: RelationClause): string {
  const types = columns.map(({ type }) => slotOf(context, type).declared);
  const kept = storage.kind === "soft" ? constantNumber(context, storage.lifetime, "a lifetime", true) : storage.kind;
  return JSON.stringify([role, types, keys && [...new Set(keys.map(({ column }) => column))], kept]);
}

function declaredRelation(context: Context, declaration: RelationClause): RelationEntry {
  const { name, span, role } = declaration;
  context.reporter.within(declaration.columns.length, limits.width, "this relation has too many columns", span);
  context.distinct(
    declaration.columns.flatMap(({ name }) => (name && name.text !== "_" ? [{ name }] : [])),
    "a column",
  );
  const columns = declaration.columns.map(({ type }, index) => {
    const slot = slotOf(context, type);
    if (index > 0) return slot;
    if (type && slot.declared && slot.declared.kind !== "node") {
      context.reporter.error("type-clash", "the first column is the location, so its type is node", type.span);
    }
    return { guess: scalar("node", type?.span ?? span) };
  });
  return { name: name.text, columns, declaration, span, kind: role ?? "input", derived: false };
}

/** The relation that a tuple names, unless there is none or the number of columns is wrong. */
export function relationFor(context: Context, { relation, args, span }: Tuple): RelationEntry | undefined {
  const { relations, reporter, predicates } = context;
  const name = relation.text;
  const entry = relations.get(name);
  if (entry === undefined) {
    const usual = suggestion(name, relations.keys()) ?? "no rule uses it, and it is not declared";
    const hint = predicates.has(name) ? `'${name}' is a predicate: write it without '@'` : usual;
    reporter.error("unknown-relation", `there is no relation '${name}'`, relation.span, { hint });
  } else if (entry.columns.length !== args.length) {
    const notes = [note(entry.declaration ? "it is declared here" : "it is first used here", entry.span)];
    const message = `'${name}' has ${counted(entry.columns.length, "column")}, not ${args.length}`;
    reporter.error("wrong-arity", message, span, {
      notes,
      hint: "the location counts as a column; `_` fills one that does not matter",
    });
  } else {
    return entry;
  }
  return undefined;
}

export function columnOf(entry: RelationEntry | undefined, index: number): { guess: Guess; role: string } {
  return { guess: entry?.columns[index]?.guess ?? unknown(), role: `column ${index + 1} of '${entry?.name}'` };
}

export function checkColumns(scope: Scope, tuple: Tuple, depth: number): Term[] {
  const entry = relationFor(scope.context, tuple);
  return tuple.args.map((arg, index) => checkTerm(scope, arg, columnOf(entry, index), depth + 1));
}

/** Without its columns, which wait for their types. */
export function describeRelation(context: Context, entry: RelationEntry): Omit<Relation, "columns"> {
  const { name, kind, span, declaration } = entry;
  const written = declaration?.storage ?? { kind: "hard" };
  const storage: Relation["storage"] =
    written.kind === "soft"
      ? { kind: "soft", lifetimeMs: constantNumber(context, written.lifetime, "a lifetime", true) }
      : { kind: written.kind };
  if (declaration?.keys === undefined) return { name, kind, storage, span };
  for (const key of declaration.keys) {
    if (key.column >= 1 && key.column <= entry.columns.length) continue;
    const hint = `its columns are numbered from 1, the location, to ${entry.columns.length}`;
    context.reporter.error("bad-key", `'${name}' has no column ${key.column}`, key.span, { hint });
  }
  return { name, kind, keys: [...new Set(declaration.keys.map(({ column }) => column - 1))], storage, span };
}

/** Declarations are optional, so a misspelt relation in a body is a new input, and its rule never fires. */
export function warnOfMisspeltInputs({ relations, reporter }: Context): void {
  // Two names are one slip apart when dropping at most a letter from each makes them equal.
  const slips = ({ name, columns }: RelationEntry): string[] => {
    const key = `${columns.length}:${name.toLowerCase()}`;
    if (name.length < 5) return [key];
    return [key, ...[...key.matchAll(/[a-z]/g)].map(({ index }) => key.slice(0, index) + key.slice(index + 1))];
  };
  const entries = [...relations.values()];
  const doubtful = entries.filter((entry) => !entry.declaration && entry.kind === "input");
  if (doubtful.length === 0) return;
  const known = entries.filter((entry) => entry.declaration || entry.kind !== "input");
  const bySlip = new Map(known.flatMap((entry) => slips(entry).map((slip) => [slip, entry.name] as const)));
  for (const entry of doubtful) {
    const meant = slips(entry)
      .map((slip) => bySlip.get(slip))
      .find((name) => name !== undefined);
    if (meant === undefined) continue;
    const hint = `did you mean '${meant}'? If not, declare '${entry.name}' as an input`;
    reporter.warn("unknown-relation", `no rule derives '${entry.name}', so it is taken for an input`, entry.span, {
      hint,
    });
  }
}
