import { type Formula, subformulas } from "../core/formula.ts";
import type { Program } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import { type CompiledProgram, compileProgram } from "../engine/compile/program.ts";
import { Network } from "../engine/network.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { type Claims, compileClaims, Monitor } from "../monitor/monitor.ts";
import type { ClaimName, MonitorReport } from "../monitor/report.ts";
import { type KeyPlan, keyRelations, planKeys } from "./keys.ts";
import { literalsOf } from "./vocabulary.ts";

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
  /** The longest time that the program waits for anything, in milliseconds. */
  readonly patienceMs: number;
  /** What the given scenario takes with no attack, and the most that a candidate may take. */
  readonly usualSteps: number;
  readonly mostSteps: number;
}

export function targetOf(program: Program, given?: Scenario): Target {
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
  const plain = given && new Network(compiled, given);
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
    patienceMs: Math.ceil(waits.reduce((a, b) => Math.max(a, b), 0)),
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

export function monitored(
  { compiled, claims, mostSteps }: Target,
  scenario: Scenario,
): { network: Network; monitor: Monitor } {
  const network = new Network(compiled, scenario, { maxSteps: mostSteps });
  const { pool, cryptography } = network;
  const monitor = new Monitor(claims, network.header, {
    pool,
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

/** What a run breaks. Once an assumption is broken nothing was promised, so no other claim counts. */
export function brokenClaim({ claims }: MonitorReport, { preconditions }: Target): ClaimName | undefined {
  const violated = claims.filter(({ status }) => status === "violated");
  const assumptions = violated.filter(({ kind }) => kind === "assume");
  if (assumptions.some(({ name }) => preconditions.has(name))) return undefined;
  const worst = assumptions[0] ?? violated.find(({ kind }) => kind === "theorem") ?? violated[0];
  return worst && { kind: worst.kind, name: worst.name, ...(worst.stage !== undefined && { stage: worst.stage }) };
}
