// Sets the reasoner the obligations that `vcgen check` sets Coq.

import { claimedFormulas, formulasReached } from "../core/claims.ts";
import { builtinCallsIn } from "../core/effects.ts";
import { type Formula, freeVariablesOf, termsOf } from "../core/formula.ts";
import { type Program, type Rule, relationOf, type Statement } from "../core/program.ts";
import { termsOfRule } from "../core/rule.ts";
import { senderAssumptions } from "../core/senders.ts";
import { type Term, variablesOf } from "../core/term.ts";
import { type Type, typeKey } from "../core/type.ts";
import { factsOf, withSender } from "./candidates/steps.ts";
import type { Clause } from "./clause.ts";
import { byInduction } from "./induction.ts";
import { addressLaws } from "./reason/addresses.ts";
import { type Bounds, type Consequence, reservedBits, Search, usualBounds } from "./reason/search.ts";
import { all, type Fact, honest, implies, itemsOfTuple, type Prop, type Reasons, type Sym } from "./reason/symbols.ts";
import { propOf, symOf } from "./reason/translate.ts";
import { Exhausted } from "./reason/values.ts";
import { factsAtRest } from "./rest.ts";

/** What a proof may use, beside the program's assumptions. */
export interface Context {
  /** The invariants of finished stages, which hold of every honest node's rows. */
  readonly earlier: readonly Clause[];
  readonly statements: readonly Statement[];
}

/** A rule's body, assumed, and what its head is then. */
export interface Firing {
  readonly search: Search;
  readonly head: readonly Sym[];
  readonly node: Sym;
  readonly time: Sym;
  /** That the head meets the clause. */
  goalOf(clause: Clause): Prop;
}

const stepsForOneProof = 40_000;
const stepsForAGlance = 200;

/** A row that brings the invariants of the stage that is being proved has an atom of this name too. */
const inductive = (relation: string): string => `!${relation}`;

function withInduction(prop: Prop): Prop {
  switch (prop.kind) {
    case "atom": {
      const [kind, relation = ""] = prop.name.split(" ");
      return kind === "derived" || kind === "present"
        ? all([prop, { ...prop, name: `${kind} ${inductive(relation)}` }])
        : prop;
    }
    case "and":
    case "or":
      return { ...prop, parts: prop.parts.map(withInduction) };
    case "implies":
      return { ...prop, conclusion: withInduction(prop.conclusion) };
    case "forall":
    case "exists":
      return { ...prop, body: (values) => withInduction(prop.body(values)) };
    case "equal":
    case "atMost":
      return prop;
  }
}

export class Obligations {
  readonly program: Program;
  /** How many steps all its searches have taken. */
  work = 0;
  private readonly numbers = new Map<Clause, number>();
  private readonly lasting = new Map<Clause, boolean>();
  private readonly laws: readonly Prop[];
  private readonly assumptions: readonly Statement[];

  private readonly bounds: Bounds;

  constructor(program: Program, bounds: Bounds = usualBounds) {
    this.bounds = bounds;
    const claimed = [...formulasReached(program, claimedFormulas(program))].flatMap(termsOf);
    const calls = builtinCallsIn(program, [...program.rules.flatMap(termsOfRule), ...claimed]);
    this.laws = calls.some(({ name }) => name === "f_covers") ? addressLaws : [];
    this.program = program;
    this.assumptions = [...program.assumptions, ...senderAssumptions(program)];
  }

  /** The bit that says that a proof used the clause, as one of an earlier stage or of its own. */
  reasonFor(clause: Clause, isEarlier: boolean): Reasons {
    if (!this.numbers.has(clause)) this.numbers.set(clause, this.numbers.size);
    return 1n << BigInt(reservedBits + 2 * (this.numbers.get(clause) as number) + Number(isEarlier));
  }

