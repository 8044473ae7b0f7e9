import type { Command } from "commander";
import { loadProgram } from "../frontend/load.ts";
import { printJunit } from "../prove/coq/check/junit.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { readProofFile, savedProofsPath } from "../prove/coq/kept/read.ts";
import { InputError, type Result, renderDiagnostic } from "../source/diagnostic.ts";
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
}

export function register(program: Command): void {
  withCheckFlags(program.command("check"))
    .description("give a verdict for every obligation; nothing is written beside the source")
    .argument("<files...>", "the programs")
    .option("--json", "print the verdicts as one JSON document")
    .option("--junit <file>", "also write the verdicts as JUnit XML")
    .action(check);
}

async function check(paths: readonly string[], flags: Flags): Promise<void> {
  // Every file's errors come in one run, and before the first proof.
  const loaded = paths.map(loadSubject);
  const junit = outputAt(flags.junit, junitKind, ...paths);
  if (loaded.some(({ ok }) => !ok)) throw new InputError(loaded.flatMap(({ diagnostics }) => diagnostics));
  const verdicts = await checkAll(loaded.map(accept), flags);
  for (const verdict of verdicts) {
    printProblems(verdict);
    if (!flags.json) print(showVerdict(verdict));
  }
  if (flags.json) printJson({ ok: verdicts.every(({ ok }) => ok), programs: verdicts.map(asJson) });
  junit?.write(printJunit(verdicts));
}

function loadSubject(path: string): Result<Subject> {
  const program = loadProgram(path);
  if (!program.ok) return program;
  const proofs = readProofFile(savedProofsPath(path), "saved");
  return proofs.ok ? { ...program, value: { program: program.value, proofs: proofs.value } } : proofs;
}

function asJson({ file, assumptions, obligations, diagnostics }: ProgramVerdict): object {
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(renderDiagnostic);
  return {
    file,
    assumptions,
    obligations: obligations.map(({ name, status, by }) => ({ name, status, by })),
    ...(errors.length > 0 ? { errors } : {}),
  };
}
