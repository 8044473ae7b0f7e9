import { type Diagnostic, error, note, warning } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import type { Clause, FunctionClause, RelationClause } from "../syntax/tree.ts";
import { claimName } from "./ast.ts";
import { builtinNames } from "./functions.ts";
import type { LoweredRule } from "./rules.ts";
import { locationFirst, positionOf, type Relation } from "./schema.ts";
import { integerTerm, type Typing } from "./scope.ts";
import { type Shape, typeExpression } from "./shape.ts";

function declareRelation(relation: Relation, declared: RelationClause | undefined): RelationClause {
  const { name, at, table, isSigned, isDerived } = relation;
  const span = table?.span ?? name.span;
  const taken = new Set<string>();
  const signature: [string, Shape][] = isSigned ? [["Signature", "sig"]] : [];
  const written = relation.columns.map(({ shape }, index): [string, Shape] => [relation.names[index] as string, shape]);
  const columns = [...locationFirst(written, at), ...signature].map(([text, shape], index) => ({
    name: { text: claimName(taken, declared?.columns[index]?.name?.text ?? text), span },
    type: typeExpression(shape, span),
  }));
  // Only another node can have signed it.
  const role = declared?.role ?? (isSigned && !isDerived ? "message" : undefined);
  if (declared !== undefined && declared.span === table?.span) return { ...declared, columns };
  if (table === undefined) return { kind: "relation", name, role, columns, storage: { kind: "event" }, span };
  const keys = [{ column: at, span }, ...table.keys].map((key) => ({
    column: positionOf(key.column, at) + 1,
    span: key.span,
  }));
  const storage: RelationClause["storage"] =
    table.lifetimeSeconds === undefined
      ? { kind: "hard" }
      : { kind: "soft", lifetime: integerTerm(table.lifetimeSeconds * 1000, span) };
  return { kind: "relation", name, role, columns, keys: table.keys.length === 0 ? undefined : keys, storage, span };
}

/** A companion's declaration may repeat the keys and the storage, or leave them out, but not change them. */
function checkAgreement(declared: RelationClause, made: RelationClause, diagnostics: Diagnostic[]): void {
  const keysOf = ({ keys }: RelationClause) =>
    [...new Set([1, ...(keys ?? []).map(({ column }) => column)])].sort().join();
  const storageOf = ({ storage }: RelationClause) =>
    storage.kind === "soft" && storage.lifetime.kind === "literal" ? storage.lifetime.value : storage.kind;
  const changesKeys = declared.keys !== undefined && keysOf(declared) !== keysOf(made);
  if (!changesKeys && (declared.storage.kind === "hard" || storageOf(declared) === storageOf(made))) return;
  const message = `the program already says how ${made.name.text} is kept`;
  const details = { hint: "declare only its columns", notes: [note("it says so here", made.span)] };
  diagnostics.push(error("storage-clash", message, declared.span, details));
}

export function declareRelations({ relations, companion }: Typing, diagnostics: Diagnostic[]): RelationClause[] {
  return [...relations.values()].map((relation) => {
    const declared = companion.relations.get(relation.name.text);
    const made = declareRelation(relation, declared);
    if (declared !== undefined) checkAgreement(declared, made, diagnostics);
    return { ...made, sender: declared?.sender, ...(declared?.static && { static: true }) };
  });
}

/** Declares each function that RapidNet does not have, and warns of those that the companion does not know either. */
export function declareFunctions(
  rules: readonly LoweredRule[],
  { companion }: Typing,
  diagnostics: Diagnostic[],
): FunctionClause[] {
  const functions = new Map<string, FunctionClause>();
  for (const { name, arity, span } of rules.flatMap(({ scope }) => scope.unknownCalls)) {
    if (functions.has(name)) continue;
    const declared = companion.functions.get(name);
    const clause: FunctionClause = declared ?? {
      kind: "function",
      name: { text: name, span },
      parameters: Array(arity).fill({}),
      span,
    };
    const dynamic = typeExpression("dynamic", clause.span);
    const parameters = clause.parameters.map((parameter) => ({ ...parameter, type: parameter.type ?? dynamic }));
    functions.set(name, { ...clause, parameters, result: clause.result ?? dynamic });
    if (declared !== undefined) continue;
    const remedy = `to run the program, define ${name} in a companion file, or supply it with --functions`;
    const hint = suggestion(name, builtinNames)?.concat(` If not: ${remedy}`) ?? remedy;
    diagnostics.push(
      warning("unknown-function", `RapidNet has no ${name.replace(/_olg$/, "")}, so it is uninterpreted`, span, {
        hint,
      }),
    );
  }
  return [...functions.values()];
}

/** The companion's clauses, less the declarations that have been merged into ours. */
export function remainingClauses({ companion, relations }: Typing, functions: readonly FunctionClause[]): Clause[] {
  const merged = new Set<Clause | undefined>([
    ...[...relations.keys()].map((name) => companion.relations.get(name)),
    ...functions.map(({ name }) => companion.functions.get(name.text)),
  ]);
  return companion.clauses.filter((clause) => clause.kind !== "import" && !merged.has(clause));
}
