// Works back from goals to what is known, choosing witnesses on the way. It splits no hypothesis.
import { typeKey } from "../../core/type.ts";
import { sumOf } from "./arithmetic.ts";
import { type Hypothesis, Knowledge, membership } from "./knowledge.ts";
import {
  atMost,
  call,
  data,
  equal,
  type Fact,
  findUnknown,
  isNumeric,
  keyOf,
  number,
  type Prop,
  type Sym,
  symsOf,
  type Unknown,
  undecidedIn,
} from "./symbols.ts";
import { byCase, casesOf, testResult } from "./translate.ts";

export interface Manner {
  /** Only look for values of the flexible unknowns: a goal that cannot give any is left unproved. */
  readonly isMatching?: boolean;
  /** How many cases of inductive predicates may be nested. */
  readonly fuel?: number;
  /** Proves a goal that needs a new hypothesis or a new unknown. */
  readonly suppose?: (goal: Prop) => boolean;
}

interface Goal {
  readonly prop: Prop;
  /** How many more cases of inductive predicates and backward steps may be nested. */
  readonly fuel: number;
  /** It comes from a match with a fact, and so must hold even when matching. */
  readonly isExact?: boolean;
}

const mostNestedCases = 4;
const mostGuesses = 6;
/** Goals are taken in this order: first those that leave the least to choose. */
const order = { now: 0, closed: 1, fact: 2, choice: 3, supposition: 4, equation: 5, guess: 6 };

export class Goals extends Knowledge {
  /** The times that the goal speaks of. An atom is carried forward to these. */
  readonly moments: Sym[] = [];
  /** Comparisons that could not be shown, and whose truth might be split on. */
  readonly doubts: Prop[] = [];
  /** Unknowns whose shape stood in the way. */
  readonly shapes: Unknown[] = [];
  /** The depth of the deepest fact that has been relied on since this was last set. */
  deepest = 0;
  private solutions = 0;

  /** Calls `found` on each solution, until it returns true. What was chosen is undone by then; `used` is not. */
  solve(prop: Prop, manner: Manner, found: () => boolean = () => true): boolean {
    return this.each([{ prop, fuel: manner.fuel ?? mostNestedCases }], manner, () => ++this.solutions > 0 && found());
  }

  private attempt(work: () => boolean): boolean {
    const { used, deepest } = this;
    if (this.tentatively(work)) return true;
    this.used = used;
    this.deepest = deepest;
    return false;
  }

  private urgencyOf({ prop }: Goal): number {
    if (prop.kind === "and") return order.now;
    const isOpen = undecidedIn(symsOf(prop)) !== undefined;
    switch (prop.kind) {
      case "exists":
        return isOpen ? order.now : order.choice;
      case "equal":
        return isOpen && symsOf(prop).some(waitsForArguments) ? order.equation : order.now;
      case "atMost":
        return isOpen ? order.guess : order.closed;
      case "atom":
        if (prop.name.startsWith("inductive ")) return order.choice;
        return !isOpen ? order.closed : prop.name.includes(" ") ? order.fact : order.choice;
      case "or":
        return order.choice;
      case "implies":
      case "forall":
        return isOpen ? order.guess : order.supposition;
    }
  }

  private each(goals: readonly Goal[], manner: Manner, found: () => boolean): boolean {
    this.step();
    let [index, urgency] = [-1, order.guess + 1];
    for (let at = 0; at < goals.length && urgency > order.now; at++) {
      const own = this.urgencyOf(goals[at] as Goal);
      if (own < urgency) [index, urgency] = [at, own];
    }
    const goal = goals[index];
    if (goal === undefined) return found();
    const rest = goals.toSpliced(index, 1);
    if (urgency === order.guess)
      return manner.isMatching ? found() : this.guess(goal.prop, () => this.each(goals, manner, found));
    if (goal.prop.kind === "and" || undecidedIn(symsOf(goal.prop)))
      return this.expand(goal, manner, (parts) => this.each([...parts, ...rest], manner, found));
    if (manner.isMatching && !goal.isExact) return this.each(rest, manner, found);
    // A goal with no choice in it needs only one proof.
    const inner = manner.isMatching ? {} : manner;
    const proves = (): boolean => this.expand(goal, inner, (parts) => this.each(parts, inner, () => true));
    return this.attempt(() => proves() && this.each(rest, manner, found));
  }

