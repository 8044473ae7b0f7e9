// Plays the trials of a study, one after another, on a graph that is loaded once.
import type { Program } from "../core/program.ts";
import { isMaintained } from "../core/rule.ts";
import { ValuePool } from "../core/value.ts";
import { type CompiledProgram, compileProgram } from "../run/engine/compile/program.ts";
import { isStatic } from "../run/engine/inputs.ts";
import type { Ground } from "../run/engine/network.ts";
import { describeLimit } from "../run/engine/outcome.ts";
import { Sweep } from "../run/engine/sweep/sweep.ts";
import { type Claims, compileClaims } from "../run/monitor/monitor.ts";
import { showClaim, showViolation } from "../run/monitor/summary.ts";
import type { Study } from "../run/scenario/load.ts";
import { emptyScenario, type GivenTable, type Scenario } from "../run/scenario/scenario.ts";
import { simulate } from "../run/simulate.ts";
import { Random } from "../source/random.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { Outline, Trial } from "./results.ts";
import { describeDraw } from "./tables.ts";

export interface TrialOptions {
  readonly functions?: Readonly<Record<string, unknown>> | undefined;
  readonly monitor?: boolean | undefined;
  readonly maxSteps?: number | undefined;
}

export type Played =
  /** `violation` explains the first claim that the trial broke. */
  | { readonly kind: "played"; readonly trial: Trial; readonly violation?: string | undefined }
  | { readonly kind: "limit"; readonly message: string };

/** Whether nothing in the scenario speaks of time, so that only its state at rest can matter. */
function isTimeless(program: Program, { attackers, actions, until, delay, linkDelays }: Scenario): boolean {
  const programs = [program, ...attackers.flatMap(({ runs }) => runs?.program ?? [])];
  return (
    until === undefined &&
    delay === undefined &&
    linkDelays.length === 0 &&
    actions.every(({ at }) => at === 0) &&
    programs.every(
      (each) =>
        each.rules.every((rule) => isMaintained(each, rule)) &&
        [...each.relations.values()].every(({ storage }) => storage.kind === "hard"),
    )
  );
}

export class Trials {
  private readonly compiled: CompiledProgram;
  private readonly study: Study;
  private readonly options: TrialOptions;
  private readonly claims: Claims | undefined;
  private readonly sweep: Sweep | undefined;
  private shared: { readonly pool: ValuePool; readonly ground: Ground } | undefined;

  constructor(program: Program, study: Study, options: TrialOptions = {}) {
    this.compiled = compileProgram(program);
    this.study = study;
    this.options = options;
    this.claims = options.monitor ? compileClaims(program) : undefined;
    // A sweep has no events to monitor, and counts no steps.
    const maySweep = !options.monitor && options.maxSteps === undefined && isTimeless(program, study.first);
    this.sweep = maySweep ? Sweep.of(program, study.first, options.functions) : undefined;
  }

  outline(): Outline {
    const { first, seed, points, percentages, measures } = this.study;
    const fingerprint = fingerprintOf(this.compiled.program, this.study, this.options.functions ?? {});
    return { fingerprint, seed, nodes: first.nodes.length, points, percentages, measures };
  }

  /** The result depends on the study and the number alone. Throws an `InputError`. */
  play(number: number): Played {
    const { study, claims, compiled, sweep } = this;
    const { functions, maxSteps } = this.options;
    const draw = { seed: study.seed, trial: number - 1 };
    const picks = Object.fromEntries(study.picksFor({ ...draw, parameters: {} }));
    // The first trial has the delays and random values of `vcgen run`.
    const seed = number === 1 ? study.seed : new Random(study.seed, number, "network").between(0, 2 ** 31);
    const shares: number[][] = [];
    const broken: string[][] = [];
    let violation: string | undefined;
    for (const parameters of study.points) {
      const scenario = study.scenarioFor({ ...draw, parameters });
      const honest = Math.max(1, scenario.nodes.length - scenario.attackers.length);
      if (sweep?.run(scenario)) {
        shares.push(study.measures.map((relation) => sweep.holders(relation) / honest));
        continue;
      }
      const bestFirst = isTimeless(compiled.program, scenario);
      // The monitor must see the static rows arrive, so a monitored run shares none.
      const shared = claims === undefined ? this.groundFor() : undefined;
      const { network, monitor } = simulate(compiled, scenario, {
        ...shared,
        seed,
        functions,
        maxSteps,
        claims,
        bestFirst,
        forgets: !bestFirst,
      });
      const outcome = network.run();
      const which = describeDraw(number, parameters, picks);
      shares.push(study.measures.map((relation) => network.holders(relation) / honest));
      shared?.ground.ids.collect(() => {});
      if (outcome.kind === "limit") return { kind: "limit", message: `in ${which}, ${describeLimit(outcome)}` };
      const violations = monitor?.report().violations.filter(({ kind }) => kind !== "refuted") ?? [];
      broken.push([...new Set(violations.map(showClaim))]);
      violation ??= violations[0] && `In ${which}:\n${showViolation(violations[0])}`;
    }
    return { kind: "played", trial: { number, picks, shares, ...(claims && { broken }) }, violation };
  }

  private groundFor(): { readonly pool: ValuePool; readonly ground: Ground } {
    if (this.shared !== undefined) return this.shared;
    const { nodes, links } = this.study.first;
    const [pool, tables] = [new ValuePool(), this.unvaryingTables()];
    // With no rule, nothing but the tables is built.
    const idle = { ...this.compiled, blueprint: { ...this.compiled.blueprint, rules: [] }, joins: () => [] };
    const { network } = simulate(idle, { ...emptyScenario, nodes, links, tables }, { pool });
    network.step();
    this.shared = { pool, ground: network.ground(tables) };
    return this.shared;
  }

  /** The static tables that are the same in every trial, and are all that their relations are given. */
  private unvaryingTables(): GivenTable[] {
    const { first, seed, points } = this.study;
    const others = points.map((parameters) => this.study.scenarioFor({ seed, trial: 1, parameters }));
    const givers = [...first.tables, ...others.flatMap(({ actions }) => actions)];
    return first.tables.filter(
      (table) =>
        isStatic(this.compiled.program, table) &&
        others.every(({ tables }) => tables.includes(table)) &&
        givers.every((giver) => giver === table || giver.relation !== table.relation),
    );
  }
}
