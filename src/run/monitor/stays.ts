// The evaluator knows only cumulative atoms. So a row's time in a table becomes a fact of its own, a *stay*, which begins
// at the first pause, or the first rest, that finds the row there. A claim at rest is then one about a time like any other.
import { formulasOfPredicate } from "../../core/claims.ts";
import { type Formula, formulasIn, mapFormula, quantified } from "../../core/formula.ts";
import { type Predicate, type Program, type Relation, relationOf } from "../../core/program.ts";
import { type Term, variable } from "../../core/term.ts";
import type { Span } from "../../source/position.ts";

export type Instant = "pause" | "rest";

/** The stays of one relation. One that has ended has the time of its end as a last column. */
export interface Stays {
  readonly relation: Relation;
  readonly instant: Instant;
  readonly open: Relation;
  readonly ended: Relation;
}

/** No name in a program has a space. */
export const restTime = variable("rest time", { kind: "time" });

/** A static row is there whenever it is asked for. */
const anyTime: Term = { kind: "literal", value: 2 ** 52, type: { kind: "time" } };

export class StayRewriter {
  readonly stays = new Map<string, Stays>();
  /** It has the stays as relations, and its predicates are rewritten. */
  readonly program: Program;
  private readonly relations: Map<string, Relation>;
  /** The predicates that speak of a state at rest, and so take its time. */
  private readonly resting = new Set<string>();
  private ends = 0;

  constructor(source: Program) {
    const predicates = new Map<string, Predicate>();
    this.relations = new Map(source.relations);
    this.program = { ...source, relations: this.relations, predicates };
    for (const predicate of source.predicates.values()) {
      const rests = (part: Formula): boolean =>
        part.kind === "present"
          ? !relationOf(source, part.relation).static
          : part.kind === "predicate" && this.resting.has(part.name);
      if (formulasOfPredicate(predicate).flatMap(formulasIn).some(rests)) this.resting.add(predicate.name);
      predicates.set(predicate.name, this.predicate(predicate));
    }
  }

  /** A claim at rest comes out with `restTime` free. */
  formula(formula: Formula): Formula {
    const { span } = formula;
    if (formula.kind === "predicate" && this.resting.has(formula.name))
      return { ...formula, args: [...formula.args, restTime] };
    if (formula.kind !== "present" && formula.kind !== "holds" && formula.kind !== "derived") {
      return mapFormula(
        formula,
        (term) => term,
        (part) => this.formula(part),
      );
    }
    const { relation, args } = formula;
    const node = formula.kind === "derived" ? formula.node : (args[0] as Term);
    if (relationOf(this.program, relation).static)
      return { kind: "derived", relation, args, node, time: anyTime, span };
    if (formula.kind === "derived") return formula;
    return formula.kind === "holds"
      ? this.stay(relation, args, "pause", formula.time, span)
      : this.stay(relation, args, "rest", restTime, span);
  }

  private predicate(predicate: Predicate): Predicate {
    const extra = this.resting.has(predicate.name) ? [restTime] : [];
    const parameters = [...predicate.parameters, ...extra];
    if (predicate.kind === "define") return { ...predicate, parameters, body: this.formula(predicate.body) };
    const cases = predicate.cases.map((each) => ({
      ...each,
      variables: [...each.variables, ...extra],
      premises: each.premises.map((premise) => this.formula(premise)),
      conclusion: [...each.conclusion, ...extra],
    }));
    return { ...predicate, parameters, cases };
  }

  private stay(name: string, args: readonly Term[], instant: Instant, time: Term, span: Span): Formula {
    const { open, ended } = this.staysOf(relationOf(this.program, name), instant);
    const end = variable(`end ${++this.ends}`, { kind: "int" });
    const begun = { kind: "derived", node: args[0] as Term, time, span } as const;
    const left: Formula = { ...begun, relation: ended.name, args: [...args, end] };
    const right: Formula = { kind: "compare", operator: "<", left: time, right: end, span };
    return {
      kind: "or",
      left: { ...begun, relation: open.name, args },
      right: quantified("exists", [end], { kind: "and", left, right, span }),
      span,
    };
  }

  private staysOf(relation: Relation, instant: Instant): Stays {
    const name = `${relation.name} at a ${instant}`;
    const open: Relation = { ...relation, name };
    const ended: Relation = {
      ...relation,
      name: `${name}, until later`,
      columns: [...relation.columns, { type: { kind: "int" } }],
    };
    const stays = this.stays.get(name) ?? { relation, instant, open, ended };
    this.stays.set(name, stays);
    for (const each of [stays.open, stays.ended]) this.relations.set(each.name, each);
    return stays;
  }
}
