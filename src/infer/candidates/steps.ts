// A rule as formulas over variables of its own, and how a formula about one of its rows is carried to another.

import { builtinNamed } from "../../core/builtins/table.ts";
import { formulasReached } from "../../core/claims.ts";
import { usesKeys } from "../../core/effects.ts";
import { type Formula, formulasIn, freeVariablesOf, mapFormula, operandsOf } from "../../core/formula.ts";
import { type Firing, firingOf, namesOfRule } from "../../core/origins.ts";
import { type Program, type Rule, relationOf } from "../../core/program.ts";
import { freshVariable, mapSubterms, substitute, type Term, type Variable, variablesOf } from "../../core/term.ts";
import { type Clause, leavesOf, type Row } from "../clause.ts";
import {
  closed,
  comparison,
  existential,
  type Implication,
  implicationOf,
  mentions,
  nowhere,
  type Renamer,
  replaced,
  solved,
  truth,
} from "../simplify.ts";

/** A row as a rule or a claim writes it. */
export interface Use {
  readonly relation: string;
  readonly args: readonly Term[];
  readonly node: Term;
}

export interface Step {
  readonly rule: Rule;
  readonly variables: readonly Variable[];
  readonly time: Variable;
  readonly head: Use;
  readonly facts: readonly Formula[];
  /** A message stands here once for each node that may have derived it. */
  readonly rows: readonly Use[];
}

/** Whether one of the formulas speaks of receiving the message. */
export function isReceivedIn(program: Program, formulas: readonly Formula[], relation: string): boolean {
  return [...formulasReached(program, formulas)].some((part) => part.kind === "recv" && part.relation === relation);
}

/** Who may have derived a row that `node` has: the sender or, if an assumption may tell, any node that the message names. */
export function usesOf(program: Program, { relation, args, node }: Use): Use[] {
  const { kind, sender } = relationOf(program, relation);
  if (kind !== "message") return kind === "input" ? [] : [{ relation, args, node }];
  const named = isReceivedIn(
    program,
    program.assumptions.map(({ formula }) => formula),
    relation,
  )
    ? args.filter(({ type }) => type.kind === "node")
    : [];
  return (sender === undefined ? named : [args[sender] as Term]).map((each) => ({ relation, args, node: each }));
}

/** The message, if the fact says that a rule's body has one. */
export function messageIn(fact: Formula): (Formula & { kind: "recv" | "derived" | "send" }) | undefined {
  return fact.kind === "or" && fact.left.kind === "recv" ? fact.left : undefined;
}

/** A fact about a rule's body, with what a known sender adds to it. The first part says only that the row came. */
export function withSender(program: Program, fact: Formula): Formula[] {
  const message = messageIn(fact);
  const node = message?.args[relationOf(program, message.relation).sender ?? -1];
  if (message === undefined || node === undefined) return [fact];
  const { span } = fact;
  return [
    { kind: "or", left: message, right: comparison("==", node, message.node), span },
    { kind: "implies", left: { kind: "honest", node, span }, right: { ...message, kind: "derived", node }, span },
  ];
}

function fixed(program: Program): Program {
  const relations = [...program.relations].map(([name, relation]) => [name, { ...relation, static: true }] as const);
  return { ...program, relations: new Map(relations) };
}

/**
 * What holds by `now` if the rule has fired. A fresh value or a seal is unknown, but the term around it is not.
 * At rest every table is as fixed as a static input.
 */
export function factsOf(program: Program, rule: Rule, atRest: boolean = false): Firing & { readonly now: Variable } {
  const taken = namesOfRule(rule);
  const plain = (term: Term): Term => {
    const isUnknown = term.kind === "builtin" && (builtinNamed(term.name).meaning.kind === "fresh" || usesKeys(term));
    return isUnknown ? freshVariable(taken, "Value", term.type) : mapSubterms(term, plain);
  };
  const body = rule.body.map((element) =>
    element.kind === "compare" ? { ...element, left: plain(element.left), right: plain(element.right) } : element,
  );
  const now = freshVariable(taken, "T", { kind: "time" });
  return {
    ...firingOf(
      atRest ? fixed(program) : program,
      { ...rule, head: { ...rule.head, args: rule.head.args.map(plain) }, body },
      now,
      taken,
    ),
    now,
  };
}

