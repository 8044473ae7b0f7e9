import type { Formula } from "../../core/formula.ts";
import type { Invariant, Rule, Stage, Statement } from "../../core/program.ts";
import type { Variable } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import type { Clause, Expression, InvariantClause, StatementClause } from "../syntax/tree.ts";
import { type Context, clausesOf } from "./context.ts";
import { checkFormula } from "./formulas.ts";
import { scalar } from "./inference.ts";
import { columnOf, relationFor } from "./relations.ts";
import { Scope } from "./scope.ts";
import { checkTerm, type Expected } from "./terms.ts";

export interface Claims {
  readonly assumptions: Statement[];
  readonly claims: (Stage | Statement)[];
}

export function checkClaims(
  context: Context,
  file: SourceFile,
  clauses: readonly Clause[],
  rules: readonly Rule[],
): Claims {
  const [firstStage] = context.distinct(clausesOf(clauses, "stage"), "a stage");
  const statements = context.distinct(
    clausesOf(clauses, "assume", "lemma", "theorem"),
    "an assumption, lemma or theorem",
  );
  const result: Claims = { assumptions: [], claims: [] };
  let invariants: Invariant[] | undefined;
  const openStage = (name?: string): void => {
    invariants = [];
    result.claims.push({ kind: "stage", ...(name !== undefined && { name }), file, invariants, restInvariants: [] });
  };
  for (const clause of clauses) {
    // The one stage of a program that names none is above every theorem; a lemma above it may serve its proofs.
    if (!firstStage && !invariants && (clause.kind === "invariant" || clause.kind === "theorem")) openStage();
    if (clause.kind === "stage") openStage(clause.name.text);
    if (clause.kind === "assume") result.assumptions.push(checkStatement(context, clause));
    if (clause.kind === "lemma" || clause.kind === "theorem") result.claims.push(checkStatement(context, clause));
    if (clause.kind !== "invariant") continue;
    if (invariants) invariants.push(checkInvariant(context, clause));
    else if (clause.body.kind !== "constant" || !clause.body.value) {
      const details = {
        notes: [note("the first stage opens here", firstStage?.span)],
        hint: "move it below a `stage name.`",
      };
      context.reporter.error("no-stage", "this invariant belongs to no stage", clause.span, details);
    }
  }
  if (!firstStage && !invariants) openStage();
  if (!context.reporter.failed) checkLemmaNames(context, result.claims, rules, statements);
  return result;
}

function checkStatement(context: Context, { kind, name, formula, span }: StatementClause): Statement {
  const scope = new Scope(context, name.text, "formula");
  const statement = { kind, name: name.text, formula: checkFormula(scope, formula, 0), span };
  scope.close();
  return statement;
}

/** Verdicts and stored proofs go by these names. */
function checkLemmaNames(
  context: Context,
  claims: Claims["claims"],
  rules: readonly Rule[],
  statements: readonly StatementClause[],
): void {
  const owners = new Map<string, Span>(statements.map(({ name }) => [name.text, name.span]));
  for (const stage of claims) {
    if (stage.kind !== "stage") continue;
    for (const rule of rules) {
      const name = stage.name === undefined ? rule.name : `${stage.name}_${rule.name}`;
      const other = owners.get(name);
      owners.set(name, rule.span);
      if (other === undefined) continue;
      const details = {
        notes: [note(`'${name}' is also the lemma of this rule`, rule.span)],
        hint: "rename one of them",
      };
      context.reporter.error("duplicate-name", `two claims would be named '${name}'`, other, details);
    }
  }
}

function checkInvariant(context: Context, { tuple, stamp, body: written, span }: InvariantClause): Invariant {
  const relation = tuple.relation.text;
  const entry = relationFor(context, tuple);
  if (entry && !entry.derived) {
    const hint = "state what is taken on trust as an assume";
    context.reporter.error(
      "unprovable-invariant",
      `no rule derives '${relation}', so nothing would prove its invariant`,
      tuple.span,
      { hint },
    );
  }
  const scope = new Scope(context, relation, "formula");
  const patterns: [Variable, Expression, Expected][] = [];
  const bind = (arg: Expression | undefined, expected: Expected, otherwise?: string): Variable => {
    const slot = { guess: expected.guess };
    if (arg?.kind === "name" && !scope.visible.has(arg.name) && !context.constants.has(arg.name)) {
      return scope.declare(arg.name, arg.span, slot);
    }
    const variable = scope.invent(arg?.span ?? span, slot, otherwise);
    if (arg && arg.kind !== "wildcard") patterns.push([variable, arg, expected]);
    return variable;
  };
  const columns = tuple.args.map((arg, index) => {
    const name = entry?.declaration?.columns[index]?.name?.text;
    return bind(arg, columnOf(entry, index), name === "_" ? undefined : name);
  });
  const node = bind(stamp?.node, { guess: scalar("node", stamp?.node?.span ?? span) }, "I");
  const time = bind(stamp?.time, { guess: scalar("time", stamp?.time.span ?? span) }, "T");
  context.times.add(time);

  // A pattern in place of a variable restricts the claim to the rows that fit it.
  const variables: Variable[] = [];
  [scope.implicit, scope.wildcards] = [variables, variables];
  const fits = patterns.map(([left, pattern, expected]): Formula => {
    const right = checkTerm(scope, pattern, expected, patterns.length + 1);
    return { kind: "compare", operator: "==", left, right, span: pattern.span };
  });
  scope.implicit = undefined;
  const claim = checkFormula(scope, written, patterns.length);
  const guarded = fits.reduceRight((right, left): Formula => ({ kind: "implies", left, right, span }), claim);
  scope.close();
  const body: Formula = variables.length === 0 ? guarded : { kind: "forall", variables, body: guarded, span };
  return { relation, columns, node, time, body, span };
}
