import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { CoqError, installHint, requireCoq, throwIfLibraryMissing } from "../installation.ts";
import type { Witness } from "./print.ts";

/** `time` is that of the derivation that no rule justifies; it is missing when an input or a receipt is at fault. */
export type Judgement = { readonly accepted: true } | { readonly accepted: false; readonly time?: number };

export async function checkWitness({ text, lemmas }: Witness, seconds: number): Promise<Judgement> {
  const coq = requireCoq();
  const folder = mkdtempSync(join(tmpdir(), "vcgen-"));
  try {
    writeFileSync(join(folder, "Run.v"), text);
    const options = { cwd: folder, reject: false, timeout: seconds * 1000, killSignal: "SIGKILL" } as const;
    const { failed, timedOut, stderr } = await execa(coq.command, [...coq.args, "Run.v"], options);
    if (!failed) return { accepted: true };
    if (timedOut) throw new CoqError(`Coq gave no answer in ${seconds} s`, "raise --timeout, or use a shorter run");
    const [, line = "0"] = /line (\d+), characters[^\n]*\nError/.exec(stderr) ?? [];
    const before = text.split("\n", Number(line)).join("\n");
    const [, name = ""] = [...before.matchAll(/^(?:Lemma|Theorem) (\S+)/gm)].at(-1) ?? [];
    const time = lemmas.get(name);
    if (time !== undefined) return { accepted: false, time };
    if (name === "the_trace") return { accepted: false };
    throwIfLibraryMissing(stderr);
    throw new CoqError(`Coq failed before it reached the trace: ${stderr.trim()}`, installHint);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
