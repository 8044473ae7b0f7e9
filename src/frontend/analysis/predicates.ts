import { type Formula, subformulas } from "../../core/formula.ts";
import type { InductiveCase, Predicate } from "../../core/program.ts";
import type { Variable } from "../../core/term.ts";
import type { DefineClause, InductiveClause } from "../syntax/tree.ts";
import { predicatesNamedIn } from "../syntax/walk.ts";
import type { Context, PredicateEntry } from "./context.ts";
import { checkFormula, checkPredicateCall, declareBinders, openScope } from "./formulas.ts";
import { showSlots } from "./inference.ts";
import { byName, inOrderOfUse } from "./ordering.ts";
import type { Scope } from "./scope.ts";

type PredicateClause = DefineClause | InductiveClause;

/** Functions and rules may use a define as a test, so the headings come before them, and the bodies after. */
export function declarePredicates(context: Context, all: readonly PredicateClause[]): Map<PredicateClause, Scope> {
  const clauses = context.distinct(all, "a predicate").filter(({ name: { text, span } }) => {
    const reserved = ["honest", "true", "false"].includes(text);
    if (reserved)
      context.reporter.error("reserved-name", `'${text}' is built in`, span, { hint: "choose another name" });
    return !reserved;
  });
  return new Map(clauses.map((clause) => [clause, declarePredicate(context, clause)]));
}

export function checkPredicates(context: Context, scopes: ReadonlyMap<PredicateClause, Scope>): Predicate[] {
  const clauses = [...scopes.keys()];
  const named = byName(clauses);
  const uses = (clause: PredicateClause): (PredicateClause | undefined)[] => {
    if (clause.kind === "define") return predicatesNamedIn([clause.body]).map((name) => named.get(name));
    const called = predicatesNamedIn(clause.cases.map(({ formula }) => formula)).map((name) => named.get(name));
    return called.filter((other) => other !== clause);
  };
  const hint = "only an inductive predicate can be recursive, and only by naming itself in its own cases";
  return inOrderOfUse(clauses, uses, context.reporter, hint).map((clause) => {
    const scope = scopes.get(clause) as Scope;
    const entry = context.predicates.get(clause.name.text) as PredicateEntry;
    const common = { name: clause.name.text, parameters: entry.parameters, span: clause.span };
    const predicate: Predicate =
      clause.kind === "define"
        ? { ...common, kind: "define", body: checkFormula(scope, clause.body, 1) }
        : {
            ...common,
            kind: "inductive",
            cases: context.distinct(clause.cases, "a case").flatMap((each) => checkCase(scope, each)),
          };
    entry.weight = scope.weight;
    scope.close();
    return predicate;
  });
}

function declarePredicate(context: Context, { name, parameters: binders, span }: PredicateClause): Scope {
  const scope = openScope(context, name.text, "formula");
  const parameters = declareBinders(scope, binders, span);
  context.predicates.set(name.text, {
    parameters,
    guesses: parameters.map((each) => scope.guessOf(each)),
    span: name.span,
  });
  context.mention("predicate", name, name.span, () => `(${showSlots(parameters.map((each) => scope.typingOf(each)))})`);
  return scope;
}

/** A case has variables of its own: the names in the predicate's heading only say what its arguments are. */
function checkCase(heading: Scope, { name, formula, span }: InductiveClause["cases"][number]): InductiveCase[] {
  const { context, owner } = heading;
  const scope = openScope(context, `${owner}_${name.text}`, "formula");
  const variables: Variable[] = [];
  const premises: Formula[] = [];
  scope.implicit = variables;
  let rest = formula;
  for (;;) {
    if (rest.kind === "forall") {
      variables.push(...declareBinders(scope, rest.binders, rest.span));
      rest = rest.body;
    } else if (rest.kind === "implies") {
      premises.push(checkFormula(scope, rest.left, 1 + premises.length));
      rest = rest.right;
    } else break;
  }
  if (rest.kind !== "predicate" || rest.name.text !== owner) {
    const hint = `write premise -> premise -> ${owner}(...)`;
    context.reporter.error("bad-case", `a case of '${owner}' must conclude '${owner}'`, rest.span, { hint });
    return [];
  }
  scope.wildcards = variables;
  const conclusion = checkPredicateCall(scope, rest, 1 + premises.length);
  const args = conclusion.kind === "predicate" ? conclusion.args : [];
  context.predicates.get(owner)?.parameters.forEach((parameter, index) => {
    const arg = args[index];
    if (arg?.kind === "variable") context.timeIfTime(arg, parameter);
  });
  for (const premise of premises) checkPositive(context, owner, premise, undefined);
  heading.weigh(0, span, scope.weight);
  scope.close();
  return [{ name: name.text, variables, premises, conclusion: args, span }];
}

/** Coq's strict positivity. `obstacle` says why the predicate may not occur here. */
function checkPositive(context: Context, name: string, formula: Formula, obstacle: string | undefined): void {
  if (formula.kind === "predicate" && formula.name === name && obstacle) {
    const hint =
      "a premise may rest on the predicate holding, never on its failing: such a definition can contradict itself";
    context.reporter.error(
      "not-positive",
      `'${name}' is not positive: it occurs ${obstacle} in its own premise`,
      formula.span,
      { hint },
    );
  }
  subformulas(formula).forEach((part, index) => {
    const here = { not: "under '~'", iff: "beside '<->'", implies: index === 0 ? "left of '->'" : undefined };
    checkPositive(context, name, part, obstacle ?? here[formula.kind as keyof typeof here]);
  });
}
