// The hypotheses of a proof in progress, taken apart and sorted by what can be done with them.
import { type Constraint, combined, refute, sumOf } from "./arithmetic.ts";
import {
  any,
  equal,
  type Fact,
  findUnknown,
  isNumeric,
  itemsOfTuple,
  keyOf,
  type Prop,
  type Quantified,
  type Reasons,
  type Sym,
  symsOf,
  type Unknown,
} from "./symbols.ts";
import { testResult } from "./translate.ts";
import { Values } from "./values.ts";

/** Handling a linear constraint is much less work than a step of the search. */
const constraintsPerStep = 8;

export interface Hypothesis<Kind = Prop> {
  readonly prop: Kind;
  readonly reasons: Reasons;
  /** How many steps of reasoning led to it. */
  readonly depth: number;
}

interface Comparison {
  readonly left: Sym;
  readonly right: Sym;
  readonly is: Constraint["is"];
  readonly reasons: Reasons;
}

/** That the item is in a list whose start is known. */
export function membership(list: Sym, item: Sym): Prop | undefined {
  const among = (part: Sym): Prop => ({ kind: "atom", name: "f_member", args: [part, item] });
  if (list.kind === "call" && (list.name === "f_concat" || list.name === "f_reverse")) return any(list.args.map(among));
  if (list.kind !== "data") return undefined;
  const [head, tail] = list.args;
  return any(head && tail ? [equal(item, head), among(tail)] : []);
}

function isInside(unknown: Unknown, sym: Sym): boolean {
  return sym === unknown || (sym.kind === "data" && sym.args.some((arg) => isInside(unknown, arg)));
}

export class Knowledge extends Values {
  readonly facts: Hypothesis<Fact>[] = [];
  readonly disjunctions: Hypothesis<Prop & { parts: readonly Prop[] }>[] = [];
  readonly implications: Hypothesis<Prop & { kind: "implies" }>[] = [];
  readonly universals: Hypothesis<Quantified>[] = [];
  readonly comparisons: Comparison[] = [];
  /** Empty unless the hypotheses are contradictory. */
  readonly contradictions: Reasons[] = [];
  /** The steps that have been taken, and are not to be taken again. */
  readonly done = new Set<unknown>();
  private readonly factsByName = new Map<string, Hypothesis<Fact>[]>();
  private constraints = { version: -1, all: [] as Constraint[] };

  factsNamed(name: string): Hypothesis<Fact>[] {
    if (!this.factsByName.has(name)) this.factsByName.set(name, []);
    return this.factsByName.get(name) as Hypothesis<Fact>[];
  }

  assume(prop: Prop, reasons: Reasons, depth: number): void {
    this.step();
    switch (prop.kind) {
      case "and":
        for (const part of prop.parts) this.assume(part, reasons, depth);
        return;
      case "or":
        if (prop.parts.length === 0) this.push(this.contradictions, reasons);
        else this.push(this.disjunctions, { prop, reasons, depth });
        return;
      case "exists":
        this.assume(prop.body(prop.variables.map(({ type }) => this.fresh(type, false))), reasons, depth);
        return;
      case "forall":
        this.push(this.universals, { prop, reasons, depth });
        return;
      case "implies": {
        const { premise, conclusion } = prop;
        const isDenial = conclusion.kind === "or" && conclusion.parts.length === 0;
        if (isDenial && premise.kind === "equal" && isNumeric(premise.left))
          this.compare({ ...premise, is: "nonzero", reasons });
        else if (isDenial && premise.kind === "or")
          for (const part of premise.parts) this.assume({ ...prop, premise: part }, reasons, depth);
        else this.push(this.implications, { prop, reasons, depth });
        return;
      }
      case "atMost":
        this.compare({ ...prop, is: "natural", reasons });
        return;
      case "equal":
        this.equate(prop.left, prop.right, reasons, depth);
        return;
      case "atom":
        if (!this.add(this.done, `${prop.name} ${symsOf(prop).map(keyOf).join()}`)) return;
        this.push(this.facts, { prop, reasons, depth });
        this.push(this.factsNamed(prop.name), this.facts.at(-1) as Hypothesis<Fact>);
    }
  }

  private compare(comparison: Comparison): void {
    this.push(this.comparisons, comparison);
    this.changed();
  }

