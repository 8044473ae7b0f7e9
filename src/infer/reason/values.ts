// Unknowns, the equations that are known of them, and the normal form of a symbolic value. Every change can be undone.
import type { Environment } from "../../core/builtins/builtin.ts";
import { builtinNamed } from "../../core/builtins/table.ts";
import type { Program } from "../../core/program.ts";
import { subterms, type Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { integer, type Scalar } from "../../core/value.ts";
import {
  type Application,
  call,
  data,
  itemsOfTuple,
  keyOf,
  number,
  type Reasons,
  type Sym,
  type Unknown,
  undecidedIn,
} from "./symbols.ts";
import { extended, meaningOfTest, symOf } from "./translate.ts";

/** An equation whose left side is a call that cannot be computed. */
export interface Rewrite {
  readonly from: Application;
  readonly to: Sym;
  readonly reasons: Reasons;
}

/** Thrown when a search has used up its steps. */
export class Exhausted {}

const onScalars = ["f_contains", "f_covers", "f_masklen", "f_is_less", "f_is_at_most"];
const operators: Readonly<Record<string, (a: bigint, b: bigint) => bigint | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
};
const largestFactor = 2n ** 256n;

export class Values {
  readonly program: Program;
  /** The hypotheses that have been relied on since this was last set. */
  used: Reasons = 0n;
  stepsLeft = 0;
  /** Changes whenever an equation comes or goes. */
  version = 0;
  readonly rewrites = new Map<string, Rewrite>();
  /** The calls of the program's own functions that have been met, by key. */
  readonly calls = new Map<string, Application>();
  readonly rigid: Unknown[] = [];
  /** Tests and unknowns on which a normal form has got stuck. */
  readonly obstacles: Sym[] = [];
  private readonly trail: (() => void)[] = [];
  private unknowns = 0;

  constructor(program: Program) {
    this.program = program;
  }

  step(count: number = 1): void {
    this.stepsLeft -= count;
    if (this.stepsLeft < 0) throw new Exhausted();
  }

  /** Whatever `work` changes is undone afterwards. */
  tentatively<T>(work: () => T): T {
    const mark = this.trail.length;
    try {
      return work();
    } finally {
      while (this.trail.length > mark) this.trail.pop()?.();
    }
  }

  onUndo(undo: () => void): void {
    this.trail.push(undo);
  }

  push<T>(list: T[], item: T): void {
    list.push(item);
    this.onUndo(() => list.pop());
  }

  /** False if the item was there already. */
  add<T>(set: Set<T>, item: T): boolean {
    if (set.has(item)) return false;
    set.add(item);
    this.onUndo(() => set.delete(item));
    return true;
  }

  /** A tuple is made of unknowns from the start. */
  fresh(type: Type, flexible: boolean, generation: number = 0): Sym {
    if (type.kind === "tuple") {
      const items = type.items.map((item) => this.fresh(item, flexible, generation));
      return data(",", items, type);
    }
    const unknown: Unknown = {
      kind: "unknown",
      id: this.unknowns++,
      type,
      flexible,
      generation,
      value: undefined,
      reasons: 0n,
    };
    if (!flexible) this.push(this.rigid, unknown);
    return unknown;
  }

  bind(unknown: Unknown, value: Sym, reasons: Reasons): void {
    unknown.value = value;
    unknown.reasons = reasons;
    if (!unknown.flexible) this.changed();
    this.onUndo(() => {
      unknown.value = undefined;
    });
  }

  setRewrite(key: string, rewrite: Rewrite | undefined): void {
    const put = (value: Rewrite | undefined): unknown =>
      value ? this.rewrites.set(key, value) : this.rewrites.delete(key);
    const before = this.rewrites.get(key);
    put(rewrite);
    this.changed();
    this.onUndo(() => put(before));
  }

  private versions = 0;

  changed(): void {
    const before = this.version;
    this.version = ++this.versions;
    this.onUndo(() => {
      this.version = before;
    });
  }

  normal(sym: Sym): Sym {
    if (sym.kind === "value") return sym;
    if (sym.kind === "unknown") {
      if (sym.value === undefined) return sym;
      if (sym.reasons !== 0n) this.used |= sym.reasons;
      return this.normal(sym.value);
    }
    if (sym.kind === "data")
      return sym.args.length === 0
        ? sym
        : data(
            sym.name,
            sym.args.map((arg) => this.normal(arg)),
            sym.type,
          );
    this.step();
    const applied = { ...sym, args: sym.args.map((arg) => this.normal(arg)) };
    const result = this.computed(applied);
    if (result) return this.normal(result);
    const isOwn = this.program.functions.has(sym.name);
    if (this.rewrites.size === 0 && !isOwn) return applied;
    const key = keyOf(applied);
    if (isOwn && !this.calls.has(key) && !undecidedIn(applied.args)) {
      this.calls.set(key, applied);
      this.onUndo(() => this.calls.delete(key));
    }
    const rewrite = this.rewrites.get(key);
    if (rewrite === undefined) return applied;
    this.used |= rewrite.reasons;
    return this.normal(rewrite.to);
  }

