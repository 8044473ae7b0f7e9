// What `vcgen check` and `vcgen FILE --check` share.
import { availableParallelism } from "node:os";
import type { Command } from "commander";
import type { Program } from "../core/program.ts";
import type { CheckOptions } from "../prove/coq/check/check.ts";
import type { ProgramVerdict, Status } from "../prove/coq/check/verdict.ts";
import type { ProofFile } from "../prove/coq/kept/read.ts";
import { timeoutOption, wholeNumber } from "./options.ts";
import { exitStatus, printDiagnostics, showProgress } from "./output.ts";

export interface CheckFlags {
  readonly certified?: boolean;
  readonly admit?: boolean;
  readonly timeout: number;
  readonly jobs?: number;
}

export interface Subject {
  readonly program: Program;
  readonly proofs: readonly ProofFile[];
}

export function withCheckFlags(command: Command): Command {
  return command
    .option("--certified", "prove rule HONEST from the semantics too, so that no axiom is trusted")
    .addOption(timeoutOption("each obligation"))
    .option("--jobs <n>", "how many Coq processes may run (default: by the cores and the work)", wholeNumber(1));
}

/** Checks the programs and sets the exit status. */
export async function checkAll(subjects: readonly Subject[], flags: CheckFlags): Promise<ProgramVerdict[]> {
  const { checkProgram } = await import("../prove/coq/check/check.ts");
  const stop = new AbortController();
  const cores = flags.jobs ?? availableParallelism();
  const lanes = Math.min(cores, subjects.length);
  const jobs = lanes === 1 ? flags.jobs : Math.floor(cores / lanes);
  const shared: CheckOptions = { ...flags, timeoutSeconds: flags.timeout, jobs, signal: stop.signal };
  const verdicts: ProgramVerdict[] = [];
  const waiting = subjects.entries();
  const lane = async (): Promise<void> => {
    for (const [index, { program, proofs }] of waiting) {
      verdicts[index] = await checkProgram(program, {
        ...shared,
        proofs,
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

/** The table says what a conditional obligation rests on, so only the others need a message. */
export function printProblems({ obligations, diagnostics }: ProgramVerdict): void {
  const failures = obligations.flatMap(({ status, diagnostic }) => (status !== "conditional" && diagnostic) || []);
  printDiagnostics([...diagnostics, ...failures]);
}

const statuses: readonly Status[] = ["proved", "conditional", "open", "admitted", "timeout"];

export function showVerdict({ file, ok, assumptions, obligations }: ProgramVerdict): string {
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
  const assuming = assumptions.length === 0 ? "" : `, assuming ${assumptions.join(", ")}`;
  return `${rows.join("")}${file}: ${ok ? "ok" : "FAILED"}: ${counts.join(", ") || "nothing to prove"}${assuming}\n`;
}
