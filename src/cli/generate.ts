import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { loadProgram } from "../frontend/load.ts";
import type { CoqDocument } from "../prove/coq/document.ts";
import { isAdmitted } from "../prove/coq/kept/items.ts";
import { type KeptText, keepProofs } from "../prove/coq/kept/keep.ts";
import { ownText, printCoqFile, printSavedProofs } from "../prove/coq/kept/print.ts";
import {
  type ProofFile,
  readProofFile,
  readSavedProofs,
  requireOurs,
  savedProofsPath,
} from "../prove/coq/kept/read.ts";
import { isName } from "../prove/coq/kept/scanner.ts";
import { generateCoq } from "../prove/coq/print/generate.ts";
import { error, InputError, valueOrThrow, warning } from "../source/diagnostic.ts";
import type { Output, OutputKind } from "../source/write.ts";
import { type CheckFlags, checkAll, printProblems, showVerdict, withCheckFlags } from "./checking.ts";
import { updateOf } from "./files.ts";
import { warnOfIdle } from "./options.ts";
import { accept, print, printDiagnostics, printStatus } from "./output.ts";

/** `requireOurs` judges these files, since it reads the whole of each. */
const coqKind: OutputKind = { name: "a Coq file that vcgen wrote", recognises: () => true };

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

async function generate(path: string, flags: Flags, command: Command): Promise<void> {
  if (!flags.check) warnOfIdle(command, ["jobs", "timeout", "coqGoals", "functions"], "--check");
  const program = accept(loadProgram(path));
  const savedPath = savedProofsPath(path);
  const { output } = flags;
  if (output !== undefined && resolve(output) === resolve(savedPath)) {
    throw new InputError([error("usage", `${output} is for saved proofs`, undefined, { hint: "choose another name" })]);
  }
  const stored = accept(readSavedProofs(program));
  const [saved, ofModules] = [stored.filter(({ module }) => !module), stored.filter(({ module }) => module)];
  const coqFile =
    output === undefined ? undefined : updateOf(output, coqKind, ...(flags.functions ? [flags.functions] : []));
  const previous = coqFile?.exists ? accept(readProofFile(coqFile.path, "output")) : [];
  const savedFile = flags.saveProofs ? updateOf(savedPath, coqKind) : undefined;
  for (const file of [...previous, ...(flags.saveProofs ? saved : [])]) accept(requireOurs(file));

  let proofs = [...previous, ...stored];
  const document = generateCoq(program, flags);
  let keeping = keepProofs(document, proofs);
  const kept = valueOrThrow(keeping);
  // With refused text in it, `coqc` could pass the file and mean something else; without it, that text would be lost.
  if (kept.refused.size === 0) {
    if (savedFile !== undefined) {
      proofs = [...previous, ...ofModules, ...saveProofs(savedFile, document, ownText(kept), saved)];
      keeping = keepProofs(document, proofs);
    }
    const current = flags.check ? valueOrThrow(keeping) : accept(keeping);
    writeOutput(coqFile, printCoqFile(document, current, flags.admit ?? false), previous);
  } else if (!flags.check) throw new InputError([...kept.refused.values()]);
  else printDiagnostics([warning("not-written", "nothing is written while kept text is refused")]);

  if (!flags.check) return warnOfAdmitted(kept);
  for (const verdict of await checkAll([{ program, proofs }], flags)) {
    printProblems(verdict);
    (output === undefined ? printStatus : print)(showVerdict(verdict));
  }
}

/** Gives the file as it now is. */
function saveProofs(file: Output, document: CoqDocument, kept: KeptText, saved: readonly ProofFile[]): ProofFile[] {
  if (kept.conflicts.length > 0) throw new InputError(kept.conflicts);
  if (saved.length + kept.proofs.size + kept.helpers.size + kept.orphans.length > 0) {
    const text = printSavedProofs(document, kept);
    replace(file, text, saved);
    return [{ role: "saved", file: { path: file.path, text } }];
  }
  const hint = "give the Coq file that holds them with -o";
  printDiagnostics([warning("no-proofs", "there are no hand proofs to save", undefined, { hint })]);
  return [];
}

function writeOutput(file: Output | undefined, text: string, previous: readonly ProofFile[]): void {
  if (file === undefined) {
    process.stdout.write(text);
    return;
  }
  replace(file, text, previous);
  const { path } = file;
  if (path.endsWith(".v") && !isName(basename(path, ".v"))) {
    const hint = "for coqc, use letters, digits and _, and start with a letter";
    printDiagnostics([warning("coq-file-name", `Coq takes no file named ${basename(path)}`, undefined, { hint })]);
  }
}

/** An unchanged file is left alone, for the sake of `make` and of an editor that has it open. */
function replace(file: Output, text: string, [old]: readonly ProofFile[]): void {
  if (old?.file.text !== text) file.write(text);
}

function warnOfAdmitted({ proofs, helpers }: KeptText): void {
  const admitted = [...[...helpers.values()].flat(), ...proofs.values()].filter(isAdmitted);
  const message = "this kept proof is admitted: coqc will accept it, and the check will not";
  printDiagnostics(admitted.map(({ head }) => warning("admitted", message, head.span)));
}