  /** Runs a part of a search within the bound on its steps. None if that is reached. */
  bounded<T>(search: Search, work: () => T | undefined, steps: number = stepsForOneProof): T | undefined {
    const outer = search.stepsLeft;
    search.stepsLeft = steps;
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof Exhausted) return undefined;
      throw thrown;
    } finally {
      this.work += steps - search.stepsLeft;
      search.stepsLeft = outer;
    }
  }

  /** Whether a glance shows it to hold of any row at all. */
  isTrivial(clause: Clause): boolean {
    const search = new Search(this.program, () => [], { ...this.bounds, splits: 0, looks: 0 });
    const [node, time, ...args] = [clause.node, clause.time, ...clause.columns].map(({ type }) =>
      search.fresh(type, false),
    );
    const goal = this.saying(clause, args, node as Sym, time);
    return this.bounded(search, () => search.prove(goal), stepsForAGlance) !== undefined;
  }

  /** Whether it is made of cumulative atoms in such a way that it stays true. */
  private lasts(clause: Clause): boolean {
    if (!this.lasting.has(clause)) {
      const isOfTime = (part: Formula): boolean => freeVariablesOf(part).some(({ type }) => type.kind === "time");
      const mayLapse = (part: Formula): boolean =>
        part.kind === "predicate"
          ? this.program.predicates.get(part.name)?.kind === "inductive" && isOfTime(part)
          : part.kind === "implies"
            ? isOfTime(part.left)
            : ["not", "iff", "compare"].includes(part.kind) && isOfTime(part);
      this.lasting.set(clause, ![...formulasReached(this.program, [clause.body])].some(mayLapse));
    }
    return this.lasting.get(clause) === true;
  }

  private saying(clause: Clause, args: readonly Sym[], node: Sym, time: Sym | undefined): Prop {
    const scope = new Map([[clause.node.name, node], ...(time ? [[clause.time.name, time] as const] : [])]);
    const bind = (pattern: Term, value: Sym): void => {
      if (pattern.kind === "variable") scope.set(pattern.name, value);
      else if (pattern.kind === "tuple")
        for (const [index, item] of itemsOfTuple(value).entries()) bind(pattern.items[index] as Term, item);
    };
    for (const [index, column] of clause.columns.entries()) bind(column, args[index] as Sym);
    return propOf(this.program, clause.body, scope);
  }

  private searchIn(
    { earlier, statements }: Context,
    current: readonly Clause[],
    atRest: boolean,
    using?: readonly string[],
  ): Search {
    const { program } = this;
    const consequences = ({ name, args, time }: Fact): Consequence[] => {
      const [kind, written] = name.split(" ");
      return [false, true].flatMap((isEarlier) =>
        (isEarlier ? earlier : current)
          .filter(
            (clause) =>
              written === (isEarlier ? clause.relation : inductive(clause.relation)) &&
              clause.atRest === (kind === "present"),
          )
          .map((clause) => {
            const reasons = this.reasonFor(clause, isEarlier);
            if (!clause.atRest)
              return { prop: this.saying(clause, args, args.at(-1) as Sym, time), reasons, lasts: this.lasts(clause) };
            const node = args[relationOf(program, clause.relation).sender ?? 0] as Sym;
            return { prop: implies(honest(node), this.saying(clause, args, node, undefined)), reasons, lasts: true };
          }),
      );
    };
    const search = new Search(program, consequences, this.bounds);
    const usable = [...this.assumptions, ...statements].filter(
      (each) => (atRest || !each.atRest) && (!using || using.includes(each.name) || each.kind === "assume"),
    );
    this.bounded(search, () => {
      for (const { formula } of usable) search.assume(propOf(program, formula, new Map()), 0n, 0);
      for (const law of this.laws) search.assume(law, 0n, 0);
      if (atRest) factsAtRest(search);
    });
    return search;
  }

  /** `current` are the invariants of the stage that is being proved. */
  firing(rule: Rule, context: Context, current: readonly Clause[], atRest: boolean): Firing {
    const { program } = this;
    const known = atRest
      ? { ...context, earlier: [...context.earlier, ...current.filter((clause) => !clause.atRest)] }
      : context;
    const search = this.searchIn(known, current, atRest);
    const { body: facts, head: terms, now } = factsOf(program, rule, atRest);
    const variables = [rule.location, now, ...facts.flatMap(freeVariablesOf), ...terms.flatMap(variablesOf)];
    const scope = new Map(
      [...new Map(variables.map(({ name, type }) => [name, type]))].map(([name, type]) => [
        name,
        search.fresh(type, false),
      ]),
    );
    const [node, time] = [scope.get(rule.location.name), scope.get(now.name)] as [Sym, Sym];
    const needs: Prop[] = [];
    const head = terms.map((term) => symOf(program, term, scope, needs));
    const said = facts.flatMap((fact) => withSender(program, fact));
    const body = said.map((fact) => propOf(program, fact, scope));
    search.moments.push(time);
    const vouched = facts.flatMap((fact) =>
      fact.kind === "verify" && !atRest
        ? this.signed(
            [...fact.args, fact.node].map((arg) => symOf(program, arg, scope)),
            time,
          )
        : [],
    );
    this.bounded(search, () => {
      search.assume(withInduction(all([honest(node), ...body, ...vouched, ...needs])), 0n, 0);
      // At rest, a rule has only to keep the invariant of a row that is there.
      if (atRest)
        search.assume(
          all([{ kind: "atom", name: `present ${rule.head.relation}`, args: head }, honest(head[0] as Sym)]),
          0n,
          0,
        );
      search.saturate();
    });
    return { search, head, node, time, goalOf: (clause) => this.saying(clause, head, node, time) };
  }

  /** What `pki` says of one check, given as its text, seal, key and node. */
  private signed(check: readonly Sym[], time: Sym): Prop[] {
    const { assumptions, pki } = this.program;
    return assumptions.flatMap(({ name, formula }): Prop[] => {
      const prop = pki?.assumptions.includes(name) ? propOf(this.program, formula, new Map()) : undefined;
      if (prop?.kind !== "forall" || typeKey(prop.variables[0]?.type as Type) !== typeKey(check[0]?.type as Type))
        return [];
      return [
        {
          kind: "forall",
          variables: [{ type: { kind: "node" } }],
          free: check,
          body: (signer) => prop.body([...check, ...signer, time]),
        },
      ];
    });
  }

  claim({ formula, atRest, using, induction }: Statement, context: Context): { search: Search; goal: Prop } {
    const goal = induction === undefined ? formula : byInduction(formula, induction);
    return { search: this.searchIn(context, [], atRest === true, using), goal: propOf(this.program, goal, new Map()) };
  }
}
