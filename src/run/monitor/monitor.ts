// Checks a program's claims on a trace. Events are only logged as they come. Atoms are cumulative, so the log says
// what held at every time, and each claim is evaluated on it for all times at once.

import type { Formula } from "../../core/formula.ts";
import { valueToJson } from "../../core/json.ts";
import type { Invariant, Program, Stage, Statement } from "../../core/program.ts";
import type { Span } from "../../source/position.ts";
import type { MarkListener, TraceHeader, TraceListener, TraceObserver } from "../trace/event.ts";
import { derivationOf, firstStep } from "./derivation.ts";
import { unfoldedSize } from "./evaluate/goal.ts";
import { compileQuery, counterexampleTo, type Query, type Question, type Solution } from "./evaluate/query.ts";
import { MAYBE } from "./evaluate/truth.ts";
import { Library, type Oracles, World } from "./evaluate/world.ts";
import { Explainer, namedIn } from "./explain.ts";
import { History, relevantRelations } from "./history.ts";
import type { ClaimName, ClaimSummary, FalseFormula, MonitorReport, Violation } from "./report.ts";

export type { Oracles };

interface Claim {
  readonly name: ClaimName;
  readonly span: Span;
  readonly question: Required<Question>;
  readonly counterexamples: Query;
}

/** A program's claims, compiled once for any number of monitors. */
export interface Claims {
  readonly program: Program;
  /** Rows of other relations bear on no claim. */
  readonly relations: ReadonlySet<string>;
  readonly all: readonly Claim[];
  readonly explainer: Explainer;
}

/** A derivation can be hundreds of times the size of the rest of a violation. */
const derivationsPerClaim = 20;
const sizeLimit = 100_000;
const tooLarge: Query = () => ({ truth: MAYBE, instances: 0, doubt: "it nests `<->` too deeply to unfold" });

export function compileClaims(program: Program): Claims {
  const library = new Library(program);
  const sizeOf = unfoldedSize(program);
  const claim = (name: ClaimName, span: Span, question: Required<Question>): Claim => ({
    name,
    span,
    question,
    counterexamples:
      sizeOf([...question.premises, question.conclusion]) > sizeLimit ? tooLarge : compileQuery(question, library),
  });
  const all = [...program.assumptions, ...program.claims].flatMap((each: Stage | Statement) => {
    if (each.kind !== "stage")
      return claim({ kind: each.kind, name: each.name }, each.span, counterexampleTo(each.formula));
    const stage = each.name === undefined ? {} : { stage: each.name };
    return each.invariants.map((invariant) =>
      claim({ kind: "invariant", name: invariant.relation, ...stage }, invariant.span, breachOf(invariant)),
    );
  });
  return { program, relations: relevantRelations(program), all, explainer: new Explainer(library) };
}

/** The negation of the HONEST rule's conclusion. */
function breachOf({ relation, columns, node, time, body, span }: Invariant): Required<Question> {
  const premises: Formula[] = [
    { kind: "derived", relation, args: columns, node, time, span },
    { kind: "honest", node, span },
  ];
  return { given: [], wanted: [...columns, node, time], premises, conclusion: body };
}

export class Monitor implements TraceObserver {
  readonly record: TraceListener;
  readonly mark: MarkListener = (mark) => this.history.mark(mark);
  private readonly claims: Claims;
  private readonly history: History;
  private readonly oracles: Oracles;

  constructor(claims: Claims, header: TraceHeader, oracles: Oracles) {
    const history = new History(claims.program, claims.relations, header);
    this.claims = claims;
    this.history = history;
    this.oracles = oracles;
    this.record = claims.all.length === 0 ? () => history.events++ : (event) => history.record(event);
  }

  /** The verdicts on the events so far. It lists up to `limit` violations of each claim. */
  report({ limit = derivationsPerClaim }: { readonly limit?: number } = {}): MonitorReport {
    const world = new World(this.history, this.oracles);
    const violations: Violation[] = [];
    // A row that breaks the invariants of several stages is listed once.
    const listed = new Set<string>();
    const claims = this.claims.all.map((claim): ClaimSummary => {
      const keys = new Set<string>();
      const found: Counterexample[] = [];
      world.exhaustions = 0;
      const { truth, instances, doubt } = claim.counterexamples(world, new Map(), (solution) => {
        const key = `${claim.name.kind} ${claim.name.name} ${solution.key()}`;
        keys.add(key);
        if (keys.size > limit || listed.has(key)) return;
        listed.add(key);
        found.push({ bindings: solution.bindings(), times: solution.times(), events: solution.events() });
      });
      for (const [at, counterexample] of found.entries())
        violations.push(this.violation(world, claim, counterexample, at < derivationsPerClaim));
      const counts = { exercised: instances, violations: keys.size };
      if (keys.size > 0) return { ...claim.name, status: "violated", ...counts };
      if (truth !== MAYBE) return { ...claim.name, status: "held", ...counts };
      return { ...claim.name, status: "unchecked", ...counts, reason: doubt ?? "the trace does not decide it" };
    });
    violations.sort((a, b) => a.time - b.time);
    return { ok: claims.every(({ status }) => status !== "violated"), violations, claims, events: this.history.events };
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
