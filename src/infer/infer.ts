// From a program's claims to the invariants that they need. What it finds is plain text, which Coq checks like any other.
import { type Program, relationsWithInvariants } from "../core/program.ts";
import { programFromSource } from "../frontend/load.ts";
import { type CheckOptions, checkProgram } from "../prove/coq/check/check.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { refuse } from "../source/diagnostic.ts";
import type { Reader } from "../source/read.ts";
import { type Planned, type PlanOptions, planStages } from "./plan.ts";
import { showClause } from "./print.ts";
import { type Source, sourceOf, withStages } from "./write.ts";

export interface InferOptions extends CheckOptions {
  /** Judges a program with the invariants that were found. By default, `checkProgram` with these options. */
  readonly check?: (program: Program) => Promise<ProgramVerdict>;
  /** For the program's imports. */
  readonly read?: Reader | undefined;
  readonly onStatus?: (line: string) => void;
}

/** A goal for which no invariants were found. */
export interface Missing {
  /** The name of a claim, or the text of an invariant of the user's. */
  readonly goal: string;
  /** Invariants from which it would follow, as far back as they could be traced, each with a rule that resisted. */
  readonly resisted: readonly { readonly rule: string; readonly invariant: string }[];
  /** Some of the invariants that the rules do keep. They were not enough, and Coq has not seen them. */
  readonly established: readonly string[];
}

export interface Inference {
  /** The user's text, with `lines` put into it. */
  readonly text: string;
  readonly lines: readonly string[];
  /** What `text` says. */
  readonly program: Program;
  /** Of `program`. Inference has succeeded if it is `ok`. */
  readonly verdict: ProgramVerdict;
  /** The relations that had no invariant and now have one. The verdict assumes that nobody gives them facts. */
  readonly closed: readonly string[];
  readonly missing: readonly Missing[];
}

/** If Coq's tactic cannot follow the first plan, the next asks less of it. */
const tries: readonly PlanOptions[] = [{}, { isCautious: true }];
const mostShown = 8;

/** Throws `InputError` for a RapidNet program, and `CoqError` if Coq cannot finish. */
export async function inferInvariants(program: Program, options: InferOptions = {}): Promise<Inference> {
  const { read, onStatus, check = (each) => checkProgram(each, options) } = options;
  if (!canTakeInvariants(program))
    refuse("usage", `cannot add invariants to ${program.file.path}`, undefined, "inference reads SANDLog files only");
  const source = sourceOf(program, read);
  const before = relationsWithInvariants(program);
  let first: Inference | undefined;
  for (const settings of tries) {
    options.signal?.throwIfAborted();
    const plan = planStages(source, { ...settings, onProgress: onStatus });
    const missing = plan.flatMap((group) => missingIn(source, group));
    const { text, lines } = withStages(source, plan);
    if (first && (missing.length > 0 || text === first.text)) continue;
    const parsed = programFromSource({ ...program.file, text }, { read });
    // A guess may pass one of the language's limits, or leave a type open.
    const found = parsed.ok ? { text, lines, program: parsed.value } : { text: program.file.text, lines: [], program };
    const verdict = await check(found.program);
    const closed = [...relationsWithInvariants(found.program)].filter((name) => !before.has(name));
    const inference = { ...found, verdict, closed, missing: verdict.ok ? [] : missing };
    const isStuck = verdict.obligations.some(
      ({ status, by }) => by === "auto" && (status === "open" || status === "timeout"),
    );
    if (verdict.ok || (!first && (missing.length > 0 || (parsed.ok && !isStuck)))) return inference;
    first ??= inference;
  }
  return first as Inference;
}

export function canTakeInvariants({ file }: Program): boolean {
  return !/\.olg$/i.test(file.path);
}

function missingIn(source: Source, { staging, resisting, refused, established }: Planned): Missing[] {
  const show = (clause: Planned["established"][number]): string => showClause(source, clause).replace(/\n\s*/g, " ");
  const firstOfEach = (failures: Planned["refused"]): Missing["resisted"] =>
    failures
      .filter(({ clause }, index) => failures.findIndex((other) => other.clause.relation === clause.relation) === index)
      .slice(0, mostShown)
      .map(({ clause, rule }) => ({ rule, invariant: show(clause) }));
  const known = established.slice(0, mostShown).map(show);
  if (resisting.length > 0)
    return resisting.map((each) => ({ goal: show(each.clause), resisted: firstOfEach([each]), established: known }));
  if (staging.open.length === 0) return [];
  return [
    { goal: staging.open.map(({ name }) => name).join(", "), resisted: firstOfEach(refused), established: known },
  ];
}

export function showMissing({ goal, resisted, established }: Missing): string {
  return [
    `No invariants were found for ${goal}`,
    ...resisted.map(({ rule, invariant }) => `  rule ${rule} was not shown to keep: ${invariant}`),
    ...(established.length > 0 ? ["  The rules do keep these, which are not enough:"] : []),
    ...established.map((invariant) => `    ${invariant}`),
  ].join("\n");
}
