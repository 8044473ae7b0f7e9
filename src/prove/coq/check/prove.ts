import type { Obligation, Probe } from "../document.ts";
import { CoqError, throwIfLibraryMissing } from "../installation.ts";
import { type Item, isComment, isTheorem, stepsOf } from "../kept/items.ts";
import type { KeptText } from "../kept/keep.ts";
import { generatedText, type Part } from "../kept/print.ts";
import { type Attempt, attemptAutomatically, attemptByHand, type ProbeOutcome, probe } from "./attempt.ts";
import { patientSeconds, type Session } from "./session.ts";

export interface Work {
  readonly parts: readonly Part[];
  readonly kept: KeptText;
  readonly seconds: number;
  readonly admit: boolean;
  readonly onStart: (obligation: Obligation) => void;
}

export interface Findings {
  /** With the session that holds the proof. Each of the others has admitted the lemma. */
  readonly attempts: Map<Obligation, { readonly attempt: Attempt; readonly session: Session }>;
  readonly failedHelpers: Map<Item, Attempt>;
  readonly probes: Map<Probe, ProbeOutcome>;
}

/** Every session goes through the whole file, and the first to reach an obligation or a probe takes it. */
export async function prove(work: Work, sessions: readonly Session[]): Promise<Findings> {
  const findings: Findings = { attempts: new Map(), failedHelpers: new Map(), probes: new Map() };
  const taken = new Set<Part>();
  const walk = async (session: Session): Promise<void> => {
    for (const part of work.parts) {
      const mine = !taken.has(part);
      taken.add(part);
      if (part.kind === "helper") await runHelper(session, part.item, work, findings);
      else if (part.kind === "probe") {
        if (mine) findings.probes.set(part, await probe(session, part, work.seconds));
      } else if (part.kind === "obligation") {
        const attempt = mine ? await attemptObligation(session, part, work) : undefined;
        if (attempt) findings.attempts.set(part, { attempt, session });
        if (attempt?.outcome !== "closed") await state(session, `${generatedText(part)}\nProof. Admitted.`);
      } else await state(session, part.text);
    }
  };
  await Promise.all(sessions.map(walk));
  return findings;
}

async function state(session: Session, text: string): Promise<void> {
  const { outcome, error } = await session.extend([text], patientSeconds);
  if (outcome === "accepted") return;
  throwIfLibraryMissing(error);
  const hint =
    "unless a kept hint or a limit of the machine is the cause, this is a bug; coqc on the generated file shows where";
  throw new CoqError(`Coq refused generated text: ${error}`, hint);
}

async function attemptObligation(session: Session, obligation: Obligation, work: Work): Promise<Attempt> {
  work.onStart(obligation);
  const statement = generatedText(obligation);
  const item = work.kept.proofs.get(obligation);
  if (item === undefined) {
    return work.admit ? { outcome: "admitted" } : attemptAutomatically(session, statement, work.seconds);
  }
  if (work.kept.refused.has(item)) return { outcome: "open", goals: [] };
  return attemptByHand(session, statement, item, work.seconds);
}

async function runHelper(session: Session, item: Item, work: Work, { failedHelpers }: Findings): Promise<void> {
  if (isComment(item.head) || work.kept.refused.has(item)) return;
  const attempt = failedHelpers.get(item) ?? (await attemptByHand(session, item.head.code, item, work.seconds));
  if (attempt.outcome === "closed") return;
  failedHelpers.set(item, attempt);
  // Proofs that use it can still be judged. The audit will find that they rest on it.
  if (isTheorem(item.head) || stepsOf(item).length > 0)
    await session.extend([item.head.code, "Admitted."], work.seconds);
}
