import { afterAll } from "vitest";
import { programFromSource } from "../../src/frontend/load.ts";
import { checkProgram } from "../../src/prove/coq/check/check.ts";
import { Prover } from "../../src/prove/coq/check/prover.ts";
import { keepProofs } from "../../src/prove/coq/kept/keep.ts";
import { printCoqFile, printSavedProofs } from "../../src/prove/coq/kept/print.ts";
import { generateCoq } from "../../src/prove/coq/print/generate.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";

/** Two rules whose invariants hold, and a theorem that needs them. */
export const counting = `
input seed(@node, int).
r1 positive(@N, X) :- seed(@N, X), X > 0.
r2 larger(@N, Y) :- positive(@N, X), Y := X + 1.
invariant positive(@N, X): X > 0.
invariant larger(@N, Y): Y > 1.
theorem large: forall N Y T, honest(N) /\\ larger(@N, Y)@T -> Y > 1.
`;

export const countingProof = "Proof.\n  intros. (* by hand *) sandlog.\nQed.";

function programOf(text) {
  return valueOrThrow(programFromSource({ path: "p.sl", text }));
}

function proofFiles({ output, saved }) {
  const files = [
    { role: "output", file: { path: "p.v", text: output } },
    { role: "saved", file: { path: "p.proofs.v", text: saved } },
  ];
  return files.filter(({ file }) => file.text !== undefined);
}

/** What generating would write, given the texts of the `output` and `saved` files. */
export function regenerate(text, { admit = false, certified = false, ...files } = {}) {
  const document = generateCoq(programOf(text), { certified });
  const keeping = keepProofs(document, proofFiles(files));
  const kept = valueOrThrow(keeping);
  return {
    output: printCoqFile(document, kept, admit),
    saved: printSavedProofs(document, kept),
    conflicts: kept.conflicts.map(({ message }) => message),
    warnings: keeping.diagnostics.map(({ code }) => code),
    refusals: [...kept.refused.values()].map(({ message }) => message),
  };
}

/** One Coq for all the checks of a test file. Call it at the top of the file. */
export function sharedProver() {
  const prover = new Prover();
  afterAll(() => prover.close());
  return prover;
}

/** The verdict, with `statuses` by name. */
export async function verdictOn(text, { output, saved, ...options } = {}) {
  const verdict = await checkProgram(programOf(text), { proofs: proofFiles({ output, saved }), jobs: 1, ...options });
  return { ...verdict, statuses: Object.fromEntries(verdict.obligations.map(({ name, status }) => [name, status])) };
}

/** Replaces the automatic proof of `name`, as a person would in an editor. */
export function withProof(file, name, proof) {
  const lemma = new RegExp(`(^(?:Lemma|Theorem) ${name} :.*?)Proof\\. sandlog\\. Qed\\.`, "ms");
  if (!lemma.test(file)) throw new Error(`no automatic proof of ${name}`);
  return file.replace(lemma, (_, statement) => statement + proof);
}

/** Types `text` between the lemma `name` and its comment. */
export function withTextBefore(file, name, text) {
  const lemma = new RegExp(`^(?:Lemma|Theorem) ${name} :`, "m");
  if (!lemma.test(file)) throw new Error(`no lemma ${name}`);
  return file.replace(lemma, (start) => `${text}\n${start}`);
}
