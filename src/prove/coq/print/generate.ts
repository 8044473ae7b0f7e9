import honestTemplate from "../../../../templates/coq/honest-axioms.hbs";
import { claimedFormulas, formulasReached } from "../../../core/claims.ts";
import { isTraceAtom, relationIn } from "../../../core/formula.ts";
import { type Program, stagesOf } from "../../../core/program.ts";
import { textOf } from "../../../source/position.ts";
import { type Claim, neverFires, type StageTheory, theoryOf } from "../../logic/theory.ts";
import { usageOf } from "../../logic/usage.ts";
import type { Block, CoqDocument, Obligation, Probe } from "../document.ts";
import { modulesFor, printDefinitions, sectionName } from "./definitions.ts";
import { pasteLibrary, requireLibrary } from "./library.ts";
import { inStage, nameEverything } from "./names.ts";
import { printProposition, printSequent } from "./propositions.ts";
import { printHonestTheorems } from "./protocol.ts";
import { printAtRest, printFact, printRestConclusions, type RestFact, restConclusions, restFacts } from "./rest.ts";
import { printDefinition, type Source, uninterpretedTypes } from "./signature.ts";
import { type Fact, forgetHints, type Hints, tellFacts, tellHints, tellInvariants } from "./tactic-hooks.ts";
import { newScope } from "./terms.ts";
import { comment, indent } from "./text.ts";

export function sourceOf(program: Program): Source {
  const theory = theoryOf(program);
  const usage = usageOf(theory);
  return { theory, usage, names: nameEverything(theory, usage) };
}

export interface CoqOptions {
  readonly certified?: boolean;
  /** Require our Coq library, instead of carrying it. */
  readonly library?: boolean;
}

/** The obligations are the same, to the letter, in both modes. */
export function generateCoq(program: Program, { certified = false, library = false }: CoqOptions = {}): CoqDocument {
  const source = sourceOf(program);
  const { theory, names } = source;
  const { texts, signature } = printDefinitions(source, certified);
  const facts: Fact[] = [];
  const tellAll = (added: readonly Fact[]): Block[] => {
    const told = text(tellFacts(added, facts));
    facts.push(...added);
    return told;
  };
  const tell = (kind: Fact["kind"], coqNames: readonly string[]): Block[] =>
    tellAll(coqNames.map((name) => ({ name, kind })));
  const stepBlocks = (step: StageTheory | Claim): Block[] => {
    if (step.kind !== "stage") {
      const hints = hintsOf(source, step);
      const obligation = [...text(tellHints(hints)), claimObligation(source, step), ...text(forgetHints(hints))];
      return [...obligation, ...tell("lemma", [names.of("claim", step.name)])];
    }
    const useful = step.conclusions.filter(({ stated }) => stated);
    const honest = useful.map(({ relation }) => names.of("honest", step.name, relation));
    const history = [...stageBlocks(source, step, certified), ...tell("honest", honest)];
    return [...history, ...restBlocks(source, step, certified), ...tellAll(restConclusions(source, step))];
  };
  const atRest = theory.rest ? restFacts(source, theory.rest) : [];
  const heading = comment("What is true of a state at rest. With --certified these are theorems.");
  const assumed = theory.assumptions.map(({ name }) => names.of("assumption", name));
  const blocks: Block[] = [
    { kind: "library", text: (library ? requireLibrary : pasteLibrary)(modulesFor(source, certified)) },
    ...texts.flatMap(text),
    ...tell("assumption", assumed),
    ...(atRest.length === 0 ? [] : [heading, ...atRest.map((fact) => printFact(names, fact, certified))].flatMap(text)),
    ...tellAll(worthTelling(source, atRest)),
    ...contradictionProbe(source),
    ...ruleProbes(source),
    ...theory.steps.flatMap(stepBlocks),
    ...contradictionProbe(source),
    ...text(certified ? `End ${sectionName}.` : ""),
  ];
  const assumptions = theory.assumptions.map(({ name, span }) => {
    const factName = names.of("assumption", name);
    return { name, span, factName, coqName: certified ? names.of("hypothesis", name) : factName };
  });
  const trusted = [...signature, ...(certified ? [] : atRest.map(({ name }) => name))];
  return { blocks: withDistinctNames(blocks), signature: trusted, assumptions, declared: names.namespace.declared };
}

/** That a row has a past helps the tactic only if something is said of that past. */
function worthTelling({ theory: { program, rest }, names }: Source, facts: readonly RestFact[]): RestFact[] {
  const atoms = [...formulasReached(program, claimedFormulas(program))].filter(isTraceAtom);
  const spoken = new Set([
    ...atoms.map(relationIn),
    ...stagesOf(program).flatMap(({ invariants }) => invariants.map(({ relation }) => relation)),
  ]);
  const idle = new Set(
    rest?.tables
      .filter(({ relation }) => !spoken.has(relation.name))
      .map(({ relation }) => names.of("past", relation.name)),
  );
  return facts.filter(({ name }) => !idle.has(name));
}

function hintsOf({ theory, names }: Source, { inductions, isInductionAsked, using }: Claim): Hints {
  const assumed = new Set(theory.assumptions.map(({ name }) => name));
  return {
    inductions,
    isInductionAsked,
    using: using?.map((name) => names.of(assumed.has(name) ? "assumption" : "claim", name)),
  };
}

