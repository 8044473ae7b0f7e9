import { type Command, Option } from "commander";
import { loadProgram } from "../frontend/load.ts";
import { printJunit, printJunitErrors } from "../prove/coq/check/junit.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { CoqError } from "../prove/coq/installation.ts";
import { readSavedProofs } from "../prove/coq/kept/read.ts";
import {
  catchRefusal,
  type Diagnostic,
  error,
  InputError,
  type Result,
  renderDiagnostic,
  resultOf,
} from "../source/diagnostic.ts";
import type { OutputKind } from "../source/write.ts";
import { type CheckFlags, checkAll, printProblems, type Subject, showVerdict, withCheckFlags } from "./checking.ts";
import { outputAt } from "./files.ts";
import { accept, print, printJson } from "./output.ts";

const junitKind: OutputKind = {
  name: "a JUnit report",
  recognises: (start) => /^(<\?xml[^>]*>)?\s*<testsuite/.test(start),
};

interface Flags extends CheckFlags {
  readonly json?: boolean;
  readonly junit?: string;
  readonly watch?: boolean;
}

export function register(program: Command): void {
  withCheckFlags(program.command("check"))
    .description("give a verdict for every obligation; nothing is written beside the source")
    .argument("<files...>", "the programs")
    .option("--infer", "look for missing invariants first")
    .option("--json", "print the verdicts as one JSON document")
    .option("--junit <file>", "also write the verdicts as JUnit XML")
    .exitOverride((failure) => {
      if (failure.exitCode !== 0) withdrawReport(program.args);
      throw failure;
    })
    .addOption(
      new Option("--watch", "check again on each save, proving only what can have changed").conflicts([
        "junit",
        "jobs",
      ]),
    )
    .action(check);
}

async function check(paths: readonly string[], flags: Flags): Promise<void> {
  if (flags.watch) return (await import("./watch.ts")).watchPrograms(paths, flags, (found) => show(found, flags));
  // Every file's errors come in one run, and before the first proof.
  const loaded = paths.map(loadSubject);
  const junit = outputAt(flags.junit, junitKind, ...paths, ...(flags.functions ? [flags.functions] : []));
  // However this call ends, no older report is left to speak for it.
  if (junit?.exists) junit.write(printJunitErrors([unfinished]));
  let verdicts: ProgramVerdict[];
  try {
    if (loaded.some(({ ok }) => !ok)) throw new InputError(loaded.flatMap(({ diagnostics }) => diagnostics));
    verdicts = await checkAll(loaded.map(accept), flags);
  } catch (thrown) {
    junit?.write(printJunitErrors(causesOf(thrown)));
    throw thrown;
  }
  show(verdicts, flags);
  junit?.write(printJunit(verdicts));
}

function show(verdicts: readonly ProgramVerdict[], flags: Flags): void {
  for (const verdict of verdicts) {
    printProblems(verdict);
    if (!flags.json) print(showVerdict(verdict));
  }
  if (flags.json) printJson({ ok: verdicts.every(({ ok }) => ok), programs: verdicts.map(asJson) });
}

const unfinished = error("unfinished", "the check did not finish");

/** After a misused option there are no flags, so the report is looked for in the words of the call. */
function withdrawReport(words: readonly string[]): void {
  const path = words
    .flatMap((word, at) => (word === "--junit" ? words[at + 1] : /^--junit=(.+)/s.exec(word)?.[1]) ?? [])
    .at(-1);
  const report = catchRefusal(() => resultOf(outputAt(path, junitKind)));
  if (report.ok && report.value?.exists) report.value.write(printJunitErrors([unfinished]));
}

function causesOf(thrown: unknown): readonly Diagnostic[] {
  if (thrown instanceof InputError) return thrown.diagnostics;
  return thrown instanceof CoqError ? [error("coq", thrown.message, undefined, { hint: thrown.hint })] : [unfinished];
}

function loadSubject(path: string): Result<Subject> {
  const program = loadProgram(path);
  if (!program.ok) return program;
  const proofs = readSavedProofs(program.value);
  return proofs.ok ? { ...program, value: { program: program.value, proofs: proofs.value } } : proofs;
}

function asJson({ file, assumptions, inferred, runs, obligations, diagnostics }: ProgramVerdict): object {
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(renderDiagnostic);
  return {
    file,
    assumptions,
    inferred,
    ...(assumptions.length > 0 || runs?.unfired.length ? { runs } : {}),
    obligations: obligations.map(({ name, status, by, diagnosis }) => ({ name, status, by, diagnosis })),
    ...(errors.length > 0 ? { errors } : {}),
  };
}
