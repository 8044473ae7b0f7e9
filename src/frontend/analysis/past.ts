import { type Formula, isTraceAtom, relationIn, subformulas } from "../../core/formula.ts";
import { type Predicate, type Program, stagesOf } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { atMost, below, combine, constant, constantOf, forces, type Linear } from "./linear.ts";
import type { Reporter } from "./reporter.ts";

/**
 * An invariant must be about the past: whether it holds at `T` may not depend on what happens after `T`.
 *
 * Comparisons do not depend on the trace. So where a comparison that is needed to make a formula true fails, the formula
 * is false in every trace, and likewise for false. Its atoms matter only where all of these comparisons hold, and there
 * each atom's time must be at most `T`. This covers `exists T0, T0 < T /\ ...` and `forall T0, T0 <= T -> ...` alike.
 */

/** A formula with its definitions written out, and only what bears on time. */
interface Outline {
  readonly ifTrue: readonly Linear[];
  readonly ifFalse: readonly Linear[];
  readonly parts: readonly Outline[];
  readonly demand?: Demand;
}

/** All the times of one of the choices must be in the past. `trail` leads from the invariant to the atom. */
interface Demand {
  readonly choices: readonly (readonly Linear[])[];
  readonly trail: readonly Span[];
}

/** An inductive predicate is about the past when its arguments at one of these sets of positions are. */
interface Summary {
  readonly choices: readonly (readonly number[])[];
  readonly trail: readonly Span[];
}

type Quantities = Map<string, Linear>;
type Inductive = Extract<Predicate, { kind: "inductive" }>;

const timeless: Outline = { ifTrue: [], ifFalse: [], parts: [] };

function isNumber({ type }: Term): boolean {
  return type.kind === "int" || type.kind === "time";
}

function isTotal(term: Term): boolean {
  if (term.kind === "cons") return isTotal(term.head) && isTotal(term.tail);
  if (term.kind === "tuple") return term.items.every(isTotal);
  if (term.kind === "builtin") return ["+", "-", "*"].includes(term.name) && term.args.every(isTotal);
  if (term.kind === "construct") return term.args.every(isTotal);
  return term.kind === "variable" || term.kind === "literal" || term.kind === "nil";
}

class Outliner {
  private readonly predicates: Program["predicates"];
  private readonly relations: Program["relations"];
  private readonly summaries = new Map<string, Summary>();
  private unknowns = 0;

  constructor({ predicates, relations }: Program) {
    this.relations = relations;
    this.predicates = predicates;
    for (const predicate of predicates.values()) if (predicate.kind === "inductive") this.summarise(predicate);
  }

  fresh(): Linear {
    return new Map([[++this.unknowns, 1n]]);
  }

  /** Names are distinct within a clause, so a variable that is met for the first time is a new unknown. */
  sumOf(term: Term, known: Quantities): Linear {
    if (term.kind === "variable") {
      if (!known.has(term.name)) known.set(term.name, this.fresh());
      return known.get(term.name) as Linear;
    }
    if (term.kind === "literal" && isNumber(term)) return constant(BigInt(term.value));
    if (term.kind !== "builtin" || !["+", "-", "*"].includes(term.name)) return this.fresh();
    const [left, right] = term.args.map((arg) => this.sumOf(arg, known)) as [Linear, Linear];
    if (term.name !== "*") return combine(1n, left, term.name === "+" ? 1n : -1n, right);
    const [a, b] = [constantOf(left), constantOf(right)];
    if (a !== undefined) return combine(a, right, 0n, left);
    return b === undefined ? this.fresh() : combine(b, left, 0n, right);
  }

  outline(formula: Formula, known: Quantities, trail: readonly Span[]): Outline {
    if (formula.kind === "compare") return this.comparison(formula, known);
    if (formula.kind === "predicate") return this.call(formula, known, [...trail, formula.span]);
    if (isTraceAtom(formula) && !this.relations.get(relationIn(formula) ?? "")?.static) {
      return { ...timeless, demand: { choices: [[this.sumOf(formula.time, known)]], trail: [...trail, formula.span] } };
    }
    const parts = subformulas(formula).map((part) => this.outline(part, known, trail));
    const [a = timeless, b = timeless] = parts;
    switch (formula.kind) {
      case "not":
        return { ifTrue: a.ifFalse, ifFalse: a.ifTrue, parts };
      case "and":
      case "exists":
        return { ifTrue: [...a.ifTrue, ...b.ifTrue], ifFalse: [], parts };
      case "or":
      case "forall":
        return { ifTrue: [], ifFalse: [...a.ifFalse, ...b.ifFalse], parts };
      case "implies":
        return { ifTrue: [], ifFalse: [...a.ifTrue, ...b.ifFalse], parts };
      default:
        return { ...timeless, parts };
    }
  }

