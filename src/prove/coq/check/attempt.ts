// One try at one proof, in a session that has all the text before it.
import type { Span } from "../../../source/position.ts";
import { type Item, isAdmitted, isTactic, stepsOf } from "../kept/items.ts";
import type { Sentence } from "../kept/scanner.ts";
import type { Session } from "./session.ts";

import type { Goal } from "./verdict.ts";

export type { Goal };

/** `closed` is only Coq's `Qed`: what the proof rests on is for the audit to say. */
export type Attempt =
  | { readonly outcome: "closed" | "admitted" }
  /** The goals are those before the step that did not end. */
  | { readonly outcome: "timeout"; readonly goals: readonly Goal[]; readonly at?: Span }
  /** `at` is the sentence of a kept proof that failed. */
  | {
      readonly outcome: "open";
      readonly goals: readonly Goal[];
      readonly error?: string;
      readonly at?: Span;
      /** The tactic was stopped, since an attack on the whole program had been found. */
      readonly isCutShort?: true;
    };

// `all:` alone would take each step on all goals before the next, and interleave them.
const showGoals = `all: [> (idtac "<goal>";
  try (match reverse goal with
       | H : ?P |- _ => lazymatch type of P with Prop => idtac "<given>" H ":" P end; fail
       end);
  lazymatch goal with |- ?G => idtac "<show>" G "</goal>" end) .. ].`;

function readGoals(output: string): Goal[] {
  return [...output.matchAll(/<goal>(.*?)<show>(.*?)<\/goal>/gs)].map(([, given = "", shown = ""]) => ({
    hypotheses: given.split("<given>").slice(1).map(tidy),
    conclusion: tidy(shown),
  }));
}

/** Ltac prints a term in brackets, and breaks its lines where they no longer fit. */
function tidy(printed: string): string {
  return printed
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^(\S+ : )?\((.*)\)$/, "$1$2");
}

/** The goals after `sentences`, which Coq is known to take in good time. */
async function goalsAfter(session: Session, sentences: readonly string[]): Promise<Goal[]> {
  return readGoals((await session.ask([...sentences, showGoals, "Abort."], session.patientSeconds)).output);
}

export async function attemptAutomatically(
  session: Session,
  statement: string,
  seconds: number,
  { wantsGoals = true, enough }: { readonly wantsGoals?: boolean; readonly enough?: AbortSignal } = {},
): Promise<Attempt> {
  const opening = `${statement}\nProof.`;
  const search = [opening, ...(wantsGoals ? ["sandlog_residue.", showGoals] : ["sandlog."])];
  const { outcome, passed, output, error } = await session.extend([...search, "Qed."], seconds, enough);
  if (outcome === "accepted") return { outcome: "closed" };
  if (outcome === "timeout") {
    const opened = [opening, "intros; try autounfold with sandlog in *."];
    return { outcome: enough?.aborted ? "open" : outcome, goals: wantsGoals ? await goalsAfter(session, opened) : [] };
  }
  const goals = readGoals(output);
  return { outcome: "open", goals, ...(passed === search.length && goals.length > 0 ? {} : { error }) };
}

const tacticParts = /^((?:\d[\d\s,-]*|\[\s*[^\s\]]+\s*\]|all|par|!)\s*:)?(.*?)(\.\.\.|\.)$/s;

/** In brackets, Coq reads a tactic as one tactic or not at all, even if our scanner has missed a command in it. */
export function enclosed(step: Sentence): string {
  // A toplevel has no workers for `par:`.
  return isTactic(step) ? step.code.replace(/^par(?=\s*:)/, "all").replace(tacticParts, "$1 ( $2 )$3") : step.code;
}

/** Runs the proof of `item` under `statement`, which is the item's own only for a helper. */
export async function attemptByHand(
  session: Session,
  statement: string,
  item: Item,
  seconds: number,
): Promise<Attempt> {
  if (isAdmitted(item)) return { outcome: "admitted" };
  const steps = stepsOf(item);
  const sentences = [statement, ...steps.map(enclosed)];
  const { outcome, passed, error } = await session.extend(sentences, seconds);
  if (outcome === "accepted") return { outcome: "closed" };
  const at = (steps[passed - 1] ?? item.head).span;
  const inProof = passed > 0 && passed < sentences.length;
  const goals = inProof ? await goalsAfter(session, sentences.slice(0, passed)) : [];
  return outcome === "timeout" ? { outcome, goals, at } : { outcome: "open", goals, error, at };
}
