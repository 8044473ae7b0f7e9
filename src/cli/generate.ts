import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { loadProgram } from "../frontend/load.ts";
import type { CoqDocument } from "../prove/coq/document.ts";
import { isAdmitted } from "../prove/coq/kept/items.ts";
import { type KeptText, keepProofs } from "../prove/coq/kept/keep.ts";
import { printCoqFile, printSavedProofs } from "../prove/coq/kept/print.ts";
import { type ProofFile, readProofFile, requireOurs, savedProofsPath } from "../prove/coq/kept/read.ts";
import { isName } from "../prove/coq/kept/scanner.ts";
import { generateCoq } from "../prove/coq/print/generate.ts";
import { error, InputError, valueOrThrow, warning } from "../source/diagnostic.ts";
import { writeAtomically } from "../source/write.ts";
import { type CheckFlags, checkAll, printProblems, showVerdict, withCheckFlags } from "./checking.ts";
import { accept, printDiagnostics } from "./output.ts";

interface Flags extends CheckFlags {
  readonly output?: string;
  readonly check?: boolean;
  readonly library?: boolean;
  readonly saveProofs?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("generate")
    .description("write the Coq file, keeping the hand proofs that it and NAME.proofs.v hold")
    .argument("<file>", "the program")
    .option("-o, --output <file>", "the Coq file (default: standard output)")
    .option("--check", "then give a verdict for every obligation")
    .option("--admit", "leave the lemmas that have no hand proof Admitted")
    .option("--library", "require our Coq library, which `vcgen library` writes, instead of carrying it")
    .option("--save-proofs", "write the hand proofs to NAME.proofs.v, beside the program");
  withCheckFlags(command).action(generate);
}

async function generate(path: string, flags: Flags): Promise<void> {
  const program = accept(loadProgram(path));
  const savedPath = savedProofsPath(path);
  const { output } = flags;
  if (output !== undefined && resolve(output) === resolve(savedPath)) {
    throw new InputError([error("usage", `${output} is for saved proofs`, undefined, { hint: "choose another name" })]);
  }
  const previous = output === undefined ? [] : accept(readProofFile(output, "output"));
  const saved = accept(readProofFile(savedPath, "saved"));
  for (const file of [...previous, ...(flags.saveProofs ? saved : [])]) accept(requireOurs(file));

  let proofs = [...previous, ...saved];
  const document = generateCoq(program, flags);
  let keeping = keepProofs(document, proofs);
  const kept = valueOrThrow(keeping);
  // With refused text in it, `coqc` could pass the file and mean something else; without it, that text would be lost.
  if (kept.refused.size === 0) {
    if (flags.saveProofs) {
      proofs = [...previous, ...saveProofs(savedPath, document, kept, saved)];
      keeping = keepProofs(document, proofs);
    }
    const current = flags.check ? valueOrThrow(keeping) : accept(keeping);
    writeOutput(output, printCoqFile(document, current, flags.admit ?? false), previous);
  } else if (!flags.check) throw new InputError([...kept.refused.values()]);
  else printDiagnostics([warning("not-written", "nothing is written while kept text is refused")]);

  if (!flags.check) return warnOfAdmitted(kept);
  for (const verdict of await checkAll([{ program, proofs }], flags)) {
    printProblems(verdict);
    (output === undefined ? process.stderr : process.stdout).write(showVerdict(verdict));
  }
}

/** Gives the file as it now is. */
function saveProofs(path: string, document: CoqDocument, kept: KeptText, saved: readonly ProofFile[]): ProofFile[] {
  if (kept.conflicts.length > 0) throw new InputError(kept.conflicts);
  if (saved.length + kept.proofs.size + kept.helpers.size + kept.orphans.length > 0) {
    const text = printSavedProofs(document, kept);
    replace(path, text, saved);
    return [{ role: "saved", file: { path, text } }];
  }
  const hint = "give the Coq file that holds them with -o";
  printDiagnostics([warning("no-proofs", "there are no hand proofs to save", undefined, { hint })]);
  return [];
}

function writeOutput(path: string | undefined, text: string, previous: readonly ProofFile[]): void {
  if (path === undefined) {
    process.stdout.write(text);
    return;
  }
  replace(path, text, previous);
  if (path.endsWith(".v") && !isName(basename(path, ".v"))) {
    const hint = "for coqc, use letters, digits and _, and start with a letter";
    printDiagnostics([warning("coq-file-name", `Coq takes no file named ${basename(path)}`, undefined, { hint })]);
  }
}

/** An unchanged file is left alone, for the sake of `make` and of an editor that has it open. */
function replace(path: string, text: string, [old]: readonly ProofFile[]): void {
  if (old?.file.text !== text) accept(writeAtomically(path, text));
}

function warnOfAdmitted({ proofs, helpers }: KeptText): void {
  const admitted = [...[...helpers.values()].flat(), ...proofs.values()].filter(isAdmitted);
  const message = "this kept proof is admitted: coqc will accept it, and the check will not";
  printDiagnostics(admitted.map(({ head }) => warning("admitted", message, head.span)));
}
