// The state at rest: its tables, what is true of them, and the proofs that tie its lemmas to the semantics.
import factTemplate from "../../../../templates/coq/fact.hbs";
import restTemplate from "../../../../templates/coq/rest.hbs";
import theoremsTemplate from "../../../../templates/coq/rest-theorems.hbs";
import { type Relation, relationOf } from "../../../core/program.ts";
import { conditionsOf, type Firing } from "../../logic/firing.ts";
import { closed, type Sequent } from "../../logic/proposition.ts";
import { type RestTable, type RestTheory, supportFact, supportOf } from "../../logic/rest.ts";
import type { StageTheory } from "../../logic/theory.ts";
import { printRows } from "./atoms.ts";
import type { Names } from "./names.ts";
import { bracketed, printProposition, printSequent, wrap } from "./propositions.ts";
import type { Source } from "./signature.ts";
import type { Fact } from "./tactic-hooks.ts";
import { newScope, printArguments, printBinders, type Scope } from "./terms.ts";
import { apply, comment, indent } from "./text.ts";

export interface RestFact extends Fact {
  readonly sequent: Sequent;
  /** From the semantics. */
  readonly proof: string;
}

/** The sequent, of any state at rest. */
export function printAtRest(names: Names, sequent: Sequent): string {
  return indent(`${names.of("rest", "guard")} ->\n${printSequent(newScope(names), sequent)}`, 2);
}

export function printFact(names: Names, { name, sequent, proof }: RestFact, certified: boolean): string {
  return factTemplate({ name, statement: printAtRest(names, sequent), proof: certified ? proof : undefined }).trim();
}

/** Stands before the program's predicates, which may speak of these tables. */
export function printTables(source: Source, { tables }: RestTheory, certified: boolean): string {
  const relations = tables.map(({ relation }) => relation);
  const time = source.names.of("rest", "time");
  const title = `The tables. [p_row x]: at [${time}], [p(x)] is in its node's table.`;
  return printRows(source, relations, title, certified ? `SandlogRest.holds the_run ${time}` : undefined);
}

/** A name for a hypothesis, which no type or function of the program has. */
function hypothesis(names: Names, wanted: string): string {
  return newScope(names).locals.unused(wanted);
}

function dutiesOf(names: Names, { tables, closures }: RestTheory): RestFact[] {
  const settled = hypothesis(names, "Hsettled");
  const proof = `intros [${settled} _]. SandlogRest.some_conjunct ${settled}.`;
  return [
    ...closures.map(
      ({ rule, sequent }) => ({ name: names.of("closure", rule.name), kind: "closure", sequent, proof }) as const,
    ),
    ...tables.flatMap(({ relation, unique: sequent }) =>
      sequent ? [{ name: names.of("unique", relation.name), kind: "unique", sequent, proof } as const] : [],
    ),
  ];
}

/** Says what it is for a run to be at rest, or declares that unknown. */
export function printRestDefinition({ theory, names }: Source, rest: RestTheory, certified: boolean): string {
  const { locals } = newScope(names);
  const [below, u] = [locals.unused("below"), locals.unused("u")];
  const cases = [...theory.program.relations.values()].map((relation) => {
    const table = rest.tables.find((each) => each.relation === relation);
    const tuple = names.of("tuple", relation.name);
    if (table?.supports === undefined)
      return { pattern: tuple + " _".repeat(relation.columns.length), body: "      True" };
    const scope = newScope(names);
    scope.locals.unused(below);
    const pattern = [tuple, ...table.columns.map(({ name }) => scope.locals.inPattern(name))].join(" ");
    const ways = table.supports.map((firing) => printSupport(scope, table, firing, below));
    return { pattern, body: indent(ways.join(" \\/\n") || "False", 6) };
  });
  const duties = dutiesOf(names, rest).map(({ sequent }) =>
    indent(bracketed(0, printProposition(newScope(names), closed(sequent))), 2),
  );
  const [guard, time, supports, settled] = (["guard", "time", "supports", "settled"] as const).map((part) =>
    names.of("rest", part),
  );
  return restTemplate({ certified, below, u, cases, duties, guard, time, supports, settled });
}

