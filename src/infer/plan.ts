// Goes through a program's claims in order, and finds for each group of them the stages that it needs.
import { relationsMentioned } from "../core/claims.ts";
import { type Program, relationOf, type Stage, type Statement } from "../core/program.ts";
import { type Batch, type Goals, Pool } from "./candidates/pool.ts";
import { type Clause, clausesOf } from "./clause.ts";
import { type Context, Obligations } from "./obligations.ts";
import type { Vocabulary } from "./print.ts";
import { usualBounds } from "./reason/search.ts";
import { Stager, type Staging } from "./stages.ts";

/** A stage of the user's and the theorems that follow it, or either alone, or a lemma. */
export interface Group extends Goals {
  readonly stage: Stage | undefined;
}

export interface Planned extends Group {
  readonly staging: Staging;
  /** Where a claim is left: all that the cheap guesses gave. Coq knows more of numbers and addresses, and may need no more. */
  readonly hopeful: Staging;
  /** Those of the user's invariants that were not shown, each with a rule that resisted. */
  readonly resisting: readonly { readonly clause: Clause; readonly rule: string }[];
  /** Where a goal is left: the guesses that the rules were shown to keep, likeliest first. */
  readonly established: readonly Clause[];
  /** Where a goal is left: the guesses that it gave, each with a rule that resisted. */
  readonly refused: readonly { readonly clause: Clause; readonly rule: string }[];
}

export interface PlanOptions {
  /** Reason only a few steps from each row, so that more is stated and less is left to the tactic. */
  readonly isCautious?: boolean;
  /** How many of the reasoner's steps the search for one group may take. */
  readonly work?: number;
  /** The number of the one group to look at. The others are taken as they are. */
  readonly only?: number;
  /** Asked before the costly guesses: whether one of the claims is known to be false. */
  readonly isFalse?: () => boolean;
  readonly onProgress?: ((line: string) => void) | undefined;
}

const usualWork = 3_000_000;
/** The share of the work that a cheap or narrow batch may take, so that none keeps the next from being tried. */
const shares = { cheap: 1 / 8, narrow: 1 / 3 };

/** No invariant can help any other claim. */
export function speaksOfDerivedRows(program: Program, { formula }: Statement): boolean {
  return [...relationsMentioned(program, [formula])].some((name) => relationOf(program, name).kind !== "input");
}

export function groupsOf(program: Program): Group[] {
  const groups: { stage: Stage | undefined; invariants: Clause[]; statements: Statement[] }[] = [];
  for (const claim of program.claims) {
    if (claim.kind === "stage") {
      const invariants = clausesOf(claim);
      if (invariants.length > 0) groups.push({ stage: claim, invariants, statements: [] });
      continue;
    }
    const last = groups.at(-1);
    const isOpen = last?.statements.every(({ kind }) => kind === "theorem") && fileOf(last) === claim.span.file;
    if (claim.kind === "theorem" && last && isOpen) last.statements.push(claim);
    else groups.push({ stage: undefined, invariants: [], statements: [claim] });
  }
  return groups;
}

function fileOf({ stage, statements }: Group): Program["file"] | undefined {
  return stage?.file ?? statements[0]?.span.file;
}

/** The groups of the program's own file. Those that it imports are taken as they are. */
export function planStages(vocabulary: Vocabulary, options: PlanOptions = {}): Planned[] {
  const { program } = vocabulary;
  const obligations = new Obligations(
    program,
    options.isCautious ? { ...usualBounds, depth: 3, looks: 2 } : usualBounds,
  );
  let context: Context = { earlier: [], statements: [] };
  return groupsOf(program).flatMap((group, index) => {
    const isWanted = fileOf(group) === program.file && index === (options.only ?? index);
    const planned = isWanted ? [planGroup(vocabulary, obligations, context, group, options)] : [];
    const found = planned.flatMap(({ staging }) => staging.layers.flat());
    context = {
      earlier: [...new Set([...context.earlier, ...found, ...group.invariants])],
      statements: [...context.statements, ...group.statements],
    };
    return planned;
  });
}

function planGroup(
  vocabulary: Vocabulary,
  obligations: Obligations,
  context: Context,
  group: Group,
  options: PlanOptions,
): Planned {
  const { program } = vocabulary;
  const { work = usualWork, onProgress } = options;
  const wanted = group.statements.filter((statement) => speaksOfDerivedRows(program, statement));
  const name = wanted[0]?.name ?? `the invariants of ${group.invariants[0]?.relation}`;
  const stager = new Stager(obligations, context, group, work);
  const batches: Batch[] = [];
  const guessesOf = (...kinds: Batch["kind"][]): Clause[] =>
    batches.flatMap(({ kind, guesses }) => (kinds.includes(kind) ? guesses : []));
  const untried = stager.extended([], wanted);
  let [staging, cheap] = [untried, untried];
  const pool = (): Pool => new Pool(vocabulary, (clause) => obligations.isTrivial(clause));
  for (const batch of stager.isComplete(untried) ? [] : pool().batches(group)) {
    const { kind } = batch;
    if (kind !== "cheap" && options.isFalse?.()) break;
    batches.push(batch);
    if (batch.guesses.length === 0) continue;
    const guesses = kind === "narrow" ? batch.guesses : guessesOf("cheap", "wide");
    onProgress?.(`trying ${guesses.length} guesses for ${name}`);
    // What was found so far may stand, unless the user's own stage has been closed without what a theorem needs of it.
    const start = kind !== "narrow" && staging.own === undefined ? staging : undefined;
    const search = (): Staging => stager.extended(guesses, wanted, start);
    const found = kind === "wide" ? search() : stager.apart(work * shares[kind], search);
    if (kind !== "narrow" || stager.isComplete(found)) staging = found;
    if (kind === "cheap") cheap = staging;
    if (stager.isComplete(staging) || stager.isSpent) break;
  }
  const isEstablished = (clause: Clause): boolean => staging.layers.some((layer) => layer.includes(clause));
  const isComplete = stager.isComplete(staging);
  const established = isComplete ? [] : guessesOf("cheap", "wide").filter(isEstablished);
  const refused = (isComplete ? [] : (batches[0]?.guesses ?? [])).flatMap((clause) => {
    const rule = stager.failures.get(clause)?.name;
    return rule === undefined || isEstablished(clause) ? [] : { clause, rule };
  });
  if (group.invariants.length > 0 && staging.own === undefined)
    staging = stager.excusing(staging, guessesOf("cheap"), wanted);
  const resisting = stager.excused;
  if (batches.length > 0) onProgress?.(`dropping what ${name} can do without`);
  const minimal = stager.minimal(staging, vocabulary);
  const hopeful = minimal.open.length > 0 && resisting.length === 0 ? cheap : minimal;
  return { ...group, staging: minimal, hopeful, resisting, established, refused };
}
