import { loadProgram } from "../frontend/load.ts";
import { keepProofs } from "../prove/coq/kept/keep.ts";
import { printCoqFile } from "../prove/coq/kept/print.ts";
import { readProofFile, savedProofsPath } from "../prove/coq/kept/read.ts";
import { generateCoq } from "../prove/coq/print/generate.ts";
import { InputError, renderDiagnostic, valueOrThrow } from "../source/diagnostic.ts";

export interface GenerateOptions {
  /** Prove the HONEST statements, instead of stating them as axioms. */
  readonly certified?: boolean;
  /** Leave the obligations that have no hand proof admitted. */
  readonly admit?: boolean;
}

/** The text of a program's Coq file, with the hand proofs that are saved beside it. It needs no Coq. */
export function generate(path: string, { certified = false, admit = false }: GenerateOptions = {}): string {
  const document = generateCoq(valueOrThrow(loadProgram(path)), { certified });
  const kept = valueOrThrow(keepProofs(document, valueOrThrow(readProofFile(savedProofsPath(path), "saved"))));
  if (kept.refused.size > 0) throw new InputError([...kept.refused.values()]);
  return printCoqFile(document, kept, admit);
}

export interface CheckOptions {
  readonly certified?: boolean;
  /** For each obligation. */
  readonly timeoutSeconds?: number;
  readonly jobs?: number;
  readonly signal?: AbortSignal;
}

export interface Verdict {
  /** Every obligation is proved, and the assumptions were not found contradictory. */
  readonly ok: boolean;
  readonly assumptions: readonly string[];
  readonly obligations: readonly {
    readonly name: string;
    readonly status: "proved" | "open" | "admitted" | "timeout" | "conditional";
    readonly by: "auto" | "hand";
  }[];
  /** Errors and warnings, as the command line prints them. */
  readonly messages: readonly string[];
}

/** Runs Coq, as `vcgen check` does. It rejects for bad input, and where Coq is missing. */
export async function check(path: string, options: CheckOptions = {}): Promise<Verdict> {
  const program = valueOrThrow(loadProgram(path));
  const { checkProgram } = await import("../prove/coq/check/check.ts");
  const { ok, assumptions, obligations, diagnostics } = await checkProgram(program, options);
  return {
    ok,
    assumptions,
    obligations: obligations.map(({ name, status, by }) => ({ name, status, by })),
    messages: [...obligations.flatMap(({ diagnostic }) => diagnostic ?? []), ...diagnostics].map(renderDiagnostic),
  };
}
