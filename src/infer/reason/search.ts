// A quick, untrusted stand-in for the `sandlog` tactic. Unlike the tactic it fails in milliseconds, says which
// hypotheses a proof used, and shows the case in which a goal stays open.
import type { Program } from "../../core/program.ts";
import { fieldsOf } from "../../core/type.ts";
import { Goals, type Manner } from "./goals.ts";
import type { Hypothesis } from "./knowledge.ts";
import {
  any,
  data,
  equal,
  type Fact,
  honest,
  keyOf,
  negation,
  number,
  type Prop,
  type Quantified,
  type Reasons,
  type Sym,
  symsOf,
  undecidedIn,
} from "./symbols.ts";
import { byCase, casesOf, meaningOfTest } from "./translate.ts";

/** The low bits of `Reasons` stand for the cases that the search is in. */
export const reservedBits = 64;

export const usualBounds = { depth: 7, splits: 14, looks: 5, nestedLooks: 2, nesting: 2, shapes: 2, instances: 12 };

export type Bounds = typeof usualBounds;

interface Allowance {
  readonly splits: number;
  readonly looks: number;
  readonly nesting: number;
}

/** An invariant of a row that an honest node has. One that `lasts` tells no more of a later time. */
export interface Consequence {
  readonly prop: Prop;
  readonly reasons: Reasons;
  readonly lasts: boolean;
}

type Consequences = (fact: Fact) => readonly Consequence[];

export class Search extends Goals {
  /** Told of the case in which the goal of the outermost search stays open, while its hypotheses stand. */
  onOpen: ((goal: Prop) => void) | undefined;
  private readonly consequences: Consequences;
  private readonly bounds: Bounds;
  private level = 0;

  constructor(program: Program, consequences: Consequences, bounds: Bounds) {
    super(program);
    this.bounds = bounds;
    this.consequences = consequences;
  }

  /** The hypotheses that a proof used, if one is found. */
  prove(goal: Prop): Reasons | undefined {
    return this.proveWithin(goal, this.bounds);
  }

  /** Draws the consequences that need no split. */
  saturate(): void {
    for (let before = ""; this.contradictions.length === 0; ) {
      this.settle();
      const { version, facts, implications, universals } = this;
      const now = `at ${version} ${facts.length} ${implications.length} ${universals.length}`;
      if (now === before) return;
      before = now;
      for (const fact of [...facts]) this.bringInvariants(fact);
      for (const universal of [...universals]) this.instantiate(universal);
      for (const implication of [...implications]) this.release(implication);
    }
  }

  private holds(prop: Prop, manner: Manner = {}): boolean {
    this.used = 0n;
    this.deepest = 0;
    return this.solve(prop, manner);
  }

  private bringInvariants(fact: Hypothesis<Fact>): void {
    const { prop, depth } = fact;
    const node = prop.name.startsWith("derived ") ? prop.args.at(-1) : prop.name.startsWith("present ") && prop.args[0];
    if (!node || depth >= this.bounds.depth || this.done.has(fact) || !this.holds(honest(node), { fuel: 0 })) return;
    this.add(this.done, fact);
    const reasons = this.used | fact.reasons;
    for (const each of this.consequences(prop)) this.assume(each.prop, reasons | each.reasons, depth + 1);
    const { time } = prop;
    if (time === undefined) return;
    for (const moment of this.moments) {
      this.used = fact.reasons;
      if (keyOf(moment) === keyOf(time) || !this.isAtMost(time, moment)) continue;
      const since = this.used | reasons;
      for (const each of this.consequences({ ...prop, time: moment }))
        if (!each.lasts) this.assume(each.prop, since | each.reasons, depth + 1);
    }
  }

  private instantiate(universal: Hypothesis<Quantified>): void {
    const { prop, reasons, depth } = universal;
    const index = this.universals.indexOf(universal);
    const instanceKey = (values: readonly Sym[]): string => `${values.map(keyOf).join()} of ${index}`;
    const instances: { values: Sym[]; depth: number }[] = [];
    this.tentatively(() => {
      const unknowns = prop.variables.map(({ type }) => this.fresh(type, true));
      const body = prop.body(unknowns);
      const record = (): boolean => {
        if (undecidedIn(unknowns)) return this.byCalls(body, record);
        const values = unknowns.map((unknown) => this.normal(unknown));
        if (!this.done.has(instanceKey(values))) instances.push({ values, depth: Math.max(depth, this.deepest) });
        return instances.length >= this.bounds.instances;
      };
      this.deepest = 0;
      const premises = premisesOf(body);
      this.solve({ kind: "and", parts: premises }, { isMatching: true }, record);
    });
    for (const instance of instances) {
      if (instance.depth >= this.bounds.depth || !this.add(this.done, instanceKey(instance.values))) continue;
      this.assume(prop.body(instance.values), reasons, instance.depth + 1);
    }
  }

