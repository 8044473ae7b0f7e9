import { basename } from "node:path";
import { type Formula, leadingVariables } from "../../core/formula.ts";
import type { Expectation, Invariant, RestInvariant, Rule, Stage, Statement } from "../../core/program.ts";
import type { Variable } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import type { Clause, Expression, InvariantClause, StatementClause, SyntaxTree } from "../syntax/tree.ts";
import { columnOf, relationFor } from "./columns.ts";
import { type Context, claimName, clausesOf } from "./context.ts";
import { checkFormula, openScope } from "./formulas.ts";
import { scalar } from "./inference.ts";
import { checkTerm, type Expected } from "./terms.ts";

export interface Claims {
  readonly assumptions: Statement[];
  readonly claims: (Stage | Statement)[];
  readonly expectations: Expectation[];
}

export function checkClaims(context: Context, file: SourceFile, tree: SyntaxTree, rules: readonly Rule[]): Claims {
  const { clauses, modules = [] } = tree;
  const stages = context.distinct(clausesOf(clauses, "stage"), "a stage");
  const statements = context.distinct(
    clausesOf(clauses, "assume", "lemma", "theorem", "test", "refuted"),
    "a claim or assumption",
  );
  const result: Claims = { assumptions: [], claims: [], expectations: [] };
  const taken = new Map(stages.map(({ name }) => [name.text, 1]));
  for (const module of modules) {
    const own = clauses.filter(({ span }) => span.file === module);
    const isNeeded = own.some(({ kind }) => kind === "invariant") && !own.some(({ kind }) => kind === "stage");
    const name = basename(module.path)
      .replace(/\.sl$/i, "")
      .replace(/\W/g, "_")
      .replace(/^(?![A-Za-z])/, "module_");
    checkFile(
      context,
      module,
      own,
      isNeeded ? { name: claimName(name, taken), isNamedAfterFile: true } : undefined,
      result,
    );
  }
  const own = clauses.filter(({ span }) => !modules.includes(span.file));
  const isNeeded = own.some(({ kind }) => kind === "invariant") || !result.claims.some(({ kind }) => kind === "stage");
  checkFile(context, file, own, isNeeded && !own.some(({ kind }) => kind === "stage") ? {} : undefined, result);
  checkUsing(context, statements, clausesOf(clauses, "pki").length > 0);
  if (!context.reporter.failed) checkLemmaNames(context, result.claims, rules, statements);
  return result;
}

/** `implied` is the one stage of a file that names none. It is above every theorem; a lemma above it may serve its proofs. */
function checkFile(
  context: Context,
  file: SourceFile,
  clauses: readonly Clause[],
  implied: Pick<Stage, "name" | "isNamedAfterFile"> | undefined,
  result: Claims,
): void {
  let stage: { invariants: Invariant[]; restInvariants: RestInvariant[] } | undefined;
  const openStage = (named: Pick<Stage, "name" | "isNamedAfterFile">): void => {
    stage = { invariants: [], restInvariants: [] };
    result.claims.push({ kind: "stage", ...named, file, ...stage });
  };
  for (const clause of clauses) {
    if (implied && !stage && (clause.kind === "invariant" || clause.kind === "theorem")) openStage(implied);
    if (clause.kind === "stage") openStage({ name: clause.name.text });
    for (const written of clausesOf([clause], "assume", "lemma", "theorem", "test", "refuted")) {
      const { kind } = written;
      const checked = checkStatement(context, written);
      if (kind === "test" || kind === "refuted") result.expectations.push({ ...checked, kind });
      else (kind === "assume" ? result.assumptions : result.claims).push({ ...checked, kind });
    }
    if (clause.kind !== "invariant") continue;
    if (stage) {
      const { time, ...atRest } = checkInvariant(context, clause);
      if (clause.atRest) stage.restInvariants.push(atRest);
      else stage.invariants.push({ ...atRest, time });
    } else if ((clause.body.kind !== "constant" || !clause.body.value) && !context.isLost("stage")) {
      const notes = [note("the first stage opens here", clausesOf(clauses, "stage")[0]?.span)];
      context.reporter.error("no-stage", "this invariant belongs to no stage", clause.span, {
        notes,
        hint: "move it below a `stage name.`",
      });
    }
  }
  if (implied && !stage) openStage(implied);
}

function checkStatement(context: Context, clause: StatementClause): Omit<Statement, "kind"> {
  const { kind, name, atRest, induction, using, span } = clause;
  const scope = openScope(context, name.text, "formula");
  const formula = checkFormula(scope, clause.formula, 0);
  context.mention("claim", name, name.span, () => kind);
  if ((induction || using) && kind !== "lemma" && kind !== "theorem") {
    const hint = "only a lemma or a theorem has a proof";
    context.reporter.error("bad-hint", "nothing proves this, so it takes no hints", induction?.span ?? span, { hint });
  } else if (induction) {
    const variables = leadingVariables(formula);
    const variable = variables.find((each) => each.name === induction.text);
    const hint =
      suggestion(
        induction.text,
        variables.map((each) => each.name),
      ) ?? "name a variable of its opening forall";
    if (variable) scope.mention(variable, induction.span);
    else
      context.reporter.error("bad-hint", `'${name.text}' is not about all '${induction.text}'`, induction.span, {
        hint,
      });
  }
  scope.close();
  const hints = {
    ...(induction && { induction: induction.text }),
    ...(using && { using: using.map(({ text }) => text) }),
  };
  return { name: name.text, formula, ...(atRest && { atRest }), ...hints, span };
}

function checkUsing(context: Context, statements: readonly StatementClause[], hasPki: boolean): void {
  const isPki = (name: string): boolean =>
    hasPki && name === "pki" && !statements.some((each) => each.name.text === name);
  for (const [index, { using = [] }] of statements.entries()) {
    const usable = statements.filter(
      ({ kind }, at) => kind === "assume" || (at < index && (kind === "lemma" || kind === "theorem")),
    );
    for (const name of using) {
      const used = usable.find((each) => each.name.text === name.text);
      if (used) context.mention("claim", name, used.name.span, () => used.kind);
      if (used || context.isLost(name.text) || isPki(name.text)) continue;
      const hint =
        suggestion(
          name.text,
          usable.map((each) => each.name.text),
        ) ?? "name an assumption, or a lemma or theorem above";
      context.reporter.error("bad-hint", `there is no '${name.text}' that this proof could use`, name.span, { hint });
    }
  }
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

function checkInvariant(context: Context, { tuple, stamp, atRest, body: written, span }: InvariantClause): Invariant {
  const relation = tuple.relation.text;
  const entry = relationFor(context, tuple);
  if (atRest && stamp) {
    const hint = "a state at rest has no time; the node is the location, or the sender of a message";
    context.reporter.error("syntax", "an invariant at rest takes nothing after '@'", stamp.time.span, { hint });
  }
  if (entry && !entry.derived && !context.isLost(relation)) {
    const hint = "state what is taken on trust as an assume";
    context.reporter.error(
      "unprovable-invariant",
      `no rule derives '${relation}', so nothing would prove its invariant`,
      tuple.span,
      { hint },
    );
  }
  const scope = openScope(context, relation, "formula");
  const patterns: [Variable, Expression, Expected][] = [];
  const bind = (arg: Expression | undefined, expected: Expected, otherwise?: string): Variable => {
    const slot = { guess: expected.guess };
    if (arg?.kind === "name" && !scope.visible.has(arg.name) && !context.isValue(arg.name)) {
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
