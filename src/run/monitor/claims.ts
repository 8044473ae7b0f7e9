// A program's claims as questions for the evaluator.
import { relationsMentioned } from "../../core/claims.ts";
import type { Formula } from "../../core/formula.ts";
import {
  type Expectation,
  type Program,
  type RestInvariant,
  relationOf,
  type Stage,
  type Statement,
} from "../../core/program.ts";
import { relationsAtRest } from "../../core/rest.ts";
import { relationsRead } from "../../core/rule.ts";
import { senderAssumptions } from "../../core/senders.ts";
import { type Term, variable } from "../../core/term.ts";
import type { Span } from "../../source/position.ts";
import { unfoldedSize } from "./evaluate/goal.ts";
import { compileQuery, counterexampleTo, type Query, type Question } from "./evaluate/query.ts";
import { MAYBE } from "./evaluate/truth.ts";
import { Library } from "./evaluate/world.ts";
import { Explainer } from "./explain.ts";
import type { Interests } from "./history.ts";
import type { ClaimName } from "./report.ts";
import { restTime, StayRewriter } from "./stays.ts";

export interface Claim {
  readonly name: ClaimName;
  readonly span: Span;
  readonly question: Required<Question>;
  readonly counterexamples: Query;
}

/** A program's claims, compiled once for any number of monitors. */
export interface Claims extends Interests {
  readonly all: readonly Claim[];
  readonly explainer: Explainer;
}

/** A question about a claim at rest is given these two times. */
export const firstRest = variable("first rest", { kind: "int" });
export const lastRest = variable("last rest", { kind: "int" });

const sizeLimit = 100_000;
const tooLarge: Query = () => ({ truth: MAYBE, instances: 0, doubt: "it nests `<->` too deeply to unfold" });

type Asked = Omit<Claim, "counterexamples">;

export function compileClaims(program: Program): Claims {
  const statements = [
    ...senderAssumptions(program),
    ...program.assumptions,
    ...program.claims,
    ...program.expectations,
  ];
  const asked = statements.flatMap((each) => (each.kind === "stage" ? questionsOf(program, each) : [questionOf(each)]));
  const rewriter = new StayRewriter(program);
  const library = new Library(rewriter.program);
  const sizeOf = unfoldedSize(program);
  const all = asked.map(({ name, span, question: written }): Claim => {
    const premises = written.premises.map((premise) => rewriter.formula(premise));
    const plain = { ...written, premises, conclusion: rewriter.formula(written.conclusion) };
    const question = name.atRest ? atSomeRest(plain, span) : plain;
    const isTooLarge = sizeOf([...written.premises, written.conclusion]) > sizeLimit;
    return { name, span, question, counterexamples: isTooLarge ? tooLarge : compileQuery(question, library) };
  });
  const relations = relationsMentioned(
    program,
    asked.flatMap(({ question }) => [...question.premises, question.conclusion]),
  );
  // Those from which they are derived explain a violation.
  for (const name of relations) {
    for (const rule of program.rules)
      if (rule.head.relation === name) for (const read of relationsRead(rule)) relations.add(read);
  }
  const closed = new Set([...relationsAtRest(program)].filter((name) => relationOf(program, name).kind !== "input"));
  return { program, relations, stays: [...rewriter.stays.values()], closed, all, explainer: new Explainer(library) };
}

function questionOf({ kind, name, atRest, formula, span }: Statement | Expectation): Asked {
  return { name: { kind, name, ...(atRest && { atRest }) }, span, question: counterexampleTo(formula) };
}

/** The negations of what the stage concludes. */
function questionsOf(program: Program, stage: Stage): Asked[] {
  const nameOf = ({ relation }: RestInvariant): ClaimName => ({
    kind: "invariant",
    name: relation,
    ...(stage.name !== undefined && { stage: stage.name }),
  });
  const past = stage.invariants.map((invariant): Asked => {
    const { relation, columns, node, time, body, span } = invariant;
    const premises: Formula[] = [
      { kind: "derived", relation, args: columns, node, time, span },
      { kind: "honest", node, span },
    ];
    return {
      name: nameOf(invariant),
      span,
      question: { given: [], wanted: [...columns, node, time], premises, conclusion: body },
    };
  });
  const atRest = stage.restInvariants.map((invariant): Asked => {
    const { relation, columns, body, span } = invariant;
    const nodes = [0, relationOf(program, relation).sender ?? 0].map((column) => columns[column] as Term);
    const premises: Formula[] = [
      { kind: "present", relation, args: columns, span },
      ...nodes.map((node): Formula => ({ kind: "honest", node, span })),
    ];
    return {
      name: { ...nameOf(invariant), atRest: true },
      span,
      question: { given: [], wanted: columns, premises, conclusion: body },
    };
  });
  return [...past, ...atRest];
}

function atSomeRest({ wanted, premises, conclusion }: Required<Question>, span: Span): Required<Question> {
  const atMost = (left: Term, right: Term): Formula => ({ kind: "compare", operator: "<=", left, right, span });
  const during = [atMost(firstRest, restTime), atMost(restTime, lastRest)];
  return {
    given: [firstRest, lastRest],
    wanted: [...wanted, restTime],
    premises: [...premises, ...during],
    conclusion,
  };
}
