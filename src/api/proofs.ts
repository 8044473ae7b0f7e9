import type { Diagnosis, Status } from "../prove/coq/check/verdict.ts";
import { keepProofs } from "../prove/coq/kept/keep.ts";
import { printCoqFile } from "../prove/coq/kept/print.ts";
import { readSavedProofs } from "../prove/coq/kept/read.ts";
import { generateCoq } from "../prove/coq/print/generate.ts";
import { type Diagnostic, InputError, renderDiagnostic, valueOrThrow } from "../source/diagnostic.ts";
import { loadSource, type ProgramSource } from "./source.ts";

export interface GenerateOptions {
  /** Prove the HONEST statements, instead of stating them as axioms. */
  readonly certified?: boolean;
  /** Leave the obligations that have no hand proof admitted. */
  readonly admit?: boolean;
}

/** The text of a program's Coq file, with the hand proofs that are saved beside it. It needs no Coq. */
export function generate(source: ProgramSource, { certified = false, admit = false }: GenerateOptions = {}): string {
  const program = valueOrThrow(loadSource(source));
  const document = generateCoq(program, { certified });
  const kept = valueOrThrow(keepProofs(document, valueOrThrow(readSavedProofs(program))));
  if (kept.refused.size > 0) throw new InputError([...kept.refused.values()]);
  return printCoqFile(document, kept, admit);
}

export interface CheckOptions {
  readonly certified?: boolean;
  /** For each obligation. */
  readonly timeoutSeconds?: number;
  readonly jobs?: number;
  readonly signal?: AbortSignal;
  /** The program's functions that have no body, for the searches. */
  readonly functions?: Readonly<Record<string, unknown>>;
  /** Look for missing invariants first. */
  readonly infer?: boolean;
  /** Show the goals that are left as Coq prints them. */
  readonly coqGoals?: boolean;
}

export interface Verdict {
  /** Every obligation is proved, tested or refuted, and no assumption was found impossible. */
  readonly ok: boolean;
  readonly assumptions: readonly string[];
  readonly obligations: readonly {
    readonly name: string;
    readonly status: Status;
    readonly by: "auto" | "hand";
    /** Why it failed. */
    readonly diagnosis?: Diagnosis;
  }[];
  /** With `infer`: the lines that were added, and the relations that the verdict assumes are given no facts. */
  readonly inferred?: { readonly lines: readonly string[]; readonly closed: readonly string[] };
  /** Errors and warnings, as the command line prints them. */
  readonly messages: readonly string[];
  /** The same, as data. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs Coq, as `vcgen check` does. It rejects for bad input, and where Coq is missing. */
export async function check(source: ProgramSource, options: CheckOptions = {}): Promise<Verdict> {
  const program = valueOrThrow(loadSource(source));
  const { verify } = await import("../verify/verify.ts");
  const { ok, assumptions, inferred, obligations, diagnostics } = await verify(program, options);
  const all = [...obligations.flatMap(({ diagnostic }) => diagnostic ?? []), ...diagnostics];
  return {
    ok,
    assumptions,
    ...(inferred && { inferred }),
    obligations: obligations.map(({ name, status, by, diagnosis }) => ({
      name,
      status,
      by,
      ...(diagnosis && { diagnosis }),
    })),
    messages: all.map(renderDiagnostic),
    diagnostics: all,
  };
}
