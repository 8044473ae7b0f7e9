import type { Formula } from "../../../core/formula.ts";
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

/** The JavaScript that depends on how the code holds a value. */
export interface Notation {
  readonly literal: (position: number) => string;
  readonly nil: string;
  readonly cons: string;
  readonly head: (cell: string) => string;
  readonly tail: (cell: string) => string;
  readonly hasNoData: (variant: string) => string;
  /** As JavaScript's own operators take it. */
  readonly plain: (operand: string) => string;
  readonly compare: string;
  /** Whether a value is held as its id. */
  readonly areIds: boolean;
}

export const onValues: Notation = {
  literal: (position) => `value${position}`,
  nil: "null",
  cons: "pool.cons",
  head: (cell) => `${cell}.head`,
  tail: (cell) => `${cell}.tail`,
  hasNoData: (variant) => `typeof ${variant} === "string"`,
  plain: (operand) => operand,
  compare: "compareValues",
  areIds: false,
};

/** Writes the statements that evaluate and match terms. Each later statement is in the scope of the earlier ones. */
export class TermWriter {
  readonly lines: string[] = [];
  /** Equations that wait for a variable to be bound. */
  tests: Test[] = [];
  private readonly symbols: Symbols;
  private readonly js: Notation;
  /** The statement that gives up: a term has no value, or does not match. */
  private fail: string;
  private scope = new Map<string, Operand>();
  /** The lists and tuples that have been built or matched, so that none is built again. */
  private built = new Map<string, Operand>();
  private depth = 1;
  private count = 0;