function printSupport(scope: Scope, { columns }: RestTable, firing: Firing, below: string): string {
  const binders = wrap(["(exists", ...printBinders(scope, firing.variables)], "    ");
  const body = bracketed(0, printProposition(scope, supportOf(firing, columns)));
  const lower = firing.rows.map(
    ({ relation, args }) => `${below} (${apply(scope.names.of("tuple", relation), printArguments(scope, args)).text})`,
  );
  return `${binders},\n${indent([body, ...lower, "True"].join(" /\\\n"), 2)})`;
}

/** Names for a proof script that holds none of the program's variables. */
function rowProof(
  names: Names,
  relation: Relation,
): { intros: string; tuple: string; row: string; here: string; among: string; rest: string } {
  const { locals } = newScope(names);
  const columns = relation.columns.map((_, index) => locals.unused(`x${index + 1}`)).join(" ");
  const [rest, row, here, there] = ["Hrest", "Hrow", "Hhere", "Hsender"].map((name) => locals.unused(name)) as [
    string,
    string,
    string,
    string,
  ];
  const isSent = relation.sender !== undefined;
  return {
    intros: `intros ${rest} ${columns} ${row} ${here}${isSent ? ` ${there}` : ""}.`,
    tuple: `(${names.of("tuple", relation.name)} ${columns})`,
    among: `(conj ${row} (conj ${here} ${isSent ? there : here}))`,
    row,
    here,
    rest,
  };
}

/** Axioms by default, and theorems in a certified file. */
export function restFacts({ names }: Source, rest: RestTheory): RestFact[] {
  const state = `the_run ${names.of("rest", "time")}`;
  const cases = hypothesis(names, "Hcases");
  const ofRows = rest.tables.flatMap((table): RestFact[] => {
    const { relation } = table;
    const { intros, tuple, row, here, among, rest: atRest } = rowProof(names, relation);
    const lemma =
      relation.sender === undefined
        ? `row_has_arrived ${state} ${tuple} ${row} ${here}`
        : `row_was_sent ${state} ${tuple} _ ${row} ${here} eq_refl`;
    const past = {
      name: names.of("past", relation.name),
      kind: "past",
      sequent: table.past,
      proof: `${intros} exact (SandlogRest.${lemma}).`,
    } as const;
    if (table.supports === undefined) return [past];
    const proof = `${intros}
  destruct (SandlogRest.row_is_supported ${state} _ _ ${atRest} ${tuple} ${among}) as [? ${cases}].
  cbv beta iota delta [${names.of("rest", "supports")}] in ${cases}. SandlogRest.without_levels ${cases}.`;
    return [past, { name: names.of("support", relation.name), kind: "support", sequent: supportFact(table), proof }];
  });
  return [...ofRows, ...dutiesOf(names, rest)];
}

export function restConclusions({ theory, names }: Source, stage: StageTheory): RestFact[] {
  return stage.atRest.invariants.map(({ relation, conclusion }) => {
    const { intros, tuple, among, rest } = rowProof(names, relationOf(theory.program, relation));
    const proof = `${intros} exact (${names.of("rest_theorem", stage.name)} ${rest} ${tuple} ${among}).`;
    return { name: names.of("rest_honest", stage.name, relation), kind: "row", sequent: conclusion, proof };
  });
}

export function printRestConclusions(source: Source, stage: StageTheory, certified: boolean): string {
  const heading = certified
    ? printRestTheorem(source, stage)
    : comment("These follow from the lemmas above. With --certified they are theorems.");
  return [
    heading.trim(),
    ...restConclusions(source, stage).map((fact) => printFact(source.names, fact, certified)),
  ].join("\n\n");
}

