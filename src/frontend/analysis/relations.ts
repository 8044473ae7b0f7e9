import type { Relation } from "../../core/program.ts";
import { limits } from "../syntax/limits.ts";
import type { ColumnNumber, RelationClause, RuleClause } from "../syntax/tree.ts";
import { tuplesIn } from "../syntax/walk.ts";
import { mentionRelation } from "./columns.ts";
import type { Context, RelationEntry } from "./context.ts";
import { constantNumber } from "./functions.ts";
import { scalar, unify, unknown } from "./inference.ts";
import { slotOf } from "./type-names.ts";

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
      clause.kind === "rule"
        ? [clause.head, ...tuplesIn(clause.body)]
        : [{ relation: clause.name, args: [], span: clause.span }];
    for (const { relation, args, span } of mentions) {
      const name = relation.text;
      if (relations.has(name)) continue;
      reporter.within(args.length, limits.width, "this relation has too many columns", span);
      const columns = args.map((arg, index) => ({ guess: index === 0 ? scalar("node", arg.span) : unknown() }));
      relations.set(name, declared.get(name) ?? { name, columns, span, kind: "input", derived: false });
    }
    if (clause.kind === "relation")
      mentionRelation(context, clause.name, relations.get(clause.name.text) as RelationEntry);
  }
}

/** A declaration may be repeated, so that the output of `vcgen types` can be pasted beside what is already there. */
function meaningOf(context: Context, declaration: RelationClause): string {
  const { role, columns, keys, storage, sender } = declaration;
  const types = columns.map(({ type }) => slotOf(context, type).declared);
  const kept = storage.kind === "soft" ? constantNumber(context, storage.lifetime, "a lifetime", true) : storage.kind;
  return JSON.stringify([
    role,
    types,
    keys && [...new Set(keys.map(({ column }) => column))],
    kept,
    sender?.column,
    declaration.static,
  ]);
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
  const kind = role ?? (declaration.sender ? "message" : "input");
  return { name: name.text, columns, declaration, span, kind, derived: false };
}

function checkSender(context: Context, { name, kind, columns }: RelationEntry, { column, span }: ColumnNumber): void {
  const { reporter } = context;
  const guess = column > 1 ? columns[column - 1]?.guess : undefined;
  if (kind !== "message") {
    reporter.error("bad-sender", `'${name}' is not a message, so it has no sender`, span, {
      hint: "declare it as a message",
    });
  } else if (guess === undefined || unify(guess, scalar("node", span), reporter, span)) {
    const hint = "columns are numbered from 1, which is the receiver; the sender is a later one, of type node";
    reporter.error("bad-sender", `column ${column} of '${name}' cannot be its sender`, span, { hint });
  }
}

/** Without its columns, which wait for their types. */
export function describeRelation(context: Context, entry: RelationEntry): Omit<Relation, "columns"> {
  const { name, kind, span, declaration } = entry;
  const written = declaration?.storage ?? { kind: "hard" };
  const storage: Relation["storage"] =
    written.kind === "soft"
      ? { kind: "soft", lifetimeMs: constantNumber(context, written.lifetime, "a lifetime", true) }
      : { kind: written.kind };
  if (declaration?.sender) checkSender(context, entry, declaration.sender);
  const described = {
    name,
    kind,
    ...(declaration?.static && { static: declaration.static }),
    ...(declaration?.sender && { sender: declaration.sender.column - 1 }),
    storage,
    span,
  };
  if (declaration?.keys === undefined) return described;
  for (const key of declaration.keys) {
    if (key.column >= 1 && key.column <= entry.columns.length) continue;
    const hint = `its columns are numbered from 1, the location, to ${entry.columns.length}`;
    context.reporter.error("bad-key", `'${name}' has no column ${key.column}`, key.span, { hint });
  }
  return { ...described, keys: [...new Set(declaration.keys.map(({ column }) => column - 1))] };
}

/** Declarations are optional, so a misspelt relation in a body is a new input, and its rule never fires. */
export function warnOfMisspeltInputs(context: Context): void {
  const { relations, reporter } = context;
  // Two names are one slip apart when dropping at most a letter from each makes them equal.
  const slips = ({ name, columns }: RelationEntry): string[] => {
    const key = `${columns.length}:${name.toLowerCase()}`;
    if (name.length < 5) return [key];
    return [key, ...[...key.matchAll(/[a-z]/g)].map(({ index }) => key.slice(0, index) + key.slice(index + 1))];
  };
  const entries = [...relations.values()];
  const doubtful = entries.filter(
    (entry) => !entry.declaration && entry.kind === "input" && !context.isLost(entry.name),
  );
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