  constructor(symbols: Symbols, fail: string, js: Notation = onValues) {
    this.js = js;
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
    else if (isCompound(pattern)) {
      let cell = this.decoded(source);
      const key = this.spelling(pattern);
      if (pattern.kind === "construct") this.failIf(this.js.hasNoData(cell));
      for (const [at, item] of itemsOf(pattern).entries()) {
        if (at > 0) cell = this.define("v", this.js.tail(cell));
        this.match(item, { value: this.define("v", this.js.head(cell)) });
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
    return operator === "==" && ["variable", "cons", "tuple", "construct"].includes((leftBound ? right : left).kind);
  }

  test({ operator, left, right }: Test): void {
    const { compare, plain } = this.js;
    if (operator === "==") {
      const [known, pattern] = this.isBound(left) ? [left, right] : [right, left];
      this.match(pattern, this.operand(known));
    } else if (operator === "!=") this.failIf(`!(${this.differ(this.operand(left), this.operand(right))})`);
    else if (left.type.kind === "tuple")
      this.failIf(`!(${compare}(${this.value(left)}, ${this.value(right)}) ${operator} 0)`);
    else this.failIf(`!(${plain(this.value(left))} ${operator} ${plain(this.value(right))})`);
  }

  /** An expression for whether the formula of a test holds. */
  truth(formula: Formula): string {
    switch (formula.kind) {
      case "constant":
        return String(formula.value);
      case "not":
        return `!${this.truth(formula.body)}`;
      case "iff":
        return `(${this.truth(formula.left)} === ${this.truth(formula.right)})`;
      case "and":
      case "or":
      case "implies": {
        const result = this.name("t");
        this.line(`let ${result} = ${formula.kind === "implies" ? "!" : ""}${this.truth(formula.left)};`);
        this.block(`if (${formula.kind === "and" ? "" : "!"}${result})`, () =>
          this.line(`${result} = ${this.truth(formula.right)};`),
        );
        return result;
      }
      case "compare":
        return this.succeeds(() => this.test(formula));
      case "predicate":
        return this.succeeds(() => {
          const args = formula.args.map((arg) => this.value(arg));
          this.failIf(`!${this.symbols.define(formula.name)}(${args.join(", ")})`);
        });
      default:
        throw new Error(`'${formula.kind}' stands in a test`);
    }
  }

  /** An expression for whether the statements that `write` makes get to their end. It may open loops. */
  succeeds(write: () => unknown, fail?: string): string {
    const [result, label] = [this.name("t"), this.name("attempt")];
    this.line(`let ${result} = false;`);
    this.block(
      `${label}: do`,
      () => {
        const { depth } = this;
        this.fail = fail ?? `break ${label}`;
        write();
        this.line(`${result} = true;`);
        this.line(`break ${label};`);
        while (this.depth > depth) this.close();
      },
      " while (false);",
    );
    return result;
  }

  private matchList(pattern: Extract<Term, { kind: "cons" }>, source: Operand): void {
    const cell = this.decoded(source);
    this.failIf(`${cell} === ${this.js.nil}`);
    this.match(pattern.head, { value: this.define("v", this.js.head(cell)) });
    this.match(pattern.tail, { value: this.define("v", this.js.tail(cell)) });
    const key = this.spelling(pattern);
    if (key !== undefined) this.built.set(key, source);
  }

  /** The same for equal terms. A term with a call has none, since the call may give another value each time. */
  private spelling(term: Term): string | undefined {
    if (term.kind === "variable") return JSON.stringify(term.name);
    if (term.kind === "literal") return String(this.symbols.constant(term.value));
    if (term.kind !== "nil" && term.kind !== "cons" && term.kind !== "tuple" && term.kind !== "construct")
      return undefined;
    const parts = itemsOf(term).map((part) => this.spelling(part));
    return parts.includes(undefined) ? undefined : `${term.kind}(${parts.join()})`;
  }

  private differ(a: Operand, b: Operand): string {
    if (a.id !== undefined && b.id !== undefined) return `${a.id} !== ${b.id}`;
    return `${this.decoded(a)} !== ${this.decoded(b)}`;
  }

  private encoded(operand: Operand): string {
    operand.id ??= this.js.areIds ? (operand.value as string) : this.apply("ids.of", [operand.value as string]);
    return operand.id;
  }

  private decoded(operand: Operand): string {
    operand.value ??= this.js.areIds ? (operand.id as string) : this.define("v", `ids.value(${operand.id})`);
    return operand.value;
  }

  private operand(term: Term): Operand {
    const key = term.kind === "cons" || isCompound(term) ? this.spelling(term) : undefined;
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
        return { id: `id${position}`, value: this.js.literal(position) };
      }
      case "nil":
        return { value: this.js.nil };
      case "cons":
        return { value: this.cons([this.value(term.head)], this.value(term.tail)) };
      case "tuple":
      case "construct":
        if (!isCompound(term)) return this.evaluate(itemsOf(term)[0] as Term);
        return {
          value: this.cons(
            itemsOf(term).map((item) => this.value(item)),
            this.js.nil,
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
        const test = this.js.plain(this.value(term.test));
        this.block(`if (${test})`, () => this.line(`${result} = ${this.value(term.ifTrue)};`));
        this.block("else", () => this.line(`${result} = ${this.value(term.ifFalse)};`));
        return { value: result };
      }
      case "match":
        return { value: this.choose(term) };
    }
  }

  private cons(items: readonly string[], tail: string): string {
    return items.reduceRight((rest, item) => this.apply(this.js.cons, [item, rest]), tail);
  }

  /** Calls a function, and gives the name of its result. */
  protected apply(callee: string, args: readonly string[]): string {
    return this.define("v", `${callee}(${args.join(", ")})`);
  }

  private call(callee: string, args: readonly Term[]): Operand {
    const value = this.apply(
      callee,
      args.map((arg) => this.value(arg)),
    );
    this.failIf(`${value} === undefined`);
    return { value };
  }

  private choose({ subject, cases }: Extract<Term, { kind: "match" }>): string {
    // A tuple that is only written to be taken apart is never built.
    const isSpread = subject.kind === "tuple" && cases.every(({ pattern }) => pattern.kind === "tuple");
    const partsOf = (term: Term): readonly Term[] => (isSpread ? subterms(term) : [term]);
    const operands = partsOf(subject).map((part) => this.operand(part));
    const [result, whole] = [this.name("v"), this.name("match")];
    const { fail } = this;
    this.line(`let ${result};`);
    this.open(`${whole}:`);
    for (const { pattern, result: value } of cases) {
      const label = this.name("case");
      this.block(`${label}:`, () => {
        for (const { name } of variablesOf(pattern)) this.scope.delete(name);
        this.fail = `break ${label}`;
        for (const [at, part] of partsOf(pattern).entries()) this.match(part, { ...operands[at] });
        this.fail = fail;
        this.line(`${result} = ${this.value(value)};`);
        this.line(`break ${whole};`);
      });
    }
    this.close();
    return result;
  }

  /** What a block binds, or converts between ids and values, is not in scope after it. */
  private block(opening: string, write: () => void, closing?: string): void {
    const { scope, built, fail, tests } = this;
    this.built = new Map();
    this.tests = [];
    this.scope = new Map([...scope].map(([name, operand]) => [name, { ...operand }]));
    this.open(opening);
    write();
    this.close(closing);
    Object.assign(this, { scope, built, fail, tests });
  }
}

/** A tuple, or a case with data: each is a list of a fixed length. */
function isCompound(term: Term): boolean {
  return term.kind === "tuple" || (term.kind === "construct" && term.args.length > 0);
}

/** A case starts with its name. */
function itemsOf(term: Term): readonly Term[] {
  return term.kind === "construct"
    ? [{ kind: "literal", value: term.name, type: { kind: "string" } }, ...term.args]
    : subterms(term);
}
