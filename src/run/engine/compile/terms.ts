import { type Comparison, subterms, type Term, type Variable, variablesOf } from "../../../core/term.ts";
import type { Symbols } from "./symbols.ts";

/** JavaScript for one value: its id, the value itself, or both. Most columns pass from row to row as ids alone. */
export interface Operand {
  id?: string;
  value?: string;
}

export interface Test {
  readonly operator: Comparison;
  readonly left: Term;
  readonly right: Term;
}

/** Writes the statements that evaluate and match terms. Each later statement is in the scope of the earlier ones. */
export class TermWriter {
  readonly lines: string[] = [];
  /** Equations that wait for a variable to be bound. */
  readonly tests: Test[] = [];
  private readonly symbols: Symbols;
  /** The statement that gives up: a term has no value, or does not match. */
  private readonly fail: string;
  private scope = new Map<string, Operand>();
  /** The lists and tuples that have been built or matched, so that none is built again. */
  private built = new Map<string, Operand>();
  private depth = 1;
  private count = 0;

  constructor(symbols: Symbols, fail: string) {
    this.symbols = symbols;
    this.fail = fail;
  }

  line(text: string): void {
    this.lines.push(`${"  ".repeat(this.depth)}${text}`);
  }

  open(text: string): void {
    this.line(`${text} {`);
    this.depth++;
  }

  close(text: string = ""): void {
    this.depth--;
    this.line(`}${text}`);
  }

  name(prefix: string): string {
    return `${prefix}${this.count++}`;
  }

  define(prefix: string, expression: string): string {
    const name = this.name(prefix);
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  failIf(condition: string): void {
    this.line(`if (${condition}) ${this.fail};`);
  }

  isBound(term: Term): boolean {
    return variablesOf(term).every(({ name }) => this.scope.has(name));
  }

  id(term: Term): string {
    return this.encoded(this.operand(term));
  }

  value(term: Term): string {
    return this.decoded(this.operand(term));
  }

  /** Binds the pattern's free variables. A call that cannot be evaluated yet joins `tests`. */
  match(pattern: Term, source: Operand): void {
    if (pattern.kind === "variable" && !this.scope.has(pattern.name)) this.scope.set(pattern.name, source);
    else if (pattern.kind === "cons") this.matchList(pattern, source);
    else if (pattern.kind === "tuple") {
      let cell = this.decoded(source);
      const key = this.spelling(pattern);
      for (const [at, item] of pattern.items.entries()) {
        if (at > 0) cell = this.define("v", `${cell}.tail`);
        this.match(item, { value: `${cell}.head` });
      }
      if (key !== undefined) this.built.set(key, source);
    } else if (this.isBound(pattern)) this.failIf(this.differ(this.operand(pattern), source));
    else {
      const held: Variable = { kind: "variable", name: this.name("held "), type: pattern.type };
      this.scope.set(held.name, source);
      this.tests.push({ operator: "==", left: held, right: pattern });
    }
  }

  /** Whether `test` can run now, and would get somewhere. */
  isReady({ operator, left, right }: Test): boolean {
    const [leftBound, rightBound] = [this.isBound(left), this.isBound(right)];
    if (leftBound === rightBound) return leftBound;
    return operator === "==" && ["variable", "cons", "tuple"].includes((leftBound ? right : left).kind);
  }

  test({ operator, left, right }: Test): void {
    if (operator === "==") {
      const [known, pattern] = this.isBound(left) ? [left, right] : [right, left];
      this.match(pattern, this.operand(known));
    } else if (operator === "!=") this.failIf(`!(${this.differ(this.operand(left), this.operand(right))})`);
    else this.failIf(`!(${this.value(left)} ${operator} ${this.value(right)})`);
  }

  private matchList(pattern: Extract<Term, { kind: "cons" }>, source: Operand): void {
    const cell = this.decoded(source);
    this.failIf(`${cell} === null`);
    this.match(pattern.head, { value: `${cell}.head` });
    this.match(pattern.tail, { value: this.define("v", `${cell}.tail`) });
    const key = this.spelling(pattern);
    if (key !== undefined) this.built.set(key, source);
  }

  /** The same for equal terms. A term with a call has none, since the call may give another value each time. */
  private spelling(term: Term): string | undefined {
    if (term.kind === "variable") return JSON.stringify(term.name);
    if (term.kind === "literal") return String(this.symbols.constant(term.value));
    if (term.kind !== "nil" && term.kind !== "cons" && term.kind !== "tuple") return undefined;
    const parts = subterms(term).map((part) => this.spelling(part));
    return parts.includes(undefined) ? undefined : `${term.kind}(${parts.join()})`;
  }

  private differ(a: Operand, b: Operand): string {
    if (a.id !== undefined && b.id !== undefined) return `${a.id} !== ${b.id}`;
    return `${this.decoded(a)} !== ${this.decoded(b)}`;
  }

  private encoded(operand: Operand): string {
    operand.id ??= this.define("i", `ids.of(${operand.value})`);
    return operand.id;
  }

  private decoded(operand: Operand): string {
    operand.value ??= this.define("v", `ids.value(${operand.id})`);
    return operand.value;
  }

  private operand(term: Term): Operand {
    const key = term.kind === "cons" || term.kind === "tuple" ? this.spelling(term) : undefined;
    if (key === undefined) return this.evaluate(term);
    const operand = this.built.get(key) ?? this.evaluate(term);
    this.built.set(key, operand);
    return operand;
  }

  private evaluate(term: Term): Operand {
    switch (term.kind) {
      case "variable": {
        const bound = this.scope.get(term.name);
        if (bound === undefined) throw new Error(`nothing binds the variable ${term.name}`);
        return bound;
      }
      case "literal": {
        const position = this.symbols.constant(term.value);
        return { id: `id${position}`, value: `value${position}` };
      }
      case "nil":
        return { value: "null" };
      case "cons":
        return { value: this.cons([this.value(term.head)], this.value(term.tail)) };
      case "tuple":
        return {
          value: this.cons(
            term.items.map((item) => this.value(item)),
            "null",
          ),
        };
      case "builtin":
        return this.call(
          this.symbols.builtin(
            term.name,
            term.args.map(({ type }) => type),
          ),
          term.args,
        );
      case "call":
        return this.call(this.symbols.function(term.name), term.args);
      case "conditional": {
        const result = this.name("v");
        this.line(`let ${result};`);
        const test = this.value(term.test);
        this.branch(`if (${test})`, result, term.ifTrue);
        this.branch("else", result, term.ifFalse);
        return { value: result };
      }
    }
  }

  private cons(items: readonly string[], tail: string): string {
    return items.reduceRight((rest, item) => this.define("v", `pool.cons(${item}, ${rest})`), tail);
  }

  private call(callee: string, args: readonly Term[]): Operand {
    const value = this.define("v", `${callee}(${args.map((arg) => this.value(arg)).join(", ")})`);
    this.failIf(`${value} === undefined`);
    return { value };
  }

  /** What a branch converts between ids and values is not in scope after it. */
  private branch(opening: string, result: string, term: Term): void {
    const [outer, built] = [this.scope, this.built];
    this.built = new Map();
    this.scope = new Map([...outer].map(([name, operand]) => [name, { ...operand }]));
    this.open(opening);
    this.line(`${result} = ${this.value(term)};`);
    this.close();
    this.scope = outer;
    this.built = built;
  }
}