  /** One step of computation, on arguments in normal form. */
  private computed(applied: Application): Sym | undefined {
    const { name, args, type, choice } = applied;
    const [first, second] = args as [Sym | undefined, Sym];
    if (first === undefined) return undefined;
    if (choice) return this.chosen(choice, args);
    if (name === "if") {
      const test = first.kind === "value" || meaningOfTest(first) ? first : undefined;
      if (test?.kind === "value") return args[Number(test.value) === 0 ? 2 : 1];
      if (test) return this.stuckOn(test);
      if (first.kind === "call" && (first.name === "if" || first.choice)) return undefined;
      return call("if", [call("f_is_equal", [first, number(0)]), args[2] as Sym, second], type);
    }
    // So that `(X + 1) + 1` and `X + 2` are written alike.
    if (name === "+" && second.kind === "value" && first.kind === "call" && first.name === "+") {
      const [base, offset] = first.args as [Sym, Sym];
      if (offset.kind === "value") return call("+", [base, call("+", [offset, second])], type);
    }
    if (name.startsWith("#")) return first.kind === "data" ? first.args[Number(name.slice(1))] : undefined;
    if ((name === "f_is_equal" || name === "f_covers") && keyOf(first) === keyOf(second)) return number(1);
    if (first.kind === "value" && args.every(({ kind }) => kind === "value") && !this.program.functions.has(name)) {
      const scalars = args.map((arg) => (arg as typeof first).value);
      const operator = Object.hasOwn(operators, name) ? operators[name] : undefined;
      const result = operator?.(BigInt(scalars[0] as Scalar), BigInt(scalars[1] as Scalar));
      if (result !== undefined && result < largestFactor && result > -largestFactor) return number(integer(result));
      if (name === "f_is_equal") return number(0);
      if (!onScalars.includes(name)) return undefined;
      const types = args.map((arg) => arg.type);
      return number(builtinNamed(name).javascript({} as Environment, types)(...scalars) as number);
    }
    const defined = this.program.functions.get(name);
    if (defined === undefined) return this.onList(name, first, second, type);
    const decreasing = args[defined.decreasing ?? -1];
    if (decreasing === undefined || defined.body === undefined) return undefined;
    if (decreasing.kind !== "data") return undefined;
    return symOf(this.program, defined.body, extended(new Map(), defined.parameters, args));
  }

  private onList(name: string, list: Sym, second: Sym, type: Type): Sym | undefined {
    const concat = (front: Sym, back: Sym): Sym => call("f_concat", [front, back], list.type);
    const nil = data("[]", [], list.type);
    if (name === "f_concat" && second.kind === "data" && second.name === "[]") return list;
    if (list.kind === "call" && list.name === "f_concat") {
      const [front, back] = list.args as [Sym, Sym];
      if (name === "f_concat") return concat(front, concat(back, second));
      if (name === "f_size") return call("+", [call(name, [front]), call(name, [back])]);
      if (name === "f_reverse") return concat(call(name, [back], type), call(name, [front], type));
      if (name === "f_last" && back.kind === "data") return call(name, [back], type);
    }
    if (list.kind === "call" && list.name === "f_reverse" && name === "f_size") return call(name, list.args);
    if (list.kind !== "data") return undefined;
    const [head, tail] = list.args;
    if (head === undefined || tail === undefined) {
      if (name === "f_concat") return second;
      return name === "f_size" ? number(0) : name === "f_reverse" ? list : undefined;
    }
    switch (name) {
      case "f_first":
        return head;
      case "f_removeFirst":
        return tail;
      case "f_size":
        return call("+", [call(name, [tail]), number(1)]);
      case "f_concat":
        return data("::", [head, concat(tail, second)], type);
      case "f_reverse":
        return concat(call(name, [tail], type), data("::", [head, nil], type));
      case "f_last":
        if (tail.kind === "unknown") return this.stuckOn(tail);
        if (tail.kind === "data") return tail.name === "[]" ? head : call(name, [tail], type);
        return undefined;
      case "f_item":
        if (second.kind !== "value") return undefined;
        return Number(second.value) === 1 ? head : call(name, [tail, call("-", [second, number(1)])], type);
      default:
        return undefined;
    }
  }

  private stuckOn(obstacle: Sym): undefined {
    if (!undecidedIn([obstacle])) this.obstacles.push(obstacle);
    return undefined;
  }

  private chosen(
    { term, free }: NonNullable<Application["choice"]>,
    [subject, ...values]: readonly Sym[],
  ): Sym | undefined {
    for (const { pattern, result } of term.cases) {
      const scope = new Map(free.map((name, index) => [name, values[index] as Sym]));
      const fit = this.fits(pattern, subject as Sym, scope);
      if (fit !== false) return fit && symOf(this.program, result, scope);
    }
    return undefined;
  }

  /** None if too little is known of the value. */
  private fits(pattern: Term, value: Sym, scope: Map<string, Sym>): boolean | undefined {
    if (pattern.kind === "variable") return scope.set(pattern.name, value).size > 0;
    if (pattern.kind === "literal") {
      const test = this.normal(call("f_is_equal", [value, symOf(this.program, pattern, scope)]));
      return test.kind === "value" ? Number(test.value) === 1 : this.stuckOn(test);
    }
    if (pattern.kind !== "tuple" && value.kind !== "data") return this.stuckOn(value);
    const name = pattern.kind === "construct" ? pattern.name : pattern.kind === "nil" ? "[]" : "::";
    if (pattern.kind !== "tuple" && value.kind === "data" && value.name !== name) return false;
    const parts = itemsOfTuple(value);
    const fits = subterms(pattern).map((part, index) => this.fits(part, this.normal(parts[index] as Sym), scope));
    return fits.includes(false) ? false : fits.includes(undefined) ? undefined : true;
  }
}
