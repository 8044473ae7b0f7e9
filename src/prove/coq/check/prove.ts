// Takes a whole document through one or more sessions.
import type { CoqDocument, Obligation, Probe } from "../document.ts";
import { type Item, isComment, isTheorem, stepsOf } from "../kept/items.ts";
import type { KeptText } from "../kept/keep.ts";
import { generatedText, type Part, partsOf } from "../kept/print.ts";
import { after } from "../process.ts";
import { type Attempt, attemptAutomatically, attemptByHand } from "./attempt.ts";
import type { Recall } from "./memory.ts";
import { Session } from "./session.ts";
import { type Evidence, noEvidence, runProbe, startProbing, type Vacuity } from "./vacuity.ts";

export interface Work {
  readonly document: CoqDocument;
  readonly kept: KeptText;
  readonly seconds: number;
  readonly admit: boolean;
  readonly evidence?: (() => Evidence) | undefined;
  readonly isFalse?: ((obligation: Obligation) => boolean) | undefined;
  /** What need not be proved again. It takes one session. */
  readonly recall?: Recall | undefined;
  readonly onStart: (obligation: Obligation) => void;
  readonly onAttempt?: ((obligation: Obligation, attempt: Attempt) => void) | undefined;
}

export interface Findings {
  /** With the session that holds the proof. Each of the others has admitted the lemma. */
  readonly attempts: Map<
    Obligation,
    {
      readonly attempt: Attempt;
      readonly session: Session;
      readonly seconds: number;
      /** Of one that was recalled, and that every session has admitted: what its audit found then. */
      readonly doubts?: readonly string[];
    }
  >;
  readonly failedHelpers: Map<Item, Attempt>;
  readonly probes: Map<Probe, Vacuity | undefined>;
}

/** The searches for vacuity get this many times what Coq's greeting took, within these bounds. */
const probingTime = { greetings: 4, least: 0.5, most: 5 };

/** The tactic is slow on an obligation once it has taken this many times what Coq's greeting took. */
const slowTime = { greetings: 30, least: 2 };

export function libraryOf({ blocks }: CoqDocument): string {
  return blocks.flatMap((block) => (block.kind === "library" ? block.text : [])).join("\n");
}

/** Every session goes through the whole file, and the first to reach an obligation or a probe takes it. */
export async function prove(work: Work, sessions: readonly Session[]): Promise<Findings> {
  const { document, kept, seconds, recall } = work;
  const findings: Findings = { attempts: new Map(), failedHelpers: new Map(), probes: new Map() };
  const parts = partsOf(document, kept);
  let evidence = noEvidence;
  await Session.begin(sessions, libraryOf(document), () => {
    evidence = work.evidence?.() ?? evidence;
  });
  const scaled = probingTime.greetings * (sessions[0]?.greetingSeconds ?? 0);
  const probing = startProbing(document, evidence, Math.min(Math.max(scaled, probingTime.least), probingTime.most));
  const taken = new Set<Part>();
  const walk = async (session: Session): Promise<void> => {
    // Coq hears of generated text only when there is work after it, and then all at once.
    const untold: string[] = [];
    const caughtUp = async (): Promise<Session> => {
      if (untold.length > 0) await session.state(untold.splice(0).join("\n"));
      return session;
    };
    for (const part of parts) {
      const mine = !taken.has(part);
      taken.add(part);
      if (part.kind === "helper") {
        const failure = await runHelper(
          await caughtUp(),
          part.item,
          kept,
          seconds,
          findings.failedHelpers.get(part.item),
        );
        if (failure !== undefined) findings.failedHelpers.set(part.item, failure);
      } else if (part.kind === "probe") {
        const run = async () => runProbe(await caughtUp(), part, probing, longestProof(findings));
        if (mine) findings.probes.set(part, await (recall ? recall.probe(part, evidence, run) : run()));
      } else if (part.kind === "obligation") {
        const start = performance.now();
        const recalled = recall?.attempt(part);
        const attempt = recalled?.attempt ?? (mine ? await attemptObligation(await caughtUp(), part, work) : undefined);
        if (attempt !== undefined) {
          findings.attempts.set(part, { attempt, session, seconds: (performance.now() - start) / 1000, ...recalled });
          work.onAttempt?.(part, attempt);
        }
        if (recalled || attempt?.outcome !== "closed") untold.push(admission(part));
      } else if (part.kind !== "library") untold.push(part.text);
      recall?.pass(part, findings);
    }
    // The audit of a certified file needs its end.
    if (recall === undefined) await caughtUp();
  };
  await Promise.all(sessions.map(walk));
  return findings;
}

function longestProof({ attempts }: Findings): number {
  const closed = [...attempts.values()].filter(({ attempt }) => attempt.outcome === "closed");
  return closed.reduce((most, { seconds }) => Math.max(most, seconds), 0);
}

function admission(obligation: Obligation): string {
  return `${generatedText(obligation)}\nProof. Admitted.`;
}

/** What follows can then be judged. The audit finds whatever rests on it. */
export function admit(session: Session, obligation: Obligation): Promise<void> {
  return session.state(admission(obligation));
}

async function attemptObligation(session: Session, obligation: Obligation, work: Work): Promise<Attempt> {
  work.onStart(obligation);
  const statement = generatedText(obligation);
  const item = work.kept.proofs.get(obligation);
  if (item === undefined) return work.admit ? { outcome: "admitted" } : attemptUnlessFalse(session, obligation, work);
  if (work.kept.refused.has(item)) return { outcome: "open", goals: [] };
  return attemptByHand(session, statement, item, work.seconds);
}

async function attemptUnlessFalse(
  session: Session,
  obligation: Obligation,
  { seconds, isFalse }: Work,
): Promise<Attempt> {
  const enough = new AbortController();
  const timer = after(Math.max(slowTime.least, slowTime.greetings * session.greetingSeconds), () => {
    if (isFalse?.(obligation)) enough.abort();
  });
  try {
    const attempt = await attemptAutomatically(session, generatedText(obligation), seconds, { enough: enough.signal });
    return attempt.outcome === "open" && enough.signal.aborted ? { ...attempt, isCutShort: true } : attempt;
  } finally {
    clearTimeout(timer);
  }
}

/** Gives the attempt if it failed. `known` is a failure that need not be repeated. */
export async function runHelper(
  session: Session,
  item: Item,
  kept: KeptText,
  seconds: number,
  known?: Attempt,
): Promise<Attempt | undefined> {
  if (isComment(item.head) || kept.refused.has(item)) return undefined;
  const attempt = known ?? (await attemptByHand(session, item.head.code, item, seconds));
  if (attempt.outcome === "closed") return undefined;
  // Proofs that use it can still be judged. The audit will find that they rest on it.
  if (isTheorem(item.head) || stepsOf(item).length > 0) await session.extend([item.head.code, "Admitted."], seconds);
  return attempt;
}