  /** An unknown that no premise fixes is taken from a call of the same function elsewhere. */
  private byCalls(body: Prop, found: () => boolean): boolean {
    const patterns = [...symsOf(body)];
    for (const sym of patterns) {
      if (sym.kind !== "call" && sym.kind !== "data") continue;
      if (sym.kind === "data" || !this.program.functions.has(sym.name) || !undecidedIn([sym])) {
        patterns.push(...sym.args);
        continue;
      }
      const known = [...this.calls.values()].filter(({ name }) => name === sym.name);
      const fits = known.map(
        ({ args }): Prop => ({ kind: "and", parts: args.map((arg, index) => equal(arg, sym.args[index] as Sym)) }),
      );
      this.deepest = Math.max(this.deepest, this.bounds.depth - 2);
      return this.solve(any(fits), { isMatching: true }, () => !undecidedIn([sym]) && found());
    }
    return false;
  }

  private release(implication: Hypothesis<Prop & { kind: "implies" }>, manner: Manner = { fuel: 0 }): boolean {
    const { prop, reasons, depth } = implication;
    if (this.done.has(implication) || !this.holds(prop.premise, manner)) return false;
    this.add(this.done, implication);
    this.assume(prop.conclusion, reasons | this.used, Math.max(depth, this.deepest));
    return true;
  }

  private proveWithin(goal: Prop, allowance: Allowance): Reasons | undefined {
    return this.tentatively(() => {
      if (goal.kind === "forall") {
        const values = goal.variables.map(({ type }) => this.fresh(type, false));
        for (const value of values) if (value.type.kind === "time") this.push(this.moments, value);
        return this.proveWithin(goal.body(values), allowance);
      }
      if (goal.kind === "implies") {
        this.assume(goal.premise, 0n, 0);
        return this.proveWithin(goal.conclusion, allowance);
      }
      if (goal.kind !== "and") return this.byCases(goal, allowance);
      let reasons = 0n;
      for (const part of goal.parts) {
        const own = this.proveWithin(part, allowance);
        if (own === undefined) return undefined;
        reasons |= own;
      }
      return reasons;
    });
  }

  private supposing(allowance: Allowance): Manner {
    const suppose = (goal: Prop): boolean => {
      const { used, deepest, doubts, shapes, obstacles } = this;
      const lists: unknown[][] = [doubts, shapes, obstacles];
      const saved = lists.map((list) => list.splice(0));
      const reasons = this.proveWithin(goal, allowance);
      for (const [index, list] of lists.entries()) list.splice(0, list.length, ...(saved[index] ?? []));
      this.used = used | (reasons ?? 0n);
      this.deepest = deepest;
      return reasons !== undefined;
    };
    return allowance.nesting < 0 ? {} : { suppose };
  }

  private byCases(goal: Prop, allowance: Allowance): Reasons | undefined {
    for (const sym of symsOf(goal)) this.normal(sym);
    this.saturate();
    if (this.contradictions.length > 0) return this.contradictions[0];
    const { splits, looks, nesting } = allowance;
    for (const list of [this.doubts, this.shapes, this.obstacles]) list.length = 0;
    if (this.holds(goal, this.supposing({ splits: 0, looks: 0, nesting: nesting - 1 }))) return this.used;
    if (splits > 0) {
      const disjunction = this.disjunctions.find((each) => !this.done.has(each));
      const fewer = { ...allowance, splits: splits - 1 };
      if (disjunction && this.add(this.done, disjunction)) return this.split(disjunction, goal, fewer);
      const forced = this.obstacles.map((obstacle) => this.casesOn(obstacle)).find((each) => each !== undefined);
      if (forced) return this.split(forced, goal, fewer);
    }
    if (splits === 0 && looks === 0 && nesting < this.bounds.nesting) return undefined;
    const inner = { splits: this.bounds.splits, looks: this.bounds.nestedLooks, nesting: nesting - 1 };
    if (nesting > 0 && this.holds(goal, this.supposing(inner))) return this.used;
    const light = this.supposing({ splits: 2, looks: 0, nesting: 0 });
    const isHard = ({ premise, conclusion }: Prop & { kind: "implies" }): boolean =>
      premise.kind === "atom"
        ? !!casesOf(this.program, premise) && conclusion.kind !== "atom"
        : premise.kind !== "equal";
    if (
      nesting === this.bounds.nesting &&
      this.implications.some((each) => isHard(each.prop) && this.release(each, light))
    )
      return this.byCases(goal, allowance);
    const isWaiting = this.implications.some((each) => !this.done.has(each));
    if (!isWaiting && (goal.kind === "atMost" || goal.kind === "equal")) this.doubts.length = 0;
    const look = looks > 0 ? this.closerLook(looks) : undefined;
    const reasons = look && this.split(look, goal, { splits: Math.max(splits, 4), looks: looks - 1, nesting });
    if (reasons === undefined && nesting === this.bounds.nesting && looks === this.bounds.looks) this.onOpen?.(goal);
    return reasons;
  }