type TheoremNames = Record<
  "u" | "below" | "rest" | "induction" | "way" | "head" | "here" | "origin" | "sender",
  string
>;

function printRestTheorem(source: Source, stage: StageTheory): string {
  const { theory, names } = source;
  const { locals } = newScope(names);
  const own: TheoremNames = {
    u: locals.unused("u"),
    below: locals.unused("below"),
    rest: locals.unused("Hrest"),
    induction: locals.unused("Hinduction"),
    way: locals.unused("Hcase"),
    head: locals.unused("Hhead"),
    here: locals.unused("Hhere"),
    origin: locals.unused("Horigin"),
    sender: locals.unused("Hsender"),
  };
  const tuples = [...theory.program.relations.values()].map((relation) => {
    const columns = relation.columns.map((_, index) => locals.nameOf(`column${index + 1}`)).join(" ");
    const pattern = `${names.of("tuple", relation.name)} ${columns}`;
    if (!stage.atRest.invariants.some((each) => each.relation === relation.name))
      return { pattern, invariant: "True", proof: "intros. exact Logic.I." };
    const firings = stage.atRest.lemmas
      .map(({ firing }) => firing)
      .filter(({ rule }) => rule.head.relation === relation.name);
    const split = firings.reduceRight((others) => (others === "" ? own.way : `[${own.way} | ${others}]`), "") || "[]";
    const cases = firings.map((firing) => `\n    + ${caseProof(source, stage, firing, own)}`);
    return {
      pattern,
      invariant: `${names.of("rest_invariant", stage.name, relation.name)} ${columns}`,
      proof: `intros ${columns} [${own.head} [${own.here} ${own.origin}]] ${split}.${cases.join("")}`,
    };
  });
  const [guard, time] = [names.of("rest", "guard"), names.of("rest", "time")];
  const [invariants, theorem] = [names.of("rest_invariants", stage.name), names.of("rest_theorem", stage.name)];
  return theoremsTemplate({ ...own, tuples, guard, time, invariants, theorem });
}

/** Hands the rule's lemma each of its hypotheses. */
function caseProof({ theory, names }: Source, stage: StageTheory, firing: Firing, own: TheoremNames): string {
  const { locals } = newScope(names);
  const numbered = (name: string, items: readonly unknown[]): string[] =>
    items.map((_, index) => locals.unused(`${name}${index + 1}`));
  const variables = numbered("value", firing.variables);
  const [rows, lower, conditions] = [
    numbered("Hrow", firing.rows),
    numbered("Hbelow", firing.rows),
    numbered("Hcondition", conditionsOf(firing)),
  ];
  const body = [...firing.head.map(() => "->"), ...rows, ...conditions].join(" & ");
  const pattern = [
    ...variables,
    firing.head.length + rows.length + conditions.length > 1 ? `(${body})` : body,
    ...lower,
    "_",
  ];
  const fromRows = firing.rows.flatMap(({ relation }, index) => {
    const row = rows[index] as string;
    if (!stage.atRest.invariants.some((each) => each.relation === relation)) return [row];
    const invariant = (origin: string): string =>
      `${own.induction} _ ${lower[index]} (conj ${row} (conj ${own.origin} ${origin}))`;
    const isSent = relationOf(theory.program, relation).sender !== undefined;
    return [row, isSent ? `(fun ${own.sender} => ${invariant(own.sender)})` : `(${invariant(own.origin)})`];
  });
  const isSent = relationOf(theory.program, firing.rule.head.relation).sender !== undefined;
  const lemma = names.of("rest_lemma", stage.name, firing.name);
  const proof = [
    `exact (${lemma}`,
    own.rest,
    ...variables,
    own.head,
    own.here,
    ...(isSent ? [own.origin] : []),
    ...fromRows,
    ...conditions,
  ];
  return `${wrap(`destruct ${own.way} as (${pattern.join(" & ")}).`.split(" "), "        ")}\n      ${wrap(proof, "        ")}).`;
}
