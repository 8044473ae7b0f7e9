import { builtinNamed } from "../../core/builtins/table.ts";
import { compares } from "../../core/evaluate.ts";
import type { Program } from "../../core/program.ts";
import { type Call, type Comparison, type MatchCase, mapSubterms, type Term } from "../../core/term.ts";
import { type Bindings, type Progress, TooLarge } from "./bindings.ts";
import { inverse } from "./inverses.ts";
import { hole, intTerm, isKey, isProjection, isSeal, keyTerm, sealTerm } from "./terms.ts";
import type { Values } from "./values.ts";

/** A condition that waits until enough of its holes are filled. */
export type Constraint = { settled: boolean } & (
  | { readonly kind: "call"; readonly call: Call; readonly result: Term }
  | {
      readonly kind: "compare";
      readonly operator: Exclude<Comparison, "==">;
      readonly left: Term;
      readonly right: Term;
    }
  /** A `match` or an `if`. Only the case that is taken is unfolded, so a recursive function unfolds as far as it must. */
  | {
      readonly kind: "choice";
      readonly subject: Term;
      readonly cases: readonly MatchCase[];
      readonly frame: Frame;
      readonly result: Term;
    }
);

const mostConstraints = 2000;

/** The holes that stand for the variables of one use of a rule. */
export type Frame = Map<string, Term>;

/** Turns the terms and tests of rules into constraints on holes, and settles them as the holes are filled. */
export class Solver {
  readonly constraints: Constraint[] = [];
  private readonly functions: Program["functions"];
  private readonly bindings: Bindings;
  private readonly values: Values;

  constructor(program: Program, values: Values, bindings: Bindings) {
    this.bindings = bindings;
    this.functions = program.functions;
    this.values = values;
  }

  /** A rule's term with holes for its variables, and a hole and a constraint for each call. */
  instantiate(term: Term, frame: Frame): Term {
    if (term.kind === "variable") {
      if (!frame.has(term.name)) frame.set(term.name, hole(term.type));
      return frame.get(term.name) as Term;
    }
    if (term.kind === "conditional") {
      const cases = [
        { pattern: intTerm(0), result: term.ifFalse },
        { pattern: hole(term.test.type), result: term.ifTrue },
      ];
      return this.instantiate({ kind: "match", subject: term.test, cases, type: term.type }, frame);
    }
    if (term.kind === "match") {
      if (this.constraints.length > mostConstraints) throw new TooLarge();
      const [subject, result] = [this.instantiate(term.subject, frame), hole(term.type)];
      this.bindings.push(this.constraints, {
        kind: "choice",
        subject,
        cases: term.cases,
        frame,
        result,
        settled: false,
      });
      return result;
    }
    const made = mapSubterms(term, (part) => this.instantiate(part, frame));
    if (made.kind === "call") {
      const { parameters = [], body } = this.functions.get(made.name) ?? {};
      const inner: Frame = new Map(parameters.map(({ name }, index) => [name, made.args[index] as Term]));
      return body ? this.instantiate(body, inner) : hole(made.type);
    }
    if (made.kind !== "builtin" || isSeal(made) || isKey(made)) return made;
    const result = hole(made.type);
    if (builtinNamed(made.name).meaning.kind !== "fresh")
      this.bindings.push(this.constraints, { kind: "call", call: made, result, settled: false });
    return result;
  }

  compare(operator: Comparison, left: Term, right: Term): boolean {
    return operator === "=="
      ? this.bindings.unify(left, right)
      : this.bindings.push(this.constraints, { kind: "compare", operator, left, right, settled: false });
  }

  /** Settles every constraint that can be. False if one fails. */
  propagate(): boolean {
    for (let before = -1; before !== this.bindings.mark(); ) {
      before = this.bindings.mark();
      for (const constraint of this.constraints) {
        const progress = constraint.settled ? undefined : this.progress(constraint);
        if (progress === false) return false;
        if (progress === undefined) continue;
        constraint.settled = true;
        this.bindings.onUndo(() => Object.assign(constraint, { settled: false }));
      }
    }
    return true;
  }

  private progress(constraint: Constraint): Progress {
    if (constraint.kind === "call") return this.call(constraint.call, constraint.result);
    if (constraint.kind === "choice") return this.choose(constraint);
    const { bindings, values } = this;
    const { operator, left, right } = constraint;
    if (operator === "!=") {
      const equal = bindings.equal(left, right);
      return equal === undefined ? undefined : !equal;
    }
    if (bindings.findHole(left) || bindings.findHole(right)) return undefined;
    return compares(operator, values.valueOf(bindings.whole(left)), values.valueOf(bindings.whole(right)));
  }

  private choose({ subject, cases, frame, result }: Extract<Constraint, { kind: "choice" }>): Progress {
    const { bindings } = this;
    for (const { pattern, result: outcome } of cases) {
      const fits = bindings.fits(pattern, subject);
      if (fits === undefined) return undefined;
      if (!fits) continue;
      const isBound =
        (pattern.kind === "variable" && pattern.name === "") ||
        bindings.unify(this.instantiate(pattern, frame), subject);
      return isBound && bindings.unify(result, this.instantiate(outcome, frame));
    }
    return false;
  }

  private call(call: Call, result: Term): Progress {
    const { meaning } = builtinNamed(call.name);
    const known = call.args.every((arg) => !this.bindings.findHole(arg));
    if (meaning.kind === "check") {
      const outcome = this.bindings.top(result);
      if (outcome.kind === "literal" && outcome.value === 1) return this.passes(meaning.check, call.args);
      if (!known) return undefined;
      return this.bindings.unify(
        result,
        intTerm(Number(this.bindings.attempt(() => this.passes(meaning.check, call.args)))),
      );
    }
    if (!known && isProjection(call) && !this.bindings.findHole(result)) {
      return this.bindings.unify(call.args[0] as Term, this.values.widened(this.bindings.whole(result)));
    }
    if (!known) return inverse(this.bindings, call, result);
    const value = this.values.apply(this.bindings.whole(call) as Call);
    return value !== undefined && this.bindings.unify(result, value);
  }

  /** A check passes exactly when its seal was made of that message, with the matching key. */
  private passes(check: "verify" | "verifymac", args: readonly Term[]): boolean {
    const [message, seal, key] = args as [Term, Term, Term];
    if (check === "verifymac") return this.bindings.unify(seal, sealTerm("mac", message, key));
    const owner = hole({ kind: "node" });
    return (
      this.bindings.unify(key, keyTerm("public", owner)) &&
      this.bindings.unify(seal, sealTerm("sig", message, keyTerm("private", owner)))
    );
  }
}