  /** Gives `next` each list of goals from which this one follows. */
  private expand({ prop, fuel }: Goal, manner: Manner, next: (goals: readonly Goal[]) => boolean): boolean {
    const from = (parts: readonly Prop[], left: number = fuel): boolean =>
      next(parts.map((part) => ({ prop: part, fuel: left })));
    const exactly = (parts: readonly Prop[]): boolean =>
      next(parts.map((part) => ({ prop: part, fuel, isExact: true })));
    switch (prop.kind) {
      case "and":
        return from(prop.parts);
      case "or":
        return prop.parts.some((part) => this.attempt(() => from([part])));
      case "exists":
        return from([prop.body(prop.variables.map(({ type }) => this.fresh(type, true)))]);
      case "implies":
      case "forall":
        if (prop.kind === "implies" && this.isDenied(prop, exactly)) return true;
        return this.attempt(() => (manner.suppose?.(prop) ?? false) && from([]));
      case "atMost":
        return this.attempt(() => (this.isAtMost(prop.left, prop.right) ? from([]) : this.doubt(prop)));
      case "equal":
        return this.attempt(() => this.equation(prop.left, prop.right, exactly));
      case "atom":
        return this.byFact(prop, exactly) || this.attempt(() => this.byReasoning(prop, fuel, manner, from));
    }
  }

  /** An implication from an atom holds if that atom is known to be false. */
  private isDenied({ premise }: Prop & { kind: "implies" }, next: (parts: readonly Prop[]) => boolean): boolean {
    if (premise.kind !== "atom") return false;
    return this.implications.some(({ prop: { premise: denied, conclusion }, reasons }) => {
      const isDenial = conclusion.kind === "or" && conclusion.parts.length === 0;
      if (!isDenial || denied.kind !== "atom" || denied.name !== premise.name) return false;
      return this.attempt(() => {
        const [left, theirs]: [Prop[], readonly Sym[]] = [[], symsOf(denied)];
        this.used |= reasons;
        return symsOf(premise).every((sym, index) => this.unify(sym, theirs[index] as Sym, left)) && next(left);
      });
    });
  }

  private doubt(prop: Extract<Prop, { left: Sym }>): false {
    const { used } = this;
    if (prop.right.type.kind !== "time")
      this.doubts.push({ ...prop, left: this.normal(prop.left), right: this.normal(prop.right) });
    this.used = used;
    return false;
  }

  private byFact(goal: Fact, next: (parts: readonly Prop[]) => boolean): boolean {
    return [...this.factsNamed(goal.name)].some(({ prop, reasons, depth }) =>
      this.attempt(() => {
        const left: Prop[] = [];
        if (!goal.args.every((arg, index) => this.unify(arg, prop.args[index] as Sym, left))) return false;
        this.used |= reasons;
        this.deepest = Math.max(this.deepest, depth);
        if (goal.time === undefined || prop.time === undefined) return next(left);
        const [since, time] = [prop.time, this.normal(goal.time)];
        if (time.kind !== "unknown" || !time.flexible)
          return next(time === since ? left : [...left, atMost(since, time)]);
        const { solutions } = this;
        return [since, ...this.moments.filter((moment) => moment !== since)].some(
          (moment) =>
            this.solutions === solutions &&
            this.attempt(() => {
              this.bind(time, moment, 0n);
              return next(moment === since ? left : [...left, atMost(since, moment)]);
            }),
        );
      }),
    );
  }

