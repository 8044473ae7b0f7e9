// The program as an instance of the semantics, and the proofs that tie its lemmas to the soundness theorem.
import honestTemplate from "../../../../templates/coq/honest-theorems.hbs";
import protocolTemplate from "../../../../templates/coq/protocol.hbs";
import { type Relation, relationOf } from "../../../core/program.ts";
import { closedRelations } from "../../../core/rest.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { textOf } from "../../../source/position.ts";
import { atomParameters } from "../../logic/claims.ts";
import { conditionsOf, type Firing } from "../../logic/firing.ts";
import { type Proposition, propositionsIn } from "../../logic/proposition.ts";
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
  const relations = [...theory.program.relations.values()];
  const closed = closedRelations(theory.program);
  const own = ownNames(newScope(names).locals);
  /** A function of a tuple that is `otherwise` but where `special` gives a column to bind and a result. */
  const byRelation = (
    special: (relation: Relation) => readonly [number, string] | undefined,
    otherwise: string,
  ): string => {
    const cases = relations.flatMap((relation) => {
      const [column, result] = special(relation) ?? [];
      const pattern = relation.columns.map((_, index) => (index === column ? own.here : "_")).join(" ");
      return result === undefined ? [] : [`| ${names.of("tuple", relation.name)} ${pattern} => ${result}`];
    });
    if (cases.length === 0) return `fun _ => ${otherwise}`;
    const others = cases.length < relations.length ? [`| _ => ${otherwise}`] : [];
    return [`fun ${own.u} =>`, `match ${own.u} with`, ...cases, ...others, "end"].join("\n    ");
  };
  const isStatic = byRelation((relation) => relation.static && [-1, "true"], "false");
  const sender = byRelation(
    ({ sender: column }) => (column === undefined ? undefined : [column, `Some ${own.here}`]),
    "None",
  );
  const tuples = relations.map((relation) => ({
    name: names.of("tuple", relation.name),
    binders: printBinders(newScope(names), columnsOf(relation)).join(" "),
    otherColumns: " _".repeat(relation.columns.length - 1),
    isMessage: String(relation.kind === "message"),
    mayBeGiven: String(!closed.has(relation.name)),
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
  return protocolTemplate({ ...own, tuples, checks, rules, isStatic, sender });
}

function printFiring(scope: Scope, firing: Firing): string {
  const { rule, variables, rows, head } = firing;
  const { has, had, checked } = ownNames(scope.locals);
  const tuple = (relation: string, args: readonly Term[]): Phrase =>
    apply(scope.names.of("tuple", relation), printArguments(scope, args));
  const binders = printBinders(scope, variables);
  const premises = [
    ...rows.map(({ relation, args, past }) => apply(past ? had : has, [tuple(relation, args)])),
    ...conditionsOf(firing).map((condition) => printProposition({ ...scope, has, checked }, condition)),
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
    cases: stage.lemmas.map((lemma, index) => caseProof(source, names.of("lemma", stage.name, index), lemma)),
  });
}

/** Hands the rule's lemma each of its hypotheses. */
function caseProof(
  { theory, names }: Source,
  lemma: string,
  { firing, signed }: StageTheory["lemmas"][number],
): string {
  const { locals } = newScope(names);
  const { t } = ownNames(locals);
  const variables = firing.variables.map(({ name }) => locals.nameOf(name));
  const rows = firing.rows.map((_, index) => locals.unused(`Hrow${index + 1}`));
  const conditions = conditionsOf(firing).map((_, index) => locals.unused(`Hcondition${index + 1}`));
  const [honest, known] = [locals.unused("Hhonest"), locals.unused("Hfiring")];
  const fromRows = firing.rows.map(({ relation, past }, index) => {
    const had = past ? rows[index] : `(Semantics.had_what_it_has ${known} ${rows[index]})`;
    const { kind, sender, static: isStatic } = relationOf(theory.program, relation);
    if (isStatic) return [`(Semantics.static_given ${known} ${had} eq_refl)`];
    const both = `(Semantics.${sender === undefined ? `row_supported ${known} ${had}` : `row_vouched ${known} ${had} eq_refl`})`;
    if (kind === "message" && sender === undefined) return [both];
    return kind === "input" ? [`(proj1 ${both})`] : [`(proj1 ${both})`, `(proj2 ${both})`];
  });
  const fromConditions = conditions.map((hypothesis, index) => {
    const condition = firing.conditions[index];
    if (condition === undefined) return `ltac:(Soundness.with_static_rows ${known} ${hypothesis})`;
    return propositionsIn(condition).some(isCheck) ? `ltac:(Soundness.with_checks ${known} ${hypothesis})` : hypothesis;
  });
  const fromSigners = signed.map(({ assumption, condition, row }) => {
    const given = [known, names.of("assumption", assumption), honest, conditions[condition], `constr:${fromRows[row]}`];
    return `ltac:(Soundness.with_signer ${given.join(" ")})`;
  });
  const introduced = [...variables, ...rows, ...conditions, honest, known];
  const proof = [`exact (${lemma}`, ...variables, t, honest, ...fromRows.flat(), ...fromConditions, ...fromSigners];
  return `${wrap(["intros", ...introduced], "        ")}.\n      ${wrap(proof, "        ")}).`;
}

function isCheck({ kind }: Proposition): boolean {
  return kind === "verify" || kind === "verifymac";
}
