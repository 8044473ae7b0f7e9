// A program under attack: which claims are aimed at, what the search may vary, and what counts as a finding.
import { formulasReached, relationsMentioned } from "../core/claims.ts";
import type { Formula } from "../core/formula.ts";
import { type Program, type Statement, stagesOf } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import { type CompiledProgram, compileProgram } from "../run/engine/compile/program.ts";
import { defaultValueLimits, type ValueLimits } from "../run/engine/runtime/limits.ts";
import { type Claims, compileClaims } from "../run/monitor/monitor.ts";
import type { ClaimName, MonitorReport } from "../run/monitor/report.ts";
import type { Scenario } from "../run/scenario/scenario.ts";
import { simulate } from "../run/simulate.ts";
import { refuse } from "../source/diagnostic.ts";
import { suggestion } from "../source/suggest.ts";
import { type KeyPlan, keyRelations, planKeys } from "./keys.ts";
import { literalsOf } from "./moves/vocabulary.ts";

export type HostFunctions = Readonly<Record<string, unknown>>;

export const defaultSteps = 500_000;

/** A limit on time alone puts none on steps. */
export function stepsFor({ steps, seconds }: { steps?: number | undefined; seconds?: number | undefined }): number {
  return steps ?? (seconds === undefined ? defaultSteps : Number.POSITIVE_INFINITY);
}

export function refuseClaimless({ claims, program }: Target): void {
  const hint = "state an invariant or a theorem; `vcgen types` prints empty invariants to start from";
  if (claims.all.length === 0)
    refuse("no-claims", `${program.file.path} makes no claim, so there is nothing to break`, undefined, hint);
}

export interface Aim {
  /** The claims to break; by default, all. A bare name picks every claim that has it. */
  readonly claims?: readonly (string | ClaimName)[] | undefined;
  /** With `false`, every node is honest, and only inputs and timing vary. */
  readonly attackers?: boolean | undefined;
  /** The budget of the whole search. */
  readonly steps?: number | undefined;
}

/** All that the search works out about a program once. */
export interface Target {
  readonly program: Program;
  readonly compiled: CompiledProgram;
  /** What each run is monitored for: the assumptions, and the claims that are aimed at. */
  readonly claims: Claims;
  /** Those of them whose violation is a finding. */
  readonly wanted: readonly ClaimName[];
  /** What is true of a run that breaks one of them. */
  readonly goals: readonly Formula[];
  /** The assumptions that the user wrote. The engine itself keeps to `pki` and `from`. */
  readonly assumptions: readonly Statement[];
  /** The user's scenario. Without one, the search makes up networks. */
  readonly given: Scenario | undefined;
  readonly hasAttackers: boolean;
  /** Whether the scenario's own inputs may be withdrawn and given again. */
  readonly churnsGiven: boolean;
  readonly keys: KeyPlan;
  readonly literals: readonly Term[];
  readonly messages: readonly string[];
  /** The inputs that the search may make up. */
  readonly inventable: ReadonlySet<string>;
  /** The periods and lifetimes of the program, in milliseconds, and 0. */
  readonly waits: readonly number[];
  /** The functions that the program leaves to its host. */
  readonly functions: HostFunctions;
  readonly valueLimits: ValueLimits;
  readonly steps: number;
  /** What the given scenario takes with no attack, and the most that one run may take. */
  readonly usualSteps: number;
  readonly mostSteps: number;
}

/** A value that doubles at each step must stop a run long before it slows the search. */
const madeUpLimits: ValueLimits = { listLength: 256, depth: 32, integerBits: 1024 };
const givenLimits: ValueLimits = { ...defaultValueLimits, listLength: 1 << 16, integerBits: 1 << 14 };

export function targetOf(program: Program, scenario?: Scenario, functions: HostFunctions = {}, aim: Aim = {}): Target {
  const { attackers: hasAttackers = true, steps = defaultSteps } = aim;
  const given = scenario && !hasAttackers ? withoutAttackers(scenario) : scenario;
  const compiled = compileProgram(program);
  const relations = [...program.relations.values()];
  const keyed = keyRelations(program);
  const inventable = new Set(
    given ? [] : relations.filter((each) => each.kind === "input" && !keyed.includes(each)).map(({ name }) => name),
  );
  const claims = compileClaims(program);
  const names = claims.all.map(({ name }) => name);
  // A made-up network that breaks an assumption about its own inputs is merely a bad guess.
  const preconditions = program.assumptions.filter(({ formula }) =>
    [...relationsMentioned(program, [formula])].some((relation) => inventable.has(relation)),
  );
  const wanted = aim.claims
    ? aim.claims.flatMap((choice) => claimsChosen(program, names, choice))
    : names.filter(({ kind, name }) => kind !== "assume" || !preconditions.some((each) => each.name === name));
  const goals = wanted.flatMap((claim) => goalsOf(program, claim));
  const readsTables = [...formulasReached(program, goals)].some(({ kind }) => kind === "holds" || kind === "present");
  const valueLimits = given ? givenLimits : madeUpLimits;
  const maxSteps = Number.isFinite(steps) ? Math.ceil(steps / 2) : undefined;
  const plain = given && simulate(compiled, given, { functions, valueLimits, maxSteps }).network;
  plain?.run();
  const usualSteps = plain?.stats.steps ?? 0;
  return {
    program,
    compiled,
    claims: { ...claims, all: claims.all.filter(({ name }) => name.kind === "assume" || wanted.includes(name)) },
    wanted,
    goals,
    assumptions: program.assumptions.filter(({ name }) => !program.pki?.assumptions.includes(name)),
    given,
    hasAttackers,
    churnsGiven: readsTables || !hasAttackers,
    keys: planKeys(program),
    literals: literalsOf(program),
    messages: relations.filter(({ kind }) => kind === "message").map(({ name }) => name),
    inventable,
    waits: waitsOf(program),
    functions,
    valueLimits,
    steps,
    usualSteps,
    mostSteps: Math.min(steps, 3000 + 3 * usualSteps),
  };
}

