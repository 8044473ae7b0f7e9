import { availableParallelism } from "node:os";
import type { Program } from "../../../core/program.ts";
import { type Diagnostic, hasErrors, valueOrThrow } from "../../../source/diagnostic.ts";
import { once } from "../../../source/once.ts";
import { textOf } from "../../../source/position.ts";
import type { CoqDocument, Obligation } from "../document.ts";
import { requireCoq } from "../installation.ts";
import { type KeptText, keepProofs } from "../kept/keep.ts";
import { obligationsOf } from "../kept/print.ts";
import { type ProofFile, readSavedProofs } from "../kept/read.ts";
import { generateCoq, sourceOf } from "../print/generate.ts";
import type { Attempt } from "./attempt.ts";
import { audit } from "./audit.ts";
import {
  explainAssumptions,
  explainAttempt,
  explainDeadRule,
  explainDoubt,
  explainHelper,
  warnOfNoClaims,
} from "./explain.ts";
import { inUsersWords } from "./goal-words.ts";
import { type Memory, Recall } from "./memory.ts";
import { type Findings, prove } from "./prove.ts";
import type { Prover } from "./prover.ts";
import { Session } from "./session.ts";
import type { Evidence } from "./vacuity.ts";
import { defaultTimeoutSeconds, type ObligationVerdict, type ProgramVerdict } from "./verdict.ts";