  private comparison({ operator, left, right }: Formula & { kind: "compare" }, known: Quantities): Outline {
    if (!isNumber(left)) return timeless;
    const [a, b] = [this.sumOf(left, known), this.sumOf(right, known)];
    const equal = [atMost(a, b), atMost(b, a)];
    const [ifTrue, ifFalse] = {
      "==": [equal, []],
      "!=": [[], equal],
      "<": [[below(a, b)], [atMost(b, a)]],
      "<=": [[atMost(a, b)], [below(b, a)]],
      ">": [[below(b, a)], [atMost(a, b)]],
      ">=": [[atMost(b, a)], [below(a, b)]],
    }[operator] as [Linear[], Linear[]];
    return { ifTrue, ifFalse: isTotal(left) && isTotal(right) ? ifFalse : [], parts: [] };
  }

  private call({ name, args }: Formula & { kind: "predicate" }, known: Quantities, trail: readonly Span[]): Outline {
    const predicate = this.predicates.get(name) as Predicate;
    const sums = args.map((arg) => this.sumOf(arg, known));
    if (predicate.kind === "inductive") {
      const summary = this.summaries.get(name) as Summary;
      const choices = summary.choices.map((positions) => positions.map((position) => sums[position] as Linear));
      return { ...timeless, demand: { choices, trail: [...trail, ...summary.trail] } };
    }
    const inner: Quantities = new Map(predicate.parameters.map(({ name }, index) => [name, sums[index] as Linear]));
    const body = this.outline(predicate.body, inner, trail);
    // A call is also false when an argument has no value.
    return { ifTrue: body.ifTrue, ifFalse: args.every(isTotal) ? body.ifFalse : [], parts: [body] };
  }

  /** By induction on a derivation: if the chosen arguments of a conclusion are past, so is all that its premises use. */
  private summarise({ name, parameters, cases }: Inductive): void {
    const positions = (test: (parameter: Term) => boolean): number[] =>
      parameters.flatMap((each, index) => (test(each) ? [index] : []));
    const numbers = positions(isNumber);
    const candidates = [
      [],
      ...numbers.map((position) => [position]),
      positions(({ type }) => type.kind === "time"),
      numbers,
    ];
    const choices: number[][] = [];
    let trail: readonly Span[] = [];
    for (const candidate of candidates) {
      if (choices.some((choice) => choice.every((position) => candidate.includes(position)))) continue;
      this.summaries.set(name, { choices: [candidate], trail: [] });
      const [offence] = cases.flatMap(({ premises, conclusion }) => {
        const known: Quantities = new Map();
        const now = this.fresh();
        const given = candidate.map((position) => atMost(this.sumOf(conclusion[position] as Term, known), now));
        const parts = premises.map((premise) => this.outline(premise, known, []));
        return offences({ ifTrue: parts.flatMap(({ ifTrue }) => ifTrue), ifFalse: [], parts }, given, now);
      });
      if (offence) trail = offence.trail;
      else choices.push(candidate);
    }
    this.summaries.set(name, { choices, trail: choices.length > 0 ? [] : trail });
  }
}

function offences(outline: Outline, around: readonly Linear[], now: Linear): Demand[] {
  const { demand, ifTrue, ifFalse, parts } = outline;
  if (demand) return demand.choices.some((times) => times.every((time) => forces(around, time, now))) ? [] : [demand];
  if (parts.length === 0) return [];
  const facts = ifTrue.length + ifFalse.length === 0 ? around : [...new Set([...around, ...ifTrue, ...ifFalse])];
  return parts.flatMap((part) => offences(part, facts, now));
}

export function checkAboutThePast(program: Program, reporter: Reporter): void {
  const outliner = new Outliner(program);
  for (const { relation, body, time } of stagesOf(program).flatMap(({ invariants }) => invariants)) {
    const known: Quantities = new Map();
    const [offence] = offences(outliner.outline(body, known, []), [], outliner.sumOf(time, known));
    if (offence === undefined) continue;
    const [first, ...further] = offence.trail as [Span, ...Span[]];
    const now = time.name;
    const message = `the invariant of '${relation}' may be about the future: nothing keeps this at or before its time, ${now}`;
    const hint = `bind the time by ${relation}(...)@${now}, and bound others by it: \`exists T0, T0 <= ${now} /\\ ...\` or \`forall T0, T0 <= ${now} -> ...\`; a claim about all time is a theorem`;
    reporter.error("about-the-future", message, first, {
      hint,
      notes: further.slice(-1).map((span) => note("it rests on this", span)),
    });
  }
}
