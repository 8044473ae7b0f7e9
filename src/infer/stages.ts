// Finds the stages that some goals need, among guesses: Houdini's method for each stage, and then the fewest that do.
import { type Formula, joined, operandsOf } from "../core/formula.ts";
import type { Rule, Statement } from "../core/program.ts";
import { rulesDeriving } from "../core/rule.ts";
import { type Goals, sizeOf } from "./candidates/pool.ts";
import type { Clause } from "./clause.ts";
import type { Context, Firing, Obligations } from "./obligations.ts";
import { keyOfClause, type Vocabulary } from "./print.ts";
import type { Reasons } from "./reason/symbols.ts";
import { closed, existential, implicationOf, isConstant, nowhere, simplified } from "./simplify.ts";

export interface Staging {
  /** In order. The goals' own invariants stand in the layer `own`, with any that they need beside them. */
  readonly layers: readonly (readonly Clause[])[];
  readonly own: number | undefined;
  /** The statements that these layers do not prove. */
  readonly open: readonly Statement[];
  /** Of the proofs of the other statements. */
  readonly reasons: Reasons;
}

const mostLayers = 4;

export class Stager {
  /** The rule at which each clause last failed. */
  readonly failures = new Map<Clause, Rule>();
  /** The obligations of the goals' own invariants that are left to Coq. */
  readonly excused: { readonly clause: Clause; readonly rule: string }[] = [];
  private isExcusing = false;
  private readonly obligations: Obligations;
  private readonly context: Context;
  private readonly goals: Goals;
  /** The proofs that have been found, which stand for as long as what they used is there. */
  private readonly proofs = new Map<Clause | Statement, Map<Rule | undefined, Reasons[]>>();
  private readonly supports = new Map<readonly Clause[], Map<Clause, Reasons>>();
  private readonly work: number;
  private lastWork: number;

  constructor(obligations: Obligations, context: Context, goals: Goals, work: number) {
    this.work = work;
    this.obligations = obligations;
    this.context = context;
    this.goals = goals;
    this.lastWork = obligations.work + work;
  }

  get isSpent(): boolean {
    return this.obligations.work > this.lastWork;
  }

  /** Runs `search` on steps of its own. */
  apart(work: number, search: () => Staging): Staging {
    const left = this.lastWork - this.obligations.work;
    this.lastWork = this.obligations.work + work;
    const result = search();
    this.lastWork = this.obligations.work + left;
    return result;
  }

  private reasonsOf(clauses: readonly Clause[], isEarlier: boolean): Reasons {
    return clauses.reduce((reasons, clause) => reasons | this.obligations.reasonFor(clause, isEarlier), 0n);
  }

  private proof(
    subject: Clause | Statement,
    rule: Rule | undefined,
    available: Reasons,
    prove: () => Reasons | undefined,
  ): Reasons | undefined {
    const byRule = this.proofs.get(subject) ?? new Map<Rule | undefined, Reasons[]>();
    const known = byRule.get(rule) ?? [];
    this.proofs.set(subject, byRule.set(rule, known));
    const standing = known.find((reasons) => (reasons & ~available) === 0n);
    const found = standing ?? (this.isSpent ? undefined : prove());
    if (found !== undefined && standing === undefined) known.push(found);
    return found;
  }

  /** The largest part of `guesses` that every rule keeps. */
  private inductive(guesses: readonly Clause[], earlier: readonly Clause[]): readonly Clause[] {
    const { obligations } = this;
    const context = { ...this.context, earlier };
    const known = this.reasonsOf(earlier, true);
    const rules = [...new Set(guesses.map(({ relation }) => relation))].flatMap((name) =>
      rulesDeriving(obligations.program, name),
    );
    let alive = guesses;
    for (;;) {
      const before = alive;
      const supports = new Map<Clause, Reasons>();
      for (const rule of rules) {
        const current = alive;
        const available = known | this.reasonsOf(current, false);
        const ofHistory = this.reasonsOf(
          current.filter(({ atRest }) => !atRest),
          true,
        );
        const firings = new Map<boolean, Firing>();
        alive = current.filter((clause) => {
          if (clause.relation !== rule.head.relation) return true;
          const reasons = this.proof(clause, rule, clause.atRest ? available | ofHistory : available, () => {
            const firing = firings.get(clause.atRest) ?? obligations.firing(rule, context, current, clause.atRest);
            firings.set(clause.atRest, firing);
            return obligations.bounded(firing.search, () => firing.search.prove(firing.goalOf(clause)));
          });
          if (reasons === undefined && this.isExcusing) {
            this.excused.push({ clause, rule: rule.name });
            this.proofs.get(clause)?.get(rule)?.push(0n);
            return true;
          }
          if (reasons === undefined) this.failures.set(clause, rule);
          else supports.set(clause, (supports.get(clause) ?? 0n) | reasons);
          return reasons !== undefined;
        });
      }
      if (alive.length < before.length) continue;
      this.supports.set(alive, supports);
      return alive;
    }
  }

  private judged(layers: Staging["layers"], own: number | undefined, wanted: readonly Statement[]): Staging {
    const { obligations, context, goals } = this;
    if (own === undefined && goals.invariants.length > 0) return { layers, own, open: wanted, reasons: 0n };
    const earlier = [...context.earlier, ...layers.flat()];
    const available = this.reasonsOf(earlier, true);
    let reasons = 0n;
    const open = wanted.filter((statement) => {
      const statements = [...context.statements, ...goals.statements.slice(0, goals.statements.indexOf(statement))];
      const found = this.proof(statement, undefined, available, () => {
        const { search, goal } = obligations.claim(statement, { earlier, statements });
        return obligations.bounded(search, () => search.prove(goal));
      });
      reasons |= found ?? 0n;
      return found === undefined;
    });
    return { layers, own, open, reasons };
  }