export function stepOf(program: Program, rule: Rule, time: Variable, atRest: boolean, renamer: Renamer): Step {
  const { body, head, now } = factsOf(program, rule, atRest);
  const written = [rule.location, ...body.flatMap(freeVariablesOf), ...head.flatMap(variablesOf)];
  const values = new Map(
    written.filter(({ name }) => name !== now.name).map((each) => [each.name, renamer.fresh(each)]),
  );
  const all = new Map([...values, [now.name, time]]);
  const facts = body.map((fact) => renamer.apart(fact, all));
  const rows = facts
    .flatMap((fact) => operandsOf("or", fact))
    .flatMap((part) =>
      part.kind === "derived" || part.kind === "present"
        ? usesOf(program, { ...part, node: part.args[0] as Term })
        : [],
    );
  const own = {
    relation: rule.head.relation,
    args: head.map((arg) => substitute(arg, all)),
    node: substitute(rule.location, all),
  };
  return { rule, variables: [...values.values()], time, head: own, facts, rows };
}

/** That the general row is the one that is used. */
export function equations(row: Row, { args, node }: Use): Formula[] {
  const columns = row.columns.map((column, index) => comparison("==", column, args[index] as Term));
  return [comparison("==", row.node, node), ...columns];
}

/** The clause, said of a use of its relation: with new variables for its row, which the premises tie to the use. */
function applied(clause: Clause, use: Use, time: Variable, renamer: Renamer): Implication {
  const leaves = leavesOf(clause);
  const variables = leaves.map((leaf) => renamer.fresh(leaf));
  const values = new Map([
    ...leaves.map(({ name }, index) => [name, variables[index] as Variable] as const),
    [clause.time.name, time],
  ]);
  const premises = equations(clause, use).map((equation) => renamer.apart(equation, values));
  return { variables, premises, conclusion: renamer.apart(clause.body, values) };
}

/** What the head's row gets of a clause about a body row. What it does not keep is said to exist. */
export function forwards(clause: Clause, step: Step, use: Use, row: Row, renamer: Renamer): Formula {
  const { variables, premises, conclusion } = applied(clause, use, step.time, renamer);
  // A column that the rule computes or takes apart tells nothing that lasts.
  const kept = solved({ variables: [], premises: equations(row, step.head), conclusion: truth(true) }).premises.filter(
    isRenaming,
  );
  const given = solved({ variables: [], premises, conclusion: truth(true) }).premises.filter(isRenaming);
  return existential([...variables, ...step.variables], [...kept, ...given, conclusion]);
}

function isRenaming(equation: Formula): boolean {
  return equation.kind === "compare" && equation.right.kind === "variable";
}

/** What a body row must meet, so that the head meets the clause: from the boldest guess to the most guarded. */
export function backwards(
  program: Program,
  clause: Clause,
  step: Step,
  use: Use,
  row: Row,
  renamer: Renamer,
): Formula[] {
  const head = applied(clause, step.head, step.time, renamer);
  const goal = implicationOf(head.conclusion);
  const isEquation = (fact: Formula): boolean => fact.kind === "compare" && fact.operator === "==";
  const isTimeless = (fact: Formula): boolean => !mentions(fact, step.time);
  const isTest = (fact: Formula): boolean =>
    isTimeless(fact) && formulasIn(fact).every(({ kind }) => kind !== "present");
  const guards = [() => false, isEquation, isTest, isTimeless]
    .map((test) => step.facts.filter(test))
    .filter((facts, index, all) => facts.length !== all[index - 1]?.length);
  // The sender of a message cannot count on its receiver.
  const trust: Formula[][] =
    use.node === use.args[0] ? [[]] : [[], [{ kind: "honest", node: step.head.node, span: nowhere }]];
  const meeting = (wanted: Implication): Formula[] =>
    guards.flatMap((facts) =>
      trust.flatMap((trusted) => {
        const variables = [...step.variables, ...head.variables, ...wanted.variables];
        const premises = [...equations(row, use), ...head.premises, ...trusted, ...facts, ...wanted.premises];
        return aboutRow(row, { variables, premises, conclusion: wanted.conclusion }, goal.variables);
      }),
    );
  const whole = meeting(goal);
  // A rule that adds to a value knows things that the body's row does not. That row need only give the smaller case.
  return whole.length > 0 ? whole : smallerCases(program, goal, renamer).flatMap(meeting);
}