  private byReasoning(
    goal: Fact,
    fuel: number,
    manner: Manner,
    from: (parts: readonly Prop[], fuel?: number) => boolean,
  ): boolean {
    if (goal.name === "f_member") {
      const opened = membership(this.normal(goal.args[0] as Sym), goal.args[1] as Sym);
      if (opened) return from([opened]);
    }
    if (!goal.name.includes(" ") && goal.name !== "honest") {
      const result = this.normal(call(goal.name, goal.args));
      return result.kind === "value" && result.value === 1 && from([]);
    }
    if (manner.isMatching) return false;
    const cases = (fuel > 0 && casesOf(this.program, goal)) || [];
    if (cases.some((each) => this.attempt(() => from([byCase(this.program, each, goal.args)], fuel - 1)))) return true;
    const concludes = (prop: Prop): boolean =>
      prop.kind === "and"
        ? prop.parts.some(concludes)
        : prop.kind === "atom" && prop.name === goal.name && symsOf(prop).map(keyOf).join() === key;
    const key = symsOf(goal).map(keyOf).join();
    const backwards = ({ prop, reasons }: Hypothesis<Prop & { kind: "implies" }>): boolean => {
      this.used |= reasons;
      for (const sym of [...symsOf(goal), ...symsOf(prop.conclusion)]) this.normal(sym);
      return from([prop.premise], fuel - 2);
    };
    const isUsable = manner.suppose !== undefined && fuel === mostNestedCases;
    if (
      isUsable &&
      this.implications.some((each) => concludes(each.prop.conclusion) && this.attempt(() => backwards(each)))
    )
      return true;
    // A hypothesis with no premise to match, such as that every node is honest, is of use only backwards. So is one
    // whose premise has first to be built by a case of an inductive predicate.
    return [...this.universals].some(({ prop, reasons }) => {
      if (prop.variables.length > goal.args.length + 1) return false;
      return this.attempt(() => {
        const body = prop.body(prop.variables.map(({ type }) => this.fresh(type, true)));
        const isBuilt = isUsable && cases.length > 0 && body.kind === "implies" && speaksInductively(body.premise);
        const fact = isBuilt ? body.conclusion : body;
        if (fact.kind !== "atom" || fact.name !== goal.name) return false;
        this.used |= reasons;
        const theirs = symsOf(fact);
        const fits = symsOf(goal).map((sym, index) => equal(sym, theirs[index] as Sym));
        return isBuilt ? from([...fits, body.premise], fuel - 2) : from(fits);
      });
    });
  }

  /** What it cannot settle by structure is added to `left`. */
  private unify(first: Sym, second: Sym, left: Prop[]): boolean {
    const [a, b] = [this.normal(first), this.normal(second)];
    if (a === b) return true;
    for (const [side, other] of [
      [a, b],
      [b, a],
    ] as const) {
      if (side.kind !== "unknown" || !side.flexible) continue;
      if (findUnknown(other, (each) => each === side)) return false;
      this.bind(side, other, 0n);
      return true;
    }
    if (a.kind === "data" && b.kind === "data")
      return a.name === b.name && a.args.every((arg, index) => this.unify(arg, b.args[index] as Sym, left));
    if (a.kind === "value" && b.kind === "value") return keyOf(a) === keyOf(b);
    if (a.kind === "call" || b.kind === "call" || isNumeric(a)) return left.push(equal(a, b)) > 0;
    const [unknown, other] = a.kind === "unknown" ? [a, b] : [b, a];
    if (unknown.kind === "unknown" && other.kind === "data") this.shapes.push(unknown);
    return false;
  }

  private equation(first: Sym, second: Sym, from: (parts: readonly Prop[]) => boolean): boolean {
    const [a, b] = [this.normal(first), this.normal(second)];
    if (keyOf(a) === keyOf(b)) return from([]);
    const open = undecidedIn([a, b]);
    const isChoice = [a, b].some((side) => side.kind === "unknown" && side.flexible);
    if (isChoice || (a.kind !== "call" && b.kind !== "call" && !isNumeric(a))) {
      const left: Prop[] = [];
      if (this.unify(a, b, left)) return from(left);
      return open === undefined && this.doubt({ kind: "equal", left: a, right: b });
    }
    const meaning = testResult(a, b);
    if (meaning) return from([meaning]);
    const ways: Prop[][] = [];
    if (a.kind === "call" && b.kind === "call" && a.name === b.name)
      ways.push(a.args.map((arg, index) => equal(arg, b.args[index] as Sym)));
    if (isNumeric(a) && open === undefined) {
      if (this.attempt(() => this.isAtMost(a, b) && this.isAtMost(b, a))) return from([]);
      this.doubt({ kind: "equal", left: a, right: b });
    }
    if (open && isNumeric(a)) ways.push(...this.solvedFor(open, a, b).map((value) => [equal(open, value)]));
    if (open) ways.push(...this.joints(a, b), ...this.joints(b, a));
    if (ways.some((way) => this.attempt(() => from(way)))) return true;
    return open !== undefined && (this.byEquation(a, b, from) || this.byEquation(b, a, from));
  }