function restBlocks(source: Source, stage: StageTheory, certified: boolean): Block[] {
  const { names } = source;
  const { invariants } = stage.atRest;
  if (invariants.length === 0) return [];
  const invariantName = (relation: string): string => names.of("rest_invariant", stage.name, relation);
  const definitions = invariants.map(({ relation, parameters, body }) =>
    printDefinition(names, invariantName(relation), parameters, "Prop", (scope) => printProposition(scope, body)),
  );
  const lemmas = stage.atRest.lemmas.map(
    ({ firing, sequent }): Obligation => ({
      kind: "obligation",
      keyword: "Lemma",
      name: inStage(stage.name, `${firing.name}_at_rest`),
      coqName: names.of("rest_lemma", stage.name, firing.name),
      comment: comment(textOf(firing.rule.span)),
      statement: printAtRest(names, sequent),
      atRest: true,
      span: firing.rule.span,
      stage: stage.name,
    }),
  );
  return [
    ...text(comment("The invariants at rest, then for each rule that it keeps them.")),
    ...definitions.flatMap(text),
    ...text(tellInvariants(invariants.map(({ relation }) => invariantName(relation)))),
    ...lemmas,
    {
      kind: "conclusion",
      stage: stage.name,
      coqNames: restConclusions(source, stage).map(({ name }) => name),
      restsOn: lemmas.map(({ coqName }) => coqName),
      text: printRestConclusions(source, stage, certified),
    },
  ];
}

function text(content: string): Block[] {
  return content.trim() === "" ? [] : [{ kind: "text", text: content.trim() }];
}

/** The second lemma of a rule `r` reads like that of a rule `r_empty`. Their Coq names differ, and then stand in. */
function withDistinctNames(blocks: readonly Block[]): Block[] {
  const counts = new Map<string, number>();
  for (const block of blocks)
    if (block.kind === "obligation") counts.set(block.name, (counts.get(block.name) ?? 0) + 1);
  return blocks.map((block) =>
    block.kind === "obligation" && counts.get(block.name) !== 1 ? { ...block, name: block.coqName } : block,
  );
}

function claimObligation({ names }: Source, { kind, name, proposition, span }: Claim): Obligation {
  return {
    kind: "obligation",
    keyword: kind === "theorem" ? "Theorem" : "Lemma",
    name,
    coqName: names.of("claim", name),
    comment: comment(textOf(span)),
    statement: indent(printProposition(newScope(names), proposition).text, 2),
    span,
  };
}

function stageBlocks(source: Source, stage: StageTheory, certified: boolean): Block[] {
  const { names } = source;
  const invariantName = (relation: string): string => names.of("invariant", stage.name, relation);
  const definitions = stage.invariants.map(({ relation, parameters, body }) =>
    printDefinition(names, invariantName(relation), parameters, "Prop", (scope) => printProposition(scope, body)),
  );
  const lemmas = stage.lemmas.map(
    ({ firing, sequent }, index): Obligation => ({
      kind: "obligation",
      keyword: "Lemma",
      name: inStage(stage.name, firing.name),
      coqName: names.of("lemma", stage.name, index),
      comment: comment(textOf(firing.rule.span)),
      statement: indent(printSequent(newScope(names), sequent), 2),
      span: firing.rule.span,
      stage: stage.name,
    }),
  );
  const conclusions = stage.conclusions.map(({ relation, sequent }) => ({
    name: names.of("honest", stage.name, relation),
    statement: indent(printSequent(newScope(names), sequent), 2),
  }));
  const title = stage.name === "" ? "The invariants" : `Stage ${stage.name}: its invariants`;
  return [
    ...text(comment(`${title}, then for each rule the premise of rule INV.`)),
    ...definitions.flatMap(text),
    ...text(tellInvariants(stage.invariants.map(({ relation }) => invariantName(relation)))),
    ...lemmas,
    {
      kind: "conclusion",
      stage: stage.name,
      coqNames: conclusions.map(({ name }) => name),
      restsOn: lemmas.map(({ coqName }) => coqName),
      text: (certified ? printHonestTheorems(source, stage) : honestTemplate({ conclusions })).trim(),
    },
  ];
}

/** Assumptions about all values of a type are only consistent if the type is empty, and no real one is. */
function contradictionProbe(source: Source): Probe[] {
  const [first] = source.theory.assumptions;
  if (first === undefined) return [];
  const { locals } = newScope(source.names);
  const inhabitants = uninterpretedTypes(source).map(({ name }) => `(${locals.unused(`some_${name}`)} : ${name})`);
  // An assumption at rest that no state keeps would prove every claim at rest.
  const isAtRest = source.theory.program.assumptions.some(({ atRest }) => atRest);
  const statement = `  forall ${inhabitants.join(" ")}, ${isAtRest ? `${source.names.of("rest", "guard")} -> ` : ""}False`;
  return [{ kind: "probe", subject: { kind: "assumptions" }, statement, span: first.span }];
}

function ruleProbes({ theory, names }: Source): Probe[] {
  return theory.firings
    .filter(({ name, rule }) => name === rule.name)
    .map((firing) => ({
      kind: "probe",
      subject: { kind: "rule", name: firing.name },
      statement: indent(printSequent(newScope(names), neverFires(theory, firing)), 2),
      span: firing.rule.span,
    }));
}
