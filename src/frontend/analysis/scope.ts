import type { Formula } from "../../core/formula.ts";
import type { Term, Variable } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import type { Proposition } from "../syntax/tree.ts";
import type { ClosedScope, Typing } from "./closed-scope.ts";
import { type Context, claimName, type Weight } from "./context.ts";
import { type Guess, type Slot, showGuess, unknown } from "./inference.ts";

/** Stands in each term until inference has seen the whole program. */
export const pending: Type = { kind: "int" };

/** The variables and terms of one clause. */
export class Scope implements ClosedScope {
  readonly context: Context;
  readonly owner: string;
  readonly purpose: "rule" | "function" | "constant" | "formula";
  readonly visible = new Map<string, Variable>();
  readonly typings = new Map<Term, Typing>();
  readonly ordered: ClosedScope["ordered"][number][] = [];
  readonly choices = new Map<Term, Formula>();
  readonly matches = new Map<Term, readonly Span[]>();
  readonly tests: Formula[] = [];
  /** Terms and formulas hold each other, so the checker of terms is given that of tests. */
  readonly checkTest: (scope: Scope, test: Proposition, depth: number) => Formula;
  /** Where no call may draw a value or make a check, this says where that is. */
  pure: string | undefined;
  inTest = false;
  readonly weight: Weight = { size: 0, depth: 0 };
  /** Where a name that nothing binds is a new variable, these are the ones so far. */
  implicit: Variable[] | undefined;
  /** Where `_` is allowed, these are the ones so far. */
  wildcards: Variable[] | undefined;
  check: string | undefined;
  private readonly written: Variable[] = [];
  private readonly invented: Variable[] = [];
  private anonymous = 0;

  constructor(context: Context, owner: string, purpose: Scope["purpose"], checkTest: Scope["checkTest"]) {
    this.checkTest = checkTest;
    this.context = context;
    this.owner = owner;
    this.purpose = purpose;
  }

  /** A variable of the user's, visible from now on. */
  declare(name: string, span: Span, slot: Slot = { guess: unknown() }): Variable {
    if (name === "_") return this.invent(span, slot);
    if (["true", "false", "nil"].includes(name)) {
      this.context.reporter.error("reserved-name", `'${name}' is a value, and cannot name a variable`, span);
    }
    const variable = this.typed<Variable>({ kind: "variable", name, type: pending }, { ...slot, span });
    this.visible.set(name, variable);
    this.written.push(variable);
    if (slot.declared?.kind === "time") this.context.times.add(variable);
    this.mention(variable, span);
    return variable;
  }

  mention(variable: Variable, span: Span): void {
    const { guess, span: definition } = this.typingOf(variable);
    const type = (): string => (this.context.times.has(variable) ? "time" : showGuess(guess));
    this.context.mention("variable", { text: variable.name, span }, definition, type);
  }

  /** Runs `check` with these settings. Afterwards they are as before, and the variables that it declared are out of sight. */
  nested<T>(settings: Partial<Pick<Scope, "implicit" | "wildcards" | "pure" | "inTest">>, check: () => T): T {
    const { implicit, wildcards, pure, inTest } = this;
    const before = new Map(this.visible);
    const known = implicit?.length ?? 0;
    Object.assign(this, settings);
    const result = check();
    Object.assign(this, { implicit, wildcards, pure, inTest });
    this.visible.clear();
    const outer = (implicit?.slice(known) ?? []).filter((variable) => !this.isAnonymous(variable));
    for (const [name, variable] of [...before, ...outer.map((each) => [each.name, each] as const)])
      this.visible.set(name, variable);
    return result;
  }

  /** A variable that the user did not name. */
  invent(span: Span, slot: Slot = { guess: unknown() }, name: string = `_${++this.anonymous}`): Variable {
    const variable = this.typed<Variable>({ kind: "variable", name, type: pending }, { ...slot, span });
    this.invented.push(variable);
    return variable;
  }

  isAnonymous(variable: Variable): boolean {
    return this.invented.includes(variable);
  }

  typed<T extends Term>(term: T, typing: Typing): T {
    this.typings.set(term, typing);
    return term;
  }

  typingOf(term: Term): Typing {
    return this.typings.get(term) as Typing;
  }

  guessOf(term: Term): Guess {
    return this.typingOf(term).guess;
  }

  /** Counts one symbol at `depth`, and what it stands for. */
  weigh(depth: number, span: Span, named: Weight = { size: 0, depth: 0 }): void {
    const { weight, context } = this;
    weight.size += 1 + named.size;
    weight.depth = Math.max(weight.depth, depth + named.depth);
    const counting = "with the definitions that it uses";
    const tooDeep = `this is nested too deeply, ${counting} and a level for each operator or list item`;
    context.reporter.within(weight.depth, limits.depth, tooDeep, span);
    context.reporter.within(weight.size, limits.clauseSize, `this clause has too many symbols, ${counting}`, span);
  }

  /** Gives the variables distinct names. The first with a name that the user wrote keeps it. */
  close(): void {
    const taken = new Map<string, number>();
    const clashing = this.written.filter(({ name }) => taken.has(name) || !taken.set(name, 1));
    for (const variable of [...clashing, ...this.invented])
      Object.assign(variable, { name: claimName(variable.name, taken) });
    this.context.scopes.push(this);
  }
}