export interface CheckOptions {
  /** Prove the HONEST statements too, so that no axiom is trusted. */
  readonly certified?: boolean;
  /** For each obligation. */
  readonly timeoutSeconds?: number;
  /** How many Coq processes may run. By default, as many as pay for their start. */
  readonly jobs?: number;
  /** Where hand proofs are. By default, `NAME.proofs.v` beside the program and beside each file that it imports. */
  readonly proofs?: readonly ProofFile[];
  /** Leave the obligations that have no hand proof admitted. */
  readonly admit?: boolean;
  /** Show the goals that the tactic leaves as Coq prints them, and not in the program's language. */
  readonly coqGoals?: boolean | undefined;
  /** Called once, while Coq starts. */
  readonly evidence?: () => Evidence;
  /** Asked of an obligation on which the tactic is slow. If it says yes, the obligation is left open. It must not throw. */
  readonly isFalse?: (obligation: Obligation) => boolean;
  /** A live Coq to work in, which then is the only one, and lives on. */
  readonly prover?: Prover;
  /** With `prover`, and without `certified` or `admit`: what earlier checks found, to use and to add to. */
  readonly memory?: Memory;
  /** Tells of each try as it ends. `closed` is no verdict yet. */
  readonly onAttempt?: (obligation: Obligation, attempt: Attempt) => void;
  /** Stops the work, and makes the check reject. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { readonly name: string; readonly started: number; readonly total: number }) => void;
}

/** Starting Coq and auditing in it cost about as much as proving this many lemmas. */
const obligationsPerJob = 12;
const mostDefaultJobs = 8;

/** Gives every obligation a verdict. Throws `InputError` for unreadable proofs, and `CoqError` if it cannot finish. */
export async function checkProgram(program: Program, options: CheckOptions = {}): Promise<ProgramVerdict> {
  const { certified = false, timeoutSeconds = defaultTimeoutSeconds, admit = false, signal, onProgress } = options;
  const files = options.proofs ?? valueOrThrow(readSavedProofs(program));
  const document = generateCoq(program, { certified });
  const keeping = keepProofs(document, files);
  const kept = valueOrThrow(keeping);
  const total = obligationsOf(document).length;
  const jobs = options.jobs ?? Math.min(availableParallelism(), mostDefaultJobs, Math.ceil(total / obligationsPerJob));

  const checkIn = async (sessions: readonly Session[], recall?: Recall): Promise<ProgramVerdict> => {
    let started = 0;
    const onStart = ({ name }: Obligation): void => onProgress?.({ name, started: ++started, total });
    const { onAttempt, evidence, isFalse } = options;
    const work = { document, kept, seconds: timeoutSeconds, admit, evidence, isFalse, recall, onStart, onAttempt };
    const findings = await prove(work, sessions);
    const doubts = await audit(document, findings, certified);
    if (recall?.settle(findings, doubts) === false) return checkIn(sessions);
    const judged = judge({ program, document, kept, findings, doubts }, options.coqGoals ?? false);
    const diagnostics = [...warnOfNoClaims(program), ...keeping.diagnostics, ...judged.diagnostics];
    return {
      file: program.file.path,
      ok: judged.obligations.every(({ status }) => status === "proved") && !hasErrors(diagnostics),
      assumptions: document.assumptions.map(({ name }) => name),
      obligations: judged.obligations,
      diagnostics,
    };
  };
  const { prover, memory } = options;
  const recall = memory && !certified && !admit ? new Recall(memory, kept) : undefined;
  if (prover !== undefined) return prover.lend(signal, (session) => checkIn([session], recall));

  const coq = requireCoq("repl");
  signal?.throwIfAborted();
  const sessions = Array.from({ length: Math.max(1, Math.min(jobs, total)) }, () => new Session(coq, timeoutSeconds));
  const close = (): void => {
    for (const session of sessions) session.close();
  };
  signal?.addEventListener("abort", close);
  try {
    return await checkIn(sessions);
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}

interface Outcome {
  readonly program: Program;
  readonly document: CoqDocument;
  readonly kept: KeptText;
  readonly findings: Findings;
  readonly doubts: ReadonlyMap<Obligation, readonly string[]>;
}

function judge(
  { program, document, kept, findings, doubts }: Outcome,
  coqGoals: boolean,
): Pick<ProgramVerdict, "obligations" | "diagnostics"> {
  const obligations = obligationsOf(document);
  const allHold = obligations.every((each) => doubts.get(each)?.length === 0) && findings.failedHelpers.size === 0;
  const vacuity = judgeProbes(document, findings, allHold);
  const contradictory = hasErrors(vacuity);
  const causesBehind = causesOf(document, doubts);
  const names = once(() => sourceOf(program).names);

  const verdictOf = (obligation: Obligation): ObligationVerdict => {
    const { name, span, stage, atRest } = obligation;
    const proof = kept.proofs.get(obligation);
    const { attempt, seconds } = findings.attempts.get(obligation) as { attempt: Attempt; seconds: number };
    const common = { name, span, stage, atRest, seconds, by: proof === undefined ? "auto" : "hand" } as const;
    if (attempt.outcome === "open" || attempt.outcome === "timeout") {
      const isPlain = proof === undefined && !coqGoals;
      const goals = attempt.goals.map((goal) => (isPlain ? inUsersWords(goal, program, names(), textOf(span)) : goal));
      const diagnostic = explainAttempt(
        program,
        obligation,
        { ...attempt, goals },
        proof,
        proof && kept.refused.get(proof),
      );
      return { ...common, status: attempt.outcome, diagnostic, goals };
    }
    if (attempt.outcome === "admitted")
      return { ...common, status: "admitted", diagnostic: explainAttempt(program, obligation, attempt, proof) };
    const restsOn = contradictory ? ["assumptions that no run keeps"] : causesBehind(obligation);
    if (restsOn.length === 0) return { ...common, status: "proved" };
    return { ...common, status: "conditional", restsOn, diagnostic: explainDoubt(obligation, restsOn) };
  };
  const helpers = [...kept.helpers.values()].flat().flatMap((item) => {
    const failure = findings.failedHelpers.get(item);
    return kept.refused.get(item) ?? (failure ? explainHelper(item, failure) : []);
  });
  return { obligations: obligations.map(verdictOf), diagnostics: [...helpers, ...vacuity] };
}

/** Follows a doubt through HONEST statements and other conditional claims, back to what needs repair. */
function causesOf(document: CoqDocument, doubts: ReadonlyMap<Obligation, readonly string[]>) {
  const causes = new Map<string, readonly string[]>();
  const behind = (names: readonly string[]): string[] => [
    ...new Set(names.flatMap((name) => causes.get(name) ?? name)),
  ];
  for (const block of document.blocks) {
    if (block.kind === "obligation") causes.set(block.coqName, behind(doubts.get(block) ?? []));
    if (block.kind === "obligation" && !doubts.has(block)) causes.set(block.coqName, [block.name]);
    if (block.kind === "conclusion") for (const name of block.coqNames) causes.set(name, behind(block.restsOn));
  }
  return (obligation: Obligation): readonly string[] => {
    const [found = [], direct = []] = [causes.get(obligation.coqName), doubts.get(obligation)];
    return found.length > 0 ? found : direct;
  };
}

/** A probe that follows the claims may use them, so it means something only when they all hold. */
function judgeProbes(document: CoqDocument, { probes }: Findings, allHold: boolean): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let afterClaims = false;
  for (const block of document.blocks) {
    afterClaims ||= block.kind === "obligation";
    if (block.kind !== "probe" || (afterClaims && !allHold)) continue;
    const found = probes.get(block);
    if (found?.kind === "assumptions") return [explainAssumptions(document, found, afterClaims)];
    if (found && block.subject.kind === "rule") diagnostics.push(explainDeadRule(block.subject.name, block.span));
  }
  return diagnostics;
}
