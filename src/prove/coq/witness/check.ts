// Has Coq's compiler judge a witness.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CoqError, installHint, requireCoq, throwIfLibraryMissing } from "../installation.ts";
import { withCompiledLibrary } from "../library-cache.ts";
import { type CoqRun, runCoq, temporaryFolder } from "../process.ts";
import type { Witness } from "./print.ts";

/** `time` is that of the derivation that no rule justifies; it is missing when an input or a receipt is at fault. With `isRun`, only the last state is. */
export type Judgement =
  { readonly accepted: true } | { readonly accepted: false; readonly time?: number; readonly isRun?: true };

export async function checkWitness({ text, lemmas, restTheorem }: Witness, seconds: number): Promise<Judgement> {
  const { outcome, stderr } = await compile(text, seconds);
  if (outcome === "accepted") return { accepted: true };
  if (outcome === "timeout")
    throw new CoqError(`Coq gave no answer in ${seconds} s`, "raise --timeout, or use a shorter run");
  const [, line = "0"] = /line (\d+), characters[^\n]*\nError/.exec(stderr) ?? [];
  const before = text.split("\n", Number(line)).join("\n");
  const [, name = ""] = [...before.matchAll(/^(?:Lemma|Theorem) (\S+)/gm)].at(-1) ?? [];
  const time = lemmas.get(name);
  if (time !== undefined) return { accepted: false, time };
  if (name === "the_trace") return { accepted: false };
  if (name === restTheorem) return { accepted: false, isRun: true };
  throwIfLibraryMissing(stderr);
  throw new CoqError(`Coq failed before it reached the trace: ${stderr.trim()}`, installHint);
}

async function compile(text: string, seconds: number): Promise<CoqRun> {
  const coq = requireCoq();
  const folder = temporaryFolder();
  // An exit status of 0 shows little. Only a Coq that has read to the end joins these two halves.
  const [left, right] = [randomBytes(8).toString("hex"), randomBytes(8).toString("hex")];
  const run = async (source: string): Promise<CoqRun> => {
    const proofOfWork = `Eval compute in (String.append "${left}" "${right}").`;
    writeFileSync(join(folder.path, "Run.v"), `${source}\n${proofOfWork}\n`);
    const result = await runCoq(coq, ["-q", "-noglob", "Run.v"], { folder, seconds });
    if (result.outcome === "accepted" && !result.stdout.includes(left + right))
      throw new CoqError("Coq exited without having checked the file", `if it does not work by itself, ${installHint}`);
    return result;
  };
  try {
    const shortened = await withCompiledLibrary(text, folder.path, { seconds });
    const result = await run(shortened.text);
    if (shortened.library === undefined || !result.stderr.includes(shortened.library.name)) return result;
    if (result.outcome !== "rejected") return result;
    shortened.library.discard();
    return await run(text);
  } finally {
    folder.remove();
  }
}