  isComplete({ own, open }: Staging): boolean {
    return open.length === 0 && (own !== undefined || this.goals.invariants.length === 0);
  }

  /** Adds layers of the guesses to `start`, until the goals are proved or nothing more is. */
  extended(guesses: readonly Clause[], wanted: readonly Statement[], start?: Staging): Staging {
    const { invariants } = this.goals;
    let staging = start ?? this.judged([], undefined, wanted);
    for (let round = 0; round < mostLayers && !this.isComplete(staging); round++) {
      const { layers, own } = staging;
      const established = new Set(layers.flat());
      const rest = [...(own === undefined ? invariants : []), ...guesses.filter((guess) => !established.has(guess))];
      const layer = this.inductive(rest, [...this.context.earlier, ...established]);
      const isOwn = own === undefined && invariants.length > 0 && invariants.every((each) => layer.includes(each));
      if (!isOwn && layer.every((clause) => established.has(clause))) break;
      staging = this.judged([...layers, layer], isOwn ? layers.length : own, wanted);
    }
    return staging;
  }

  /** Takes for granted what is left of the goals' own invariants, so that the rest of them get what they need. */
  excusing(staging: Staging, guesses: readonly Clause[], wanted: readonly Statement[]): Staging {
    const { invariants } = this.goals;
    this.lastWork = this.obligations.work + this.work / 2;
    this.isExcusing = true;
    const layer = this.inductive(invariants, [...this.context.earlier, ...staging.layers.flat()]);
    this.isExcusing = false;
    return this.extended(guesses, wanted, this.judged([...staging.layers, layer], staging.layers.length, wanted));
  }

  /** Without the clauses on which no proof of a goal rests. */
  private needed(staging: Staging): Staging {
    const { obligations, goals } = this;
    let { reasons } = staging;
    const layers = staging.layers.toReversed().map((layer, back) => {
      const isOwn = staging.layers.length - 1 - back === staging.own;
      const kept = new Set(isOwn ? goals.invariants : []);
      for (const clause of layer) if (reasons & obligations.reasonFor(clause, true)) kept.add(clause);
      for (const clause of kept) {
        const support = this.supports.get(layer)?.get(clause) ?? 0n;
        reasons |= support;
        for (const other of layer)
          if (
            support &
            (obligations.reasonFor(other, false) | (clause.atRest ? obligations.reasonFor(other, true) : 0n))
          )
            kept.add(other);
      }
      return layer.filter((clause) => kept.has(clause));
    });
    const all = layers.toReversed();
    const own =
      staging.own === undefined ? undefined : all.slice(0, staging.own).filter(({ length }) => length > 0).length;
    return { ...staging, layers: all.filter(({ length }) => length > 0), own };
  }

  /** A staging that proves as much, in which no clause and no part of one can be left out. */
  minimal(staging: Staging, vocabulary: Vocabulary): Staging {
    const { invariants, statements } = this.goals;
    const wanted = statements.filter((statement) => !staging.open.includes(statement));
    this.lastWork = this.obligations.work + this.work / 2;
    let best = this.needed(staging);
    const guessesOf = ({ layers }: Staging): Clause[] =>
      [...new Set(layers.flat())].filter((clause) => !invariants.includes(clause));
    const accepts = (guesses: readonly Clause[]): boolean => {
      const tried = this.extended(guesses, wanted);
      if (!this.isComplete(tried)) return false;
      best = { ...this.needed(tried), open: staging.open };
      return true;
    };
    accepts(guessesOf(best));
    const longestFirst = (): Clause[] => guessesOf(best).toSorted((a, b) => sizeOf(b) - sizeOf(a));
    for (const clause of longestFirst()) {
      if (guessesOf(best).includes(clause)) accepts(guessesOf(best).filter((other) => other !== clause));
    }
    for (let clause of longestFirst()) {
      const keyOf = (body: Formula): string => keyOfClause(vocabulary, { ...clause, body });
      for (let index = 0; guessesOf(best).includes(clause); ) {
        const body = shortenings(clause.body)[index];
        if (body === undefined) break;
        const cases = [...new Map(operandsOf("or", body).map((each) => [keyOf(each), each])).values()];
        const shorter = { ...clause, body: joined("or", cases, nowhere) };
        if (!isConstant(body, true) && accepts(guessesOf(best).map((other) => (other === clause ? shorter : other))))
          clause = shorter;
        else index++;
      }
    }
    return best;
  }
}

/** The formula without one of its conjuncts, cases or premises, in each way. */
function shortenings(formula: Formula): Formula[] {
  switch (formula.kind) {
    case "forall":
    case "implies": {
      const { variables, premises, conclusion } = implicationOf(formula);
      return [
        ...premises.map((_, index) => closed({ variables, premises: premises.toSpliced(index, 1), conclusion })),
        ...shortenings(conclusion).map((shorter) => closed({ variables, premises, conclusion: shorter })),
      ];
    }
    case "exists":
      return shortenings(formula.body).map((body) => existential(formula.variables, [body]));
    case "and":
    case "or": {
      const { kind } = formula;
      const parts = operandsOf(kind, formula);
      const without = parts.map((_, index) => parts.toSpliced(index, 1));
      const within = parts.flatMap((part, index) => shortenings(part).map((shorter) => parts.with(index, shorter)));
      // A case can often go only once another has been weakened to cover it.
      return (kind === "and" ? [...without, ...within] : [...within, ...without]).map((rest) =>
        simplified(joined(kind, rest, nowhere)),
      );
    }
    default:
      return [];
  }
}