  private equate(first: Sym, second: Sym, given: Reasons, depth: number): void {
    this.used = given;
    const [a, b] = [this.normal(first), this.normal(second)];
    const reasons = this.used;
    const [keyA, keyB] = [keyOf(a), keyOf(b)];
    if (keyA === keyB) return;
    // The newer of two unknowns gives way, so that a counterexample is told in the rule's own variables.
    const sides = a.kind === "unknown" && b.kind === "unknown" && a.id < b.id ? [b, a] : [a, b];
    for (const [index, side] of sides.entries()) {
      const other = sides[1 - index] as Sym;
      if (side.kind !== "unknown" || (findUnknown(other, (each) => each === side) && !isInside(side, other))) continue;
      if (isInside(side, other)) this.push(this.contradictions, reasons);
      else this.bind(side, other, reasons);
      return;
    }
    const meaning = testResult(a, b);
    if (meaning) this.assume(meaning, reasons, depth);
    if (!meaning && isNumeric(a)) this.compare({ left: a, right: b, is: "zero", reasons });
    else if (a.kind === "call" || b.kind === "call") {
      const isLeft = a.kind === "call" && (b.kind !== "call" || keyA.length >= keyB.length);
      const [from, to] = isLeft ? [a, b] : [b, a];
      if (from.kind === "call" && !keyOf(to).includes(keyOf(from))) this.setRewrite(keyOf(from), { from, to, reasons });
    } else if (a.kind === "data" && b.kind === "data" && a.name === b.name) {
      for (const [index, part] of itemsOfTuple(a).entries()) this.equate(part, b.args[index] as Sym, reasons, depth);
    } else this.push(this.contradictions, reasons);
  }

  /** Draws what follows from the equations alone: for calls whose arguments are better known now, and for numbers. */
  settle(): void {
    for (const [key, { from, to, reasons }] of [...this.rewrites]) {
      if (keyOf({ ...from, args: from.args.map((arg) => this.normal(arg)) }) === key) continue;
      this.setRewrite(key, undefined);
      this.equate(from, to, reasons, 0);
    }
    for (const fact of this.factsNamed("f_member")) {
      if (this.done.has(fact)) continue;
      this.used = fact.reasons;
      const opened = membership(this.normal(fact.prop.args[0] as Sym), fact.prop.args[1] as Sym);
      if (opened && this.add(this.done, fact)) this.assume(opened, this.used, fact.depth);
    }
    if (!this.add(this.done, this.version)) return;
    const known = this.knownConstraints();
    const seen = new Set<string>();
    for (const constraint of known) {
      const atoms = [...constraint.sum.keys()].filter((atom) => atom !== "");
      if (atoms.some((atom) => seen.has(atom))) continue;
      for (const atom of atoms) seen.add(atom);
      const reasons = refute([constraint], known, (rows) => this.step(rows / constraintsPerStep));
      if (reasons !== undefined) this.push(this.contradictions, reasons);
    }
  }

  private knownConstraints(): Constraint[] {
    if (this.constraints.version === this.version) return this.constraints.all;
    const before = this.used;
    const all: Constraint[] = [];
    for (const { left, right, is, reasons } of this.comparisons) {
      this.used = reasons;
      const sum = combined(1n, sumOf(this.normal(right), all), -1n, sumOf(this.normal(left), all));
      all.push({ sum, is, reasons: this.used });
    }
    this.used = before;
    this.constraints = { version: this.version, all };
    return all;
  }

  /** Whether the comparisons that are known give `left <= right`. */
  isAtMost(left: Sym, right: Sym): boolean {
    this.step();
    const added: Constraint[] = [];
    const difference = combined(1n, sumOf(this.normal(left), added), -1n, sumOf(this.normal(right), added));
    const denial: Constraint = { sum: combined(1n, difference, -1n, new Map([["", 1n]])), is: "natural", reasons: 0n };
    const isConstant = difference.size === Number(difference.has(""));
    const reasons = refute([denial], isConstant ? [] : [...added, ...this.knownConstraints()], (rows) =>
      this.step(rows / constraintsPerStep),
    );
    if (reasons !== undefined) this.used |= reasons;
    return reasons !== undefined;
  }
}