  /** The value of the unknown that makes two numbers equal, if it stands in them once. */
  private solvedFor(unknown: Unknown, a: Sym, b: Sym): Sym[] {
    const difference = call("-", [a, b]);
    const factor = sumOf(this.normal(difference), []).get(keyOf(unknown));
    if (factor !== 1n && factor !== -1n) return [];
    const rest = this.tentatively(() => {
      this.bind(unknown, number(0), 0n);
      return this.normal(difference);
    });
    return [factor === 1n ? call("-", [number(0), rest]) : rest];
  }

  /** The ways in which `list` may be an unknown front, followed by something. */
  private joints(pattern: Sym, list: Sym): Prop[][] {
    if (pattern.kind !== "call" || pattern.name !== "f_concat") return [];
    const [front, back] = pattern.args as [Sym, Sym];
    if (front.kind !== "unknown" || !front.flexible || undecidedIn([list])) return [];
    const { type } = list;
    const ways = [[equal(front, data("[]", [], type)), equal(back, list)]];
    if (list.kind === "value" || list.kind === "unknown" || !["::", "f_concat"].includes(list.name)) return ways;
    const [start, end] = list.args as [Sym, Sym];
    const middle = this.fresh(type, true);
    return [
      ...ways,
      [equal(front, { ...list, args: [start, middle] }), equal(call("f_concat", [middle, back], type), end)],
    ];
  }

  /** Takes the arguments of a call from a known equation about the same function. */
  private byEquation(pattern: Sym, other: Sym, from: (parts: readonly Prop[]) => boolean): boolean {
    if (pattern.kind !== "call" || !undecidedIn([pattern]) || !/^\w+$/.test(pattern.name)) return false;
    const known = [
      ...[...this.rewrites.values()].map(({ from: left, to: right, reasons }) => ({ left, right, reasons })),
      ...this.comparisons.filter(({ is }) => is === "zero"),
    ];
    return known.some(({ left, right, reasons }) =>
      [
        [left, right],
        [right, left],
      ].some(([own, rest]) =>
        this.attempt(() => {
          if (own?.kind !== "call" || own.name !== pattern.name || rest === undefined) return false;
          const parts: Prop[] = [];
          const isAlike = other.kind === "call" && rest.kind === "call" && other.name === rest.name;
          const pairs = [...pattern.args.entries()].map(([index, arg]) => [arg, own.args[index]]);
          pairs.push(...(isAlike ? other.args.map((arg, index) => [arg, rest.args[index]]) : [[other, rest]]));
          this.used |= reasons;
          return pairs.every(([a, b]) => this.unify(a as Sym, b as Sym, parts)) && from(parts);
        }),
      ),
    );
  }

  /** No goal determines the unknown, so try the bound that it is compared with, and values of its type. */
  private guess(goal: Prop, next: () => boolean): boolean {
    const unknown = undecidedIn(symsOf(goal)) as Unknown;
    const { type } = unknown;
    const values = [
      ...(goal.kind === "atMost" ? this.solvedFor(unknown, goal.left, goal.right) : []),
      ...this.rigid.filter((each) => !each.value && typeKey(each.type) === typeKey(type)).slice(0, mostGuesses),
      ...(isNumeric(unknown) ? [number(0)] : type.kind === "list" ? [data("[]", [], type)] : []),
    ];
    return values.some((value) =>
      this.attempt(() => {
        this.bind(unknown, value, 0n);
        return next();
      }),
    );
  }
}

/** Whether the value is a call with an argument that is yet to be chosen. */
function waitsForArguments(sym: Sym): boolean {
  if (sym.kind === "unknown") return sym.value !== undefined && waitsForArguments(sym.value);
  return sym.kind === "call" && undecidedIn(sym.args) !== undefined;
}

function speaksInductively(prop: Prop): boolean {
  return prop.kind === "and"
    ? prop.parts.some(speaksInductively)
    : prop.kind === "atom" && prop.name.startsWith("inductive ");
}