/** Whether one whole run of the scenario is a good part of a batch's work. */
export function isLarge({ usualSteps }: Target): boolean {
  return usualSteps > 3000;
}

function withoutAttackers(scenario: Scenario): Scenario {
  return { ...scenario, attackers: [], actions: scenario.actions.filter(({ kind }) => kind !== "send") };
}

function waitsOf({ relations, rules }: Program): number[] {
  const lifetimes = [...relations.values()].map(({ storage }) => (storage.kind === "soft" ? storage.lifetimeMs : 0));
  const periods = rules.flatMap(({ body }) =>
    body.map((each) => (each.kind === "timer" ? Math.max(each.delayMs, each.periodMs) + each.jitterMs : 0)),
  );
  return [...new Set([0, ...lifetimes, ...periods].map(Math.ceil))];
}

export function isSameClaim(a: ClaimName, b: ClaimName): boolean {
  return a.kind === b.kind && a.name === b.name && a.stage === b.stage && a.atRest === b.atRest;
}

function claimsChosen({ file }: Program, all: readonly ClaimName[], choice: string | ClaimName): ClaimName[] {
  const chosen = all.filter((claim) =>
    typeof choice === "string" ? claim.name === choice : isSameClaim(claim, choice),
  );
  if (chosen.length > 0) return chosen;
  const name = typeof choice === "string" ? choice : choice.name;
  const known = all.map((claim) => claim.name);
  const hint = suggestion(name, known) ?? "name a theorem, lemma or test, or the relation of an invariant";
  return refuse("unknown-claim", `${file.path} has no claim '${name}'`, undefined, hint);
}

function goalsOf(program: Program, claim: ClaimName): Formula[] {
  const denial = (body: Formula): Formula => ({ kind: "not", body, span: body.span });
  if (claim.kind !== "invariant") {
    const statements = [...program.claims, ...program.expectations].filter((each) => each.kind !== "stage");
    return statements.filter(({ name }) => name === claim.name).map(({ formula }) => denial(formula));
  }
  return stagesOf(program)
    .filter(({ name }) => name === claim.stage)
    .flatMap(({ invariants, restInvariants }) => [
      ...(claim.atRest ? [] : invariants).map((each) => ({ ...each, row: { kind: "derived", ...each } as const })),
      ...(claim.atRest ? restInvariants : []).map((each) => ({ ...each, row: { kind: "present", ...each } as const })),
    ])
    .filter(({ relation }) => relation === claim.name)
    .map(({ row, columns, body, span }) => ({
      kind: "and",
      left: { ...row, args: columns },
      right: denial(body),
      span,
    }));
}

/**
 * How much a broken claim tells its author. An invariant may be at fault itself; a theorem or a test is what was
 * promised; a refuted claim was known to be false.
 */
export function gravityOf({ kind }: ClaimName): number {
  return { assume: 1, refuted: 2, invariant: 3, lemma: 3, theorem: 4, test: 4 }[kind];
}

/** The assumptions that a run breaks, or neither keeps nor breaks, as with a promise that is still open at its end. */
export function assumptionsIn({ claims }: MonitorReport, status: "violated" | "unchecked"): string[] {
  return claims.filter((claim) => claim.kind === "assume" && claim.status === status).map(({ name }) => name);
}

export function keepsAssumptions({ claims }: MonitorReport): boolean {
  return claims.every(({ kind, status }) => kind !== "assume" || status === "held");
}

/** The gravest thing that a run breaks. A claim promises something only of a run that keeps every assumption. */
export function brokenClaim(report: MonitorReport, { wanted }: Target): ClaimName | undefined {
  const violated = report.claims.filter(({ status }) => status === "violated");
  const broken = violated.map((claim) => wanted.find((each) => isSameClaim(each, claim)));
  if (keepsAssumptions(report)) return broken.filter((claim) => claim !== undefined).sort(graverFirst)[0];
  const assumptions = broken.filter((_, at) => violated[at]?.kind === "assume");
  return assumptions.includes(undefined) ? undefined : assumptions[0];
}

function graverFirst(a: ClaimName, b: ClaimName): number {
  return gravityOf(b) - gravityOf(a);
}
