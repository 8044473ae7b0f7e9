// From a program's claims to the invariants that they need. What it finds is plain text, which Coq checks like any other.
import { type SearchOptions, searchClaim } from "../attack/quick.ts";
import { type Program, relationsWithInvariants } from "../core/program.ts";
import { programFromSource } from "../frontend/load.ts";
import { type CheckOptions, checkProgram } from "../prove/coq/check/check.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { refuse } from "../source/diagnostic.ts";
import type { Reader } from "../source/read.ts";
import { type Planned, type PlanOptions, planStages } from "./plan.ts";
import { showClause } from "./print.ts";
import { canTakeInvariants, type Rewritten, type Source, sourceOf, withStages } from "./write.ts";

export interface InferOptions extends CheckOptions, Pick<SearchOptions, "functions"> {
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
  /** What `text` says. Its diagnostics give positions in the user's text. */
  readonly program: Program;
  /** Of `program`. Inference has succeeded if it is `ok`. */
  readonly verdict: ProgramVerdict;
  /** The relations that had no invariant and now have one. The verdict assumes that nobody gives them facts. */
  readonly closed: readonly string[];
  readonly missing: readonly Missing[];
}

const attackSteps = 20_000;
const mostShown = 8;

/** Throws `InputError` for a RapidNet program, and `CoqError` if Coq cannot finish. */
export async function inferInvariants(program: Program, options: InferOptions = {}): Promise<Inference> {
  const { read, onStatus, check = (each) => checkProgram(each, options) } = options;
  if (!canTakeInvariants(program))
    refuse("usage", `cannot add invariants to ${program.file.path}`, undefined, "inference reads SANDLog files only");
  const source = sourceOf(program, read);
  const before = relationsWithInvariants(program);
  let attacked: boolean | undefined;
  const isFalse = (): boolean => {
    attacked ??= searchClaim(program, { steps: attackSteps, functions: options.functions }).finding !== undefined;
    return attacked;
  };
  const planned = (settings: PlanOptions): Planned[] => {
    options.signal?.throwIfAborted();
    return planStages(source, { ...settings, isFalse, onProgress: onStatus });
  };
  const judged = async ({ text, lines, insertions }: Rewritten): Promise<Inference> => {
    const original = { text: program.file.text, insertions };
    const parsed = programFromSource({ ...program.file, text, original }, { read });
    // A guess may pass one of the language's limits, or leave a type open.
    const found = parsed.ok ? { text, lines, program: parsed.value } : { text: program.file.text, lines: [], program };
    const closed = [...relationsWithInvariants(found.program)].filter((name) => !before.has(name));
    return { ...found, verdict: await check(found.program), closed, missing: [] };
  };

  const plan = planned({});
  const missing = plan.flatMap((group) => missingIn(source, group));
  const first = await judged(withStages(source, plan));
  const failures = first.verdict.obligations.filter(
    ({ status, by }) => by === "auto" && (status === "open" || status === "timeout"),
  );
  if (failures.length === 0) return first;
  if (attacked || failures.some(({ diagnosis }) => diagnosis?.kind === "false")) return { ...first, missing };
  // More facts would only slow a tactic that has already run out of time.
  if (missing.length > 0 && failures.some(({ status }) => status === "timeout")) return { ...first, missing };
  // The reasoner and the tactic differ. Where the tactic may see further, give it more facts; where it saw less, ask less.
  const other =
    missing.length > 0 ? plan.map((group) => ({ ...group, staging: group.hopeful })) : planned({ isCautious: true });
  const rewritten = withStages(source, other);
  const second = rewritten.text === first.text ? first : await judged(rewritten);
  return second.verdict.ok ? second : { ...first, missing };
}

function missingIn(source: Source, { staging, resisting, refused, established }: Planned): Missing[] {
  const show = (clause: Planned["established"][number]): string => showClause(source, clause).replace(/\n\s*/g, " ");
  const firstOfEach = (failures: Planned["refused"]): Missing["resisted"] =>
    failures
      .filter(({ clause }, index) => failures.findIndex((other) => other.clause.relation === clause.relation) === index)
      .slice(0, mostShown)
      .map(({ clause, rule }) => ({ rule, invariant: show(clause) }));
  const known = established
    .filter((clause) => clause === established.find(({ relation }) => relation === clause.relation))
    .slice(0, mostShown)
    .map(show);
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
