import type { Command } from "commander";
import { loadProgram } from "../frontend/load.ts";
import { inferInvariants, showMissing } from "../infer/infer.ts";
import { readSavedProofs } from "../prove/coq/kept/read.ts";
import type { OutputKind } from "../source/write.ts";
import { verify } from "../verify/verify.ts";
import { type CheckFlags, printProblems, showAssuming, withCheckFlags } from "./checking.ts";
import { deliver, outputAt } from "./files.ts";
import { importFunctions } from "./host-functions.ts";
import { accept, exitStatus, printStatus, showProgress } from "./output.ts";

export function register(program: Command): void {
  withCheckFlags(program.command("infer"))
    .description("Write the program with the invariants that its claims need, once Coq has proved them.")
    .argument("<file>", "the program")
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .action(infer);
}

async function infer(path: string, flags: CheckFlags & { readonly output?: string }): Promise<void> {
  const program = accept(loadProgram(path));
  const proofs = accept(readSavedProofs(program));
  const output = outputAt(flags.output, inferredFrom(program.file.text), ...(flags.functions ? [flags.functions] : []));
  const options = {
    ...flags,
    proofs,
    functions: await importFunctions(flags.functions),
    timeoutSeconds: flags.timeout,
  };
  const { text, lines, verdict, missing, closed } = await inferInvariants(program, {
    functions: options.functions,
    onStatus: showProgress,
    check: (found) =>
      verify(found, {
        ...options,
        onProgress: ({ name, started, total }) => showProgress(`[${started}/${total}] ${name}`),
      }),
  }).finally(() => showProgress(""));
  printProblems(verdict);
  if (!verdict.ok) {
    process.exitCode = exitStatus.claimFails;
    // No invariant can help a claim that an attack breaks.
    const isFalse = verdict.obligations.some(({ diagnosis }) => diagnosis?.kind === "false");
    for (const each of isFalse ? [] : missing) printStatus(`${showMissing(each)}\n`);
    if (lines.length > 0) printStatus(`These were found:\n${lines.join("\n").replace(/^/gm, "  ")}\n`);
    printStatus(`${path}: FAILED: nothing was written\n`);
    return;
  }
  deliver(output, text);
  const count = lines.filter((line) => line.startsWith("invariant")).length;
  const added = count === 0 ? "no invariant was needed" : `${count} ${count === 1 ? "invariant" : "invariants"} added`;
  printStatus(`${path}: ok: ${added}${showAssuming(verdict.assumptions, closed)}\n`);
}

/** An earlier output may be replaced only if no line of it would be lost but stages and invariants. */
function inferredFrom(text: string): OutputKind {
  const own = new Set(text.split("\n"));
  const withoutInvariants = (other: string): string => other.replace(/^(stage|invariant) .*(\n +.*)*/gm, "");
  return {
    name: "this program with other invariants",
    bytes: 4 * text.length + (1 << 20),
    recognises: (start) =>
      withoutInvariants(start)
        .split("\n")
        .every((line) => line === "" || own.has(line)),
  };
}