  private split({ prop, reasons, depth }: Hypothesis, goal: Prop, allowance: Allowance): Reasons | undefined {
    if (this.level >= reservedBits) return undefined;
    const bit = 1n << BigInt(this.level++);
    try {
      let total = reasons;
      for (const part of prop.kind === "or" ? prop.parts : [prop]) {
        const own = this.tentatively(() => {
          this.assume(part, bit, depth);
          return this.byCases(goal, allowance);
        });
        // A proof that did not use this case serves for the others too.
        if (own === undefined || (own & bit) === 0n) return own;
        total |= own & ~bit;
      }
      return total;
    } finally {
      this.level--;
    }
  }

  /** The cases of a test, or the shapes of a list or a variant. */
  private casesOn(sym: Sym): Hypothesis | undefined {
    const { type } = sym;
    const generation = sym.kind === "unknown" ? sym.generation + 1 : 1;
    if (generation > this.bounds.shapes || undecidedIn([sym]) || !this.add(this.done, `cases ${keyOf(sym)}`))
      return undefined;
    const shaped = (name: string, fields: readonly Sym["type"][]): Sym =>
      data(
        name,
        fields.map((field) => this.fresh(field, false, generation)),
        type,
      );
    const values =
      type.kind === "list"
        ? [shaped("[]", []), shaped("::", [type.element, type])]
        : type.kind === "variant"
          ? type.cases.map(({ name }) => shaped(name, fieldsOf(type, name) ?? []))
          : meaningOfTest(sym) && [number(0), number(1)];
    return values && { prop: any(values.map((value) => equal(sym, value))), reasons: 0n, depth: 0 };
  }

  /** A split that no hypothesis asks for. The kinds take turns. */
  private closerLook(turn: number): Hypothesis | undefined {
    const first = <T>(items: readonly T[], cases: (item: T) => Hypothesis | undefined): Hypothesis | undefined => {
      for (const item of [...items]) {
        const found = cases(item);
        if (found) return found;
      }
      return undefined;
    };
    for (const { left, right } of this.comparisons) for (const side of [left, right]) this.normal(side);
    for (const { prop } of this.facts) for (const arg of prop.args) this.normal(arg);
    for (const { from, to } of this.rewrites.values()) {
      if (from.name === "f_concat" && to.kind === "data") this.obstacles.push(from.args[0] as Sym);
      for (const side of [from, to]) this.normal(side);
    }
    const kinds = [
      () => first(this.shapes, (unknown) => (unknown.value ? undefined : this.casesOn(unknown))),
      () =>
        first(this.facts, ({ prop, reasons, depth }) => {
          const cases = casesOf(this.program, prop);
          if (!cases || depth >= this.bounds.depth || !this.add(this.done, prop)) return undefined;
          return { prop: any(cases.map((each) => byCase(this.program, each, prop.args))), reasons, depth: depth + 2 };
        }),
      () =>
        first(this.doubts, (doubt) =>
          this.add(this.done, `${doubt.kind} ${symsOf(doubt).map(keyOf).join()}`)
            ? { prop: any([negation(doubt), doubt]), reasons: 0n, depth: 0 }
            : undefined,
        ),
    ];
    const start = (this.bounds.looks - turn) % kinds.length;
    return (
      first(this.obstacles, (obstacle) => this.casesOn(obstacle)) ??
      first([...kinds.slice(start), ...kinds.slice(0, start)], (kind) => kind())
    );
  }
}

function premisesOf(prop: Prop): Prop[] {
  return prop.kind === "implies" ? [prop.premise, ...premisesOf(prop.conclusion)] : [];
}
