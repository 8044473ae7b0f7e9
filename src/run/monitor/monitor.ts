// Checks a program's claims on a trace. Events are only logged as they come. Atoms are cumulative, so the log says
// what held at every time, and each claim is evaluated on it for all times at once.

import { valueToJson } from "../../core/json.ts";
import type { MarkListener, TraceHeader, TraceListener, TraceObserver } from "../trace/event.ts";
import { type Claim, type Claims, compileClaims, firstRest, lastRest } from "./claims.ts";
import { derivationOf, firstStep } from "./derivation.ts";
import type { Solution } from "./evaluate/query.ts";
import { MAYBE } from "./evaluate/truth.ts";
import { type Oracles, World } from "./evaluate/world.ts";
import { namedIn } from "./explain.ts";
import { History } from "./history.ts";
import type { ClaimName, ClaimSummary, FalseFormula, MonitorReport, Violation } from "./report.ts";

export { type Claims, compileClaims, type Oracles };

/** A derivation can be hundreds of times the size of the rest of a violation. */
const derivationsPerClaim = 20;

export interface ReportOptions {
  /** How many violations of each claim to list. */
  readonly limit?: number;
  /** The other claims are left out. */
  readonly only?: (claim: ClaimName) => boolean;
  /** Takes the trace's nodes to be all that there are. */
  readonly hasNoOtherNodes?: boolean;
  /** The steps after which a search among integers, or the unfolding of a predicate, gives up. */
  readonly effort?: number;
}

export class Monitor implements TraceObserver {
  readonly record: TraceListener;
  readonly mark: MarkListener = (mark) => this.history.mark(mark);
  /** The steps that its searches and unfoldings have taken, in all its reports. */
  work = 0;
  private readonly claims: Claims;
  private readonly history: History;
  private readonly oracles: Oracles;

  constructor(claims: Claims, header: TraceHeader, oracles: Oracles) {
    const history = new History(claims, header);
    this.claims = claims;
    this.history = history;
    this.oracles = oracles;
    this.record = claims.all.length === 0 ? () => history.events++ : (event) => history.record(event);
  }

  /** The verdicts on the events so far. */
  report({
    limit = derivationsPerClaim,
    only = () => true,
    hasNoOtherNodes = false,
    effort,
  }: ReportOptions = {}): MonitorReport {
    const { rest } = this.history.instants;
    const rests = new Map([
      [firstRest.name, rest[0] ?? 1],
      [lastRest.name, this.history.wronglyGiven ? -1 : (rest.at(-1) ?? 0)],
    ]);
    this.history.settle();
    const world = new World(this.history, this.oracles);
    world.hasNoOtherNodes = hasNoOtherNodes;
    world.effort = effort ?? world.effort;
    const violations: Violation[] = [];
    // A row that breaks the invariants of several stages is listed once.
    const listed = new Set<string>();
    const claims = this.claims.all
      .filter(({ name }) => only(name))
      .map((claim): ClaimSummary => {
        const keys = new Set<string>();
        const found: Counterexample[] = [];
        world.exhaustions = 0;
        const { truth, instances, doubt } = claim.counterexamples(world, rests, (solution) => {
          const key = `${claim.name.kind} ${claim.name.name} ${claim.name.atRest} ${solution.key()}`;
          keys.add(key);
          if (keys.size > limit || listed.has(key)) return;
          listed.add(key);
          found.push({ bindings: solution.bindings(), times: solution.times(), events: solution.events() });
        });
        for (const [at, counterexample] of found.entries())
          violations.push(this.violation(world, claim, counterexample, at < derivationsPerClaim));
        const counts = { exercised: instances, violations: keys.size };
        if (keys.size > 0) return { ...claim.name, status: "violated", ...counts };
        const restless = claim.name.atRest && this.whyNotAtRest();
        if (restless) return { ...claim.name, status: "unchecked", ...counts, reason: restless };
        if (truth !== MAYBE) return { ...claim.name, status: "held", ...counts };
        return { ...claim.name, status: "unchecked", ...counts, reason: doubt ?? "the trace does not decide it" };
      });
    this.work += world.work;
    violations.sort((a, b) => a.time - b.time);
    const ok = claims.every(({ kind, status }) => status !== "violated" || kind === "refuted");
    return { ok, violations, claims, events: this.history.events };
  }

  private whyNotAtRest(): string | undefined {
    const { isMarked, hasLoss, wronglyGiven, instants, end } = this.history;
    if (!isMarked) return "the trace does not mark when the network is at rest";
    if (hasLoss) return "the run lost a message";
    if (wronglyGiven !== undefined) return `the run gave a fact to ${wronglyGiven}, which rules derive`;
    return instants.rest.at(-1) === end ? undefined : "the run did not come to rest";
  }

  private violation(
    world: World,
    { name, span, question }: Claim,
    { bindings, times, events }: Counterexample,
    withCauses: boolean,
  ): Violation {
    const steps = events.map(({ topic, columns }) => firstStep(this.history, topic, columns));
    const roots = [...new Map(steps.map((step) => [`${step.time} ${step.text}`, step])).values()];
    roots.sort((a, b) => b.time - a.time);
    const premises = steps.filter((_, at) => events[at]?.isPremise).sort((a, b) => b.time - a.time);
    const trail = this.claims.explainer.explain(world, question.conclusion, bindings);
    const named = namedIn(span, question.wanted, bindings);
    return {
      ...name,
      node: (premises[0] ?? roots[0])?.node ?? null,
      time: Math.max(0, roots[0]?.time ?? 0, ...times),
      bindings: Object.fromEntries(named.map(([{ name, type }, value]) => [name, valueToJson(type, value)])),
      subformula: trail.at(-1) as FalseFormula,
      through: trail.slice(0, -1),
      premises: roots.map(({ time }) => time),
      derivation: withCauses ? derivationOf(this.history, roots) : roots,
    };
  }
}

type Counterexample = { readonly [Part in "bindings" | "times" | "events"]: ReturnType<Solution[Part]> };
