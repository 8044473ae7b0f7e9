// What `vcgen check` and `vcgen FILE --check` share.
import { availableParallelism } from "node:os";
import type { Command } from "commander";
import type { Program } from "../core/program.ts";
import type { ProgramVerdict, Status } from "../prove/coq/check/verdict.ts";
import type { ProofFile } from "../prove/coq/kept/read.ts";
import type { VerifyOptions } from "../verify/verify.ts";
import { importFunctions } from "./host-functions.ts";
import { timeoutOption, wholeNumber } from "./options.ts";
import { exitStatus, printDiagnostics, showProgress } from "./output.ts";

export interface CheckFlags {
  readonly certified?: boolean;
  readonly admit?: boolean;
  readonly timeout: number;
  readonly jobs?: number;
  readonly infer?: boolean;
  readonly coqGoals?: boolean;
  readonly functions?: string;
}

export interface Subject {
  readonly program: Program;
  readonly proofs: readonly ProofFile[];
}

export function withCheckFlags(command: Command): Command {
  return command
    .option("--certified", "prove rule HONEST from the semantics too, so that no axiom is trusted")
    .option("--coq-goals", "show the goals that are left as Coq prints them")
    .option("--functions <file>", "a JavaScript module with the functions that have no body, for the searches")
    .addOption(timeoutOption("each obligation"))
    .option("--jobs <n>", "how many Coq processes may run (default: by the cores and the work)", wholeNumber(1));
}

/** Checks the programs and sets the exit status. */
export async function checkAll(subjects: readonly Subject[], flags: CheckFlags): Promise<ProgramVerdict[]> {
  const { verify } = await import("../verify/verify.ts");
  const functions = await importFunctions(flags.functions);
  const stop = new AbortController();
  const cores = flags.jobs ?? availableParallelism();
  const lanes = Math.min(cores, subjects.length);
  const jobs = lanes === 1 ? flags.jobs : Math.floor(cores / lanes);
  const shared: VerifyOptions = { ...flags, functions, timeoutSeconds: flags.timeout, jobs, signal: stop.signal };
  const verdicts: ProgramVerdict[] = [];
  const waiting = subjects.entries();
  const lane = async (): Promise<void> => {
    for (const [index, { program, proofs }] of waiting) {
      verdicts[index] = await verify(program, {
        ...shared,
        proofs,
        onStatus: showProgress,
        onProgress: ({ name, started, total }) => showProgress(`[${started}/${total}] ${name}  ${program.file.path}`),
      });
    }
  };
  try {
    showProgress("starting Coq");
    await Promise.all(Array.from({ length: lanes }, lane)).finally(() => showProgress(""));
    process.exitCode = verdicts.every(({ ok }) => ok) ? exitStatus.done : exitStatus.claimFails;
    return verdicts;
  } finally {
    stop.abort();
  }
}

/** The table says what a conditional obligation rests on, so it needs a message only if its claim is false. */
export function printProblems(verdict: ProgramVerdict): void {
  const told = new Map<string, string>();
  const failures = verdict.obligations.flatMap(({ name, status, diagnostic, diagnosis }) => {
    if (diagnostic === undefined || (status === "conditional" && diagnosis === undefined)) return [];
    if (diagnosis?.kind !== "false") return diagnostic;
    const first = told.get(diagnosis.message);
    told.set(diagnosis.message, first ?? name);
    if (first === undefined) return diagnostic;
    return { ...diagnostic, notes: [{ message: `the claim is false, by the same attack as for \`${first}\`` }] };
  });
  printDiagnostics([...verdict.diagnostics, ...failures]);
}

/** Without assumptions, only a rule that did not fire is worth a line. */
function showRuns({ assumptions, runs }: ProgramVerdict): string {
  if (!runs?.keepAssumptions || assumptions.length + runs.unfired.length === 0) return "";
  const { unfired } = runs;
  const some = `${unfired.slice(0, 8).join(", ")}${unfired.length > 8 ? ` and ${unfired.length - 8} more` : ""}`;
  const fired = unfired.length === 0 ? "fire every rule" : `fire every rule but ${some}`;
  return `  Small runs were found that ${assumptions.length > 0 ? "keep the assumptions and " : ""}${fired}.\n`;
}

const statuses: readonly Status[] = [
  "proved",
  "tested",
  "refuted",
  "conditional",
  "open",
  "violated",
  "admitted",
  "timeout",
];

/** `closed` are the relations that have an invariant only by inference. */
export function showAssuming(assumptions: readonly string[], closed: readonly string[] = []): string {
  const all = [...assumptions, ...(closed.length > 0 ? [`that no facts are given to ${closed.join(", ")}`] : [])];
  return all.length === 0 ? "" : `, assuming ${all.join(", ")}`;
}

export function showVerdict(verdict: ProgramVerdict): string {
  const { file, ok, obligations, inferred } = verdict;
  const width = obligations.reduce((most, { name }) => Math.max(most, name.length), 0);
  const rows = obligations.map(({ name, status, by, restsOn }) => {
    const reason =
      restsOn === undefined ? "" : `  rests on ${restsOn.slice(0, 4).join(", ")}${restsOn.length > 4 ? ", ..." : ""}`;
    return `  ${status.padEnd(11)}  ${name.padEnd(width)}  ${by}${reason}\n`;
  });
  const counts = statuses.flatMap((status) => {
    const count = obligations.filter((each) => each.status === status).length;
    return count === 0 ? [] : `${count} ${status}`;
  });
  const lines = inferred?.lines.length ? `  Inferred:\n${inferred.lines.join("\n").replace(/^(?=.)/gm, "    ")}\n` : "";
  const assuming = showAssuming(verdict.assumptions, inferred?.closed);
  return `${lines}${rows.join("")}${showRuns(verdict)}${file}: ${ok ? "ok" : "FAILED"}: ${counts.join(", ") || "nothing to prove"}${assuming}\n`;
}