/** If the goal is an inductive predicate: each recursive premise, where the goal has the form of that premise's case. */
function smallerCases(
  program: Program,
  { variables, premises, conclusion }: Implication,
  renamer: Renamer,
): Implication[] {
  const called = conclusion.kind === "predicate" ? program.predicates.get(conclusion.name) : undefined;
  if (conclusion.kind !== "predicate" || called?.kind !== "inductive") return [];
  return called.cases.flatMap((each) => {
    const own = new Map(each.variables.map((variable) => [variable.name, renamer.fresh(variable)]));
    const fits = conclusion.args.map((arg, index) =>
      comparison("==", arg, substitute(each.conclusion[index] as Term, own)),
    );
    return each.premises
      .flatMap((premise) => operandsOf("and", premise))
      .filter((premise) => premise.kind === "predicate" && premise.name === called.name)
      .map((premise) => ({
        variables: [...variables, ...own.values()],
        premises: [...premises, ...fits],
        conclusion: renamer.apart(premise, own),
      }));
  });
}

/**
 * The implication as a formula about the row, first without the premises that say which rows are meant, and then with
 * them. Only those variables of `universal` that had no premise to bind them may be left with none.
 */
export function aboutRow(row: Row, implication: Implication, universal: readonly Variable[]): Formula[] {
  const isOwnHonesty = (part: Formula): boolean =>
    part.kind === "honest" && part.node.kind === "variable" && part.node.name === row.node.name;
  const trusting = (part: Formula): Formula =>
    isOwnHonesty(part) ? truth(true) : mapFormula(part, (term) => term, trusting);
  const first = solved(implication);
  const exact = solved({ ...first, premises: first.premises.map(trusting), conclusion: trusting(first.conclusion) });
  const leaves = leavesOf(row);
  const isPattern = (part: Formula): part is Formula & { kind: "compare" } =>
    part.kind === "compare" && part.operator === "==" && leaves.includes(part.left as Variable);
  const patterns = exact.premises.filter(isPattern);
  const others = exact.premises.filter((part) => !isPattern(part));
  const generalised = (part: Formula): Formula =>
    patterns.reduce((whole, { left, right }) => replaced(whole, right, left), part);
  const bears = (part: Formula): boolean =>
    exact.variables.some((each) => mentions(part, each) && mentions(exact.conclusion, each));
  const unbound = universal.filter((each) => !patterns.some((part) => mentions(part, each)));
  return [
    { ...exact, premises: others, conclusion: exact.conclusion },
    { ...exact, premises: others.map(generalised), conclusion: generalised(exact.conclusion) },
    { ...exact, premises: [...patterns.filter(bears), ...others] },
    exact,
  ]
    .filter(({ variables, premises, conclusion }) =>
      variables.every(
        (each) =>
          unbound.includes(each) || !mentions(conclusion, each) || premises.some((part) => mentions(part, each)),
      ),
    )
    .map(closed);
}

/** The premises once for each part of the list in a premise `f_member(X :: L, M) = 1`. A rule may itself give one case. */
export function byMembership(premises: readonly Formula[]): Formula[][] {
  return premises.flatMap((premise, index) => {
    if (premise.kind !== "compare" || premise.operator !== "==") return [];
    const { left, right } = premise;
    if (left.kind !== "builtin" || left.name !== "f_member" || right.kind !== "literal" || right.value !== 1) return [];
    const [whole, item] = left.args as [Term, Term];
    const cases = (list: Term): Formula[] => {
      if (list.kind === "nil") return [];
      if (list.kind === "cons") return [comparison("==", item, list.head), ...cases(list.tail)];
      if (list.kind === "builtin" && list.name === "f_concat") return list.args.flatMap(cases);
      return [{ ...premise, left: { ...left, args: [list, item] } }];
    };
    return whole.kind === "variable" ? [] : cases(whole).map((each) => premises.with(index, each));
  });
}
