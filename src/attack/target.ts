import type { Implementation } from "../core/builtins/builtin.ts";
import { type Formula, subformulas } from "../core/formula.ts";
import type { Program } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import { ValuePool } from "../core/value.ts";
import { type CompiledProgram, compileProgram } from "../run/engine/compile/program.ts";
import { adaptFunctions } from "../run/engine/host-functions.ts";
import { Network } from "../run/engine/network.ts";
import { type Claims, compileClaims, Monitor } from "../run/monitor/monitor.ts";
import type { ClaimName, MonitorReport } from "../run/monitor/report.ts";
import type { Scenario } from "../run/scenario/scenario.ts";
import { type KeyPlan, keyRelations, planKeys } from "./keys.ts";
import { literalsOf } from "./moves/vocabulary.ts";

type HostFunctions = Readonly<Record<string, unknown>>;

/** A program under attack, with all that the search works out about it once. */
export interface Target {
  readonly program: Program;
  readonly compiled: CompiledProgram;
  readonly claims: Claims;
  /** The user's scenario. Without one, the search makes up networks. */
  readonly given: Scenario | undefined;
  readonly keys: KeyPlan;
  readonly literals: readonly Term[];
  readonly messages: readonly string[];
  /** The inputs that the search may make up. */
  readonly inventable: ReadonlySet<string>;
  /** The assumptions about those inputs. A made-up network that breaks one is merely a bad guess. */
  readonly preconditions: ReadonlySet<string>;
  /** The periods and lifetimes of the program, in milliseconds, and 0. */
  readonly waits: readonly number[];
  /** The functions that the program leaves to its host. */
  readonly functions: HostFunctions;
  /** What the given scenario takes with no attack, and the most that a candidate may take. */
  readonly usualSteps: number;
  readonly mostSteps: number;
}

export function targetOf(program: Program, given?: Scenario, functions: HostFunctions = {}): Target {
  const compiled = compileProgram(program);
  const relations = [...program.relations.values()];
  const keyed = keyRelations(program);
  const inventable = new Set(
    given ? [] : relations.filter((each) => each.kind === "input" && !keyed.includes(each)).map(({ name }) => name),
  );
  const waits = [
    ...relations.map(({ storage }) => (storage.kind === "soft" ? storage.lifetimeMs : 0)),
    ...program.rules.flatMap(({ body }) =>
      body.map((each) => (each.kind === "timer" ? Math.max(each.delayMs, each.periodMs) + each.jitterMs : 0)),
    ),
  ];
  const plain = given && new Network(compiled, given, hosted(program, functions));
  plain?.run();
  const usualSteps = plain?.stats.steps ?? 0;
  return {
    program,
    compiled,
    claims: compileClaims(program),
    given,
    keys: planKeys(program),
    literals: literalsOf(program),
    messages: relations.filter(({ kind }) => kind === "message").map(({ name }) => name),
    inventable,
    preconditions: new Set(
      program.assumptions.filter(({ formula }) => mentions(program, formula, inventable)).map(({ name }) => name),
    ),
    waits: [...new Set([0, ...waits.map(Math.ceil)])],
    functions,
    usualSteps,
    mostSteps: 3000 + 3 * usualSteps,
  };
}

function mentions({ predicates }: Program, formula: Formula, relations: ReadonlySet<string>): boolean {
  const reached = new Set([formula]);
  for (const part of reached) {
    if ("relation" in part && relations.has(part.relation)) return true;
    const called = part.kind === "predicate" ? predicates.get(part.name) : undefined;
    const inside =
      called?.kind === "inductive"
        ? called.cases.flatMap(({ premises }) => premises)
        : called
          ? [called.body]
          : subformulas(part);
    for (const each of inside) reached.add(each);
  }
  return false;
}

function hosted(
  program: Program,
  supplied: HostFunctions,
): { pool: ValuePool; functions: Map<string, Implementation> } {
  const pool = new ValuePool();
  return {
    pool,
    functions: adaptFunctions(
      [...program.functions.values()].filter(({ body }) => !body),
      supplied,
      pool,
    ),
  };
}

export function monitored(target: Target, scenario: Scenario): { network: Network; monitor: Monitor } {
  const host = hosted(target.program, target.functions);
  const network = new Network(target.compiled, scenario, { ...host, maxSteps: target.mostSteps });
  const { cryptography } = network;
  const monitor = new Monitor(target.claims, network.header, {
    ...host,
    seal: (kind, type, message, key) => cryptography.seal(kind, type, message, key),
    keyOf: (node, half) => cryptography.keyOf(node, half),
  });
  network.listen(monitor.record);
  return { network, monitor };
}

/** How much a broken claim tells its author. An invariant may be at fault itself; a theorem is what was promised. */
export function gravityOf({ kind }: ClaimName): number {
  return { assume: 1, invariant: 2, lemma: 2, theorem: 3 }[kind];
}

/** The assumptions that a run neither keeps nor breaks, such as a promise that is still open at its end. */
export function undecidedAssumptions({ claims }: MonitorReport): string[] {
  return claims.filter(({ kind, status }) => kind === "assume" && status === "unchecked").map(({ name }) => name);
}

/** What a run breaks. A claim promises something only of a run that keeps every assumption. */
export function brokenClaim(report: MonitorReport, { preconditions }: Target): ClaimName | undefined {
  const violated = report.claims.filter(({ status }) => status === "violated");
  const assumptions = violated.filter(({ kind }) => kind === "assume");
  if (assumptions.some(({ name }) => preconditions.has(name))) return undefined;
  if (assumptions.length === 0 && undecidedAssumptions(report).length > 0) return undefined;
  const worst = assumptions[0] ?? violated.find(({ kind }) => kind === "theorem") ?? violated[0];
  return worst && { kind: worst.kind, name: worst.name, ...(worst.stage !== undefined && { stage: worst.stage }) };
}
