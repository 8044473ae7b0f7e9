// Says of a failed obligation that the invariants are too weak for it: by an instance, and by what to add if it can.
import type { Program } from "../core/program.ts";
import { programFromSource } from "../frontend/load.ts";
import type { Obligation } from "../prove/coq/document.ts";
import { placeOf, type Span, textOf } from "../source/position.ts";
import type { Reader } from "../source/read.ts";
import { type Instance, instanceOf } from "./instance.ts";
import { type Context, Obligations } from "./obligations.ts";
import { type Group, groupsOf, planStages, speaksOfDerivedRows } from "./plan.ts";
import { rowAtom } from "./reason/translate.ts";
import { canTakeInvariants, sourceOf, withStages } from "./write.ts";

export interface Weakness {
  /** Over several lines: the instance, and where the suggestion goes. */
  readonly message: string;
  readonly instance: Instance;
  /** The lines to add, where a quick inference found some. Coq has not seen them. */
  readonly suggestion?: string;
  /** The program's text with those lines in it. */
  readonly repaired?: string;
}

export interface WeaknessOptions {
  readonly read?: Reader | undefined;
}

type Subject = Pick<Obligation, "span" | "stage">;

/** A few seconds' worth of the reasoner's steps. */
const quickWork = 600_000;

function isAt(a: Span, b: Span): boolean {
  return a.start === b.start && a.file.path === b.file.path;
}

/**
 * Gives a function that judges one failed obligation after another; the inference is done once for all of them. It
 * gives none where the obligation seems to follow from the invariants, or no small instance was found. It does not ask
 * whether a run reaches the instance, so search for an attack first.
 */
export function weaknessesOf(
  program: Program,
  { read }: WeaknessOptions = {},
): (obligation: Subject) => Weakness | undefined {
  const groups = groupsOf(program);
  const obligations = new Obligations(program);
  const repairs = new Map<number, Pick<Weakness, "message" | "suggestion" | "repaired"> | undefined>();
  return (subject) => {
    const index = groups.findIndex(({ stage, statements }) =>
      subject.stage === undefined
        ? statements.some(({ span }) => isAt(span, subject.span))
        : stage && (stage.name ?? "") === subject.stage,
    );
    const group = groups[index];
    const before = groups.slice(0, index);
    const context = {
      earlier: before.flatMap(({ invariants }) => invariants),
      statements: before.flatMap(({ statements }) => statements),
    };
    const found = group && (subject.stage === undefined ? ofClaim : ofRule)(obligations, context, group, subject);
    if (group === undefined || found === undefined) return undefined;
    if (!repairs.has(index)) repairs.set(index, repairOf(program, index, read));
    const repair = repairs.get(index);
    return {
      ...repair,
      instance: found.instance,
      message: [...found.lines, ...(repair ? [repair.message] : [])].join("\n"),
    };
  };
}

interface Found {
  readonly instance: Instance;
  readonly lines: readonly string[];
}

function showGiven({ given, implied, honest }: Instance): string[] {
  const trusted = honest.length === 0 ? [] : [`${honest.join(", ")} ${honest.length === 1 ? "is" : "are"} honest`];
  return [...given, ...implied.map((text) => `${text}, which that brings`), ...trusted].map((line) => `  ${line}`);
}

function ofRule(
  obligations: Obligations,
  context: Context,
  { stage, invariants }: Group,
  { span }: Subject,
): Found | undefined {
  const written = [...(stage?.invariants ?? []), ...(stage?.restInvariants ?? [])];
  for (const rule of obligations.program.rules.filter((each) => isAt(each.span, span))) {
    for (const [index, clause] of invariants.entries()) {
      if (clause.relation !== rule.head.relation) continue;
      const { search, head, node, time, goalOf } = obligations.firing(rule, context, invariants, clause.atRest);
      const instance = instanceOf(
        obligations,
        search,
        goalOf(clause),
        rowAtom("derived", clause.relation, [...head, node], time),
      );
      if (instance === undefined) continue;
      const broken = textOf(written[index]?.span as Span).replace(/\s+/g, " ");
      const lines = [
        "The invariants allow this instance of the rule, though no run need reach it:",
        ...showGiven(instance),
        `It derives ${instance.head}, and nothing gives`,
        `  ${broken}`,
      ];
      return { instance, lines };
    }
  }
  return undefined;
}

function ofClaim(
  obligations: Obligations,
  context: Context,
  { invariants, statements }: Group,
  { span }: Subject,
): Found | undefined {
  const index = statements.findIndex((each) => isAt(each.span, span));
  const known = {
    earlier: [...context.earlier, ...invariants],
    statements: [...context.statements, ...statements.slice(0, index)],
  };
  const claim = statements[index];
  if (claim === undefined || !speaksOfDerivedRows(obligations.program, claim) || claim.induction) return undefined;
  const { search, goal } = obligations.claim(claim, known);
  const instance = instanceOf(obligations, search, goal);
  if (instance === undefined || instance.given.length === 0) return undefined;
  const lines = [
    "The invariants allow these tuples, though no run need reach them:",
    ...showGiven(instance),
    "The claim does not follow from them.",
  ];
  return { instance, lines };
}

function repairOf(
  program: Program,
  group: number,
  read: Reader | undefined,
): Pick<Weakness, "message" | "suggestion" | "repaired"> | undefined {
  if (!canTakeInvariants(program)) return undefined;
  const source = sourceOf(program, read);
  const plan = planStages(source, { work: quickWork, only: group });
  const isRepaired = plan.every(({ staging, resisting }) => staging.open.length + resisting.length === 0);
  const { text, lines, insertions } = withStages(source, plan);
  if (!isRepaired || lines.length === 0 || !programFromSource({ ...program.file, text }, { read }).ok) return undefined;
  const places = insertions.map(({ at }) => placeOf({ file: program.file, start: at, end: at }));
  const only = places.length === 1 ? places.find(({ path }) => path === program.file.path) : undefined;
  const message = only
    ? `The lines to add go ${only.column === 1 ? "above" : "below"} line ${only.line}.`
    : "`vcgen infer` puts the lines to add in their places.";
  return { message, suggestion: lines.join("\n"), repaired: text };
}
