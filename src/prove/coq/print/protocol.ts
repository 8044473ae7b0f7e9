// The program as an instance of the semantics, and the proofs that tie its lemmas to the soundness theorem.
import honestTemplate from "../../../../templates/coq/honest-theorems.hbs";
import protocolTemplate from "../../../../templates/coq/protocol.hbs";
import { type Relation, relationOf, relationsWithInvariants } from "../../../core/program.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { textOf } from "../../../source/position.ts";
import { atomParameters } from "../../logic/claims.ts";
import type { Firing } from "../../logic/firing.ts";
import { type Proposition, partsOf } from "../../logic/proposition.ts";
import type { StageTheory } from "../../logic/theory.ts";
import { checkParameters } from "./atoms.ts";
import type { Locals } from "./identifiers.ts";
import { layOutSequent, printProposition, printSequent, wrap } from "./propositions.ts";
import type { Source } from "./signature.ts";
import { newScope, printArguments, printBinders, printTerm, type Scope } from "./terms.ts";
import { apply, atom, comment, indent, type Phrase } from "./text.ts";

const columnsOf = (relation: Relation): Variable[] => atomParameters(relation).slice(0, -2);

function ownNames(locals: Locals): Record<"has" | "had" | "checked" | "u" | "here" | "i" | "t" | "fires", string> {
  const own = (name: string): string => locals.unused(name);
  const views = { has: own("has"), had: own("had"), checked: own("checked") };
  return { ...views, u: own("u"), here: own("here"), i: own("i"), t: own("t"), fires: own("Hfires") };
}

export function printProtocol({ theory, usage, names }: Source): string {
  const withInvariants = relationsWithInvariants(theory.program);
  const tuples = [...theory.program.relations.values()].map((relation) => ({
    name: names.of("tuple", relation.name),
    binders: printBinders(newScope(names), columnsOf(relation)).join(" "),
    otherColumns: " _".repeat(relation.columns.length - 1),
    isMessage: String(relation.kind === "message"),
    mayBeGiven: String(!withInvariants.has(relation.name)),
  }));
  const checks = [...usage.checks].map(([key, { check, message }]) => ({
    name: names.of("checked", key),
    binders: printBinders(newScope(names), checkParameters(check, message)).join(" "),
  }));
  const rules = theory.firings.map((firing, index) => ({
    name: names.of("fires", index),
    comment: indent(comment(textOf(firing.rule.span)), 2),
    statement: indent(printFiring(newScope(names), firing), 6),
  }));
  return protocolTemplate({ ...ownNames(newScope(names).locals), tuples, checks, rules });
}

function printFiring(scope: Scope, { rule, variables, rows, conditions, head }: Firing): string {
  const { has, had, checked } = ownNames(scope.locals);
  const tuple = (relation: string, args: readonly Term[]): Phrase =>
    apply(scope.names.of("tuple", relation), printArguments(scope, args));
  const binders = printBinders(scope, variables);
  const premises = [
    ...rows.map(({ relation, args, past }) => apply(past ? had : has, [tuple(relation, args)])),
    ...conditions.map((condition) => printProposition({ ...scope, checked }, condition)),
  ];
  const derives = [printTerm(scope, rule.location, true), tuple(rule.head.relation, head)];
  return layOutSequent(binders, premises, apply("rule_fires", [...[has, had, checked].map(atom), ...derives]));
}

export function printHonestTheorems(source: Source, stage: StageTheory): string {
  const { theory, names } = source;
  // In a pattern, a column that a user called `S` or `O` would be read as Coq's constructor.
  const columnNames = ({ columns }: Relation, { locals }: Scope): string =>
    columns.map((_, index) => locals.unused(`x${index + 1}`)).join(" ");
  const tuples = [...theory.program.relations.values()].map((relation) => {
    const columns = columnNames(relation, newScope(names));
    const invariant =
      relation.kind === "input" ? "fun _ _ => True" : `${names.of("invariant", stage.name, relation.name)} ${columns}`;
    return { pattern: `${names.of("tuple", relation.name)} ${columns}`, invariant };
  });
  const conclusions = stage.conclusions.map(({ relation, sequent }) => ({
    name: names.of("honest", stage.name, relation),
    statement: indent(printSequent(newScope(names), sequent), 2),
    tuple: names.of("tuple", relation),
    columns: columnNames(relationOf(theory.program, relation), newScope(names)),
  }));
  return honestTemplate({
    ...ownNames(newScope(names).locals),
    invariants: names.of("stage_invariant", stage.name),
    theorem: names.of("stage_theorem", stage.name),
    tuples,
    conclusions,
    cases: stage.lemmas.map(({ firing }, index) => caseProof(source, names.of("lemma", stage.name, index), firing)),
  });
}

/** Hands the rule's lemma each of its hypotheses. */
function caseProof({ theory, names }: Source, lemma: string, firing: Firing): string {
  const { locals } = newScope(names);
  const { t } = ownNames(locals);
  const variables = firing.variables.map(({ name }) => locals.nameOf(name));
  const rows = firing.rows.map((_, index) => locals.unused(`Hrow${index + 1}`));
  const conditions = firing.conditions.map((_, index) => locals.unused(`Hcondition${index + 1}`));
  const [honest, has, had, checked] = ["Hhonest", "Hhas", "Hhad", "Hchecked"].map((name) => locals.unused(name));
  const fromRows = firing.rows.flatMap(({ relation, past }, index) => {
    const supported = `(${past ? had : has} _ ${rows[index]})`;
    const { kind } = relationOf(theory.program, relation);
    if (kind === "message") return [supported];
    return kind === "input" ? [`(proj1 ${supported})`] : [`(proj1 ${supported})`, `(proj2 ${supported})`];
  });
  const fromConditions = firing.conditions.map((condition, index) => {
    const hypothesis = conditions[index] as string;
    return mentionsCheck(condition) ? `ltac:(Soundness.restate ${checked} ${hypothesis})` : hypothesis;
  });
  const introduced = [...variables, ...rows, ...conditions, honest, has, had, checked] as string[];
  const proof = [`exact (${lemma}`, ...variables, t, honest as string, ...fromRows, ...fromConditions];
  return `${wrap(["intros", ...introduced], "        ")}.\n      ${wrap(proof, "        ")}).`;
}

function mentionsCheck(proposition: Proposition): boolean {
  return proposition.kind === "verify" || proposition.kind === "verifymac" || partsOf(proposition).some(mentionsCheck);
}
