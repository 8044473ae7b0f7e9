// Reads the arguments of a directive.
import type { Program, Relation } from "../../core/program.ts";
import { closedRelations } from "../../core/rest.ts";
import type { ScenarioEntry } from "../../frontend/syntax/scenario-tree.ts";
import type { Expression, Name } from "../../frontend/syntax/tree.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { pathBeside } from "../../source/read.ts";
import { suggestion } from "../../source/suggest.ts";
import type { Action } from "./scenario.ts";

export type Directive = Extract<ScenarioEntry, { kind: "directive" }>;

export function relationNamed(program: Program, { text, span }: Name): Relation {
  const hint = (): string =>
    suggestion(text, program.relations.keys()) ?? "use it in a rule, or declare it as an `input` of the program";
  return program.relations.get(text) ?? refuse("unknown-relation", `the program has no relation ${text}`, span, hint());
}

export function refuseClosed(program: Program, relation: string, span: Span | undefined): void {
  const why = closedRelations(program).get(relation);
  if (why === undefined) return;
  const hint = "the proofs take each of its rows for derived by a rule; give an input from which a rule derives it";
  refuse("fact-with-invariant", `${relation} ${why}, so it cannot be given facts`, span, hint);
}

export function refuseLateStatic({ kind, relation, span }: Pick<Action, "kind" | "relation" | "span">): never {
  const what = kind === "delete" ? "its rows cannot be withdrawn" : "its rows must all be given at the start";
  return refuse(
    "static-row",
    `${relation} is static, so ${what}`,
    span,
    `to let it change, declare ${relation} as a plain input`,
  );
}

export function refuseFalseSender({ sender, relation, span }: Action, column: number): never {
  const message = `column ${column + 1} of ${relation} is its true sender, so ${sender} can send only in its own name`;
  return refuse("false-sender", message, span, `put ${sender} in that column`);
}

/** A node is a bare name, or else a string, a whole number or an address, as topologies name them. */
export function nodeName(expression: Expression | undefined): string | undefined {
  if (expression?.kind === "name") return expression.name;
  const named = expression?.kind === "literal" && ["string", "int", "ip", "node"].includes(expression.type);
  return named ? String(expression.value) : undefined;
}

/** Reads a directive's arguments from left to right. Each refusal shows how the directive is written. */
export class Arguments {
  readonly span: Span;
  private readonly args: readonly Expression[];
  private readonly usage: string;
  private at = 0;

  constructor({ args, span }: Directive, usage: string) {
    this.span = span;
    this.args = args;
    this.usage = usage;
  }

  get left(): number {
    return this.args.length - this.at;
  }

  expected(what: string, at: Expression | undefined = this.args[this.at - 1]): never {
    return refuse("bad-directive", `expected ${what}`, at?.span ?? this.span, `write it as: ${this.usage}`);
  }

  node(): string {
    return nodeName(this.args[this.at++]) ?? this.expected("a node");
  }

  name(what: string): Name {
    const arg = this.args[this.at++];
    return arg?.kind === "name" ? { text: arg.name, span: arg.span } : this.expected(what);
  }

  /** Takes the word if it comes next. */
  sees(word: string): boolean {
    const arg = this.args[this.at];
    const seen = arg?.kind === "name" && arg.name === word;
    if (seen) this.at++;
    return seen;
  }

  word(word: string): void {
    if (this.name(`'${word}'`).text !== word) this.expected(`'${word}'`);
  }

  number(least: number): number {
    const arg = this.args[this.at++];
    const value = arg?.kind === "literal" && arg.type === "int" ? arg.value : undefined;
    return typeof value === "number" && value >= least ? value : this.expected(`a whole number, ${least} or more`);
  }

  /** A name or a constant, and what stands for it in a table of results. */
  value(): [number | string, Expression] {
    const arg = this.args[this.at++];
    if (arg?.kind === "name") return [arg.name, arg];
    const value = arg?.kind === "literal" ? arg.value : undefined;
    // 2.0 and 2 are one point, which fits a column of either type.
    if (arg && typeof value === "number" && Number.isInteger(value))
      return [value, { kind: "literal", type: "int", value, span: arg.span }];
    const isPlain = typeof value === "number" || typeof value === "string";
    return arg && isPlain ? [value, arg] : this.expected("a number, a name, an address or text in double quotes");
  }

  text(type: "string" | "ip" = "string"): string {
    const arg = this.args[this.at++];
    if (arg?.kind === "literal" && (arg.type === type || arg.type === "string")) return arg.value;
    return this.expected(type === "ip" ? "an address" : "text in double quotes");
  }

  /** Relative to the scenario's file. */
  path(): string {
    return pathBeside(this.text(), this.span);
  }

  /** Applies `read` until no argument is left, and at least once. */
  each<T>(read: () => T): T[] {
    const items = [read()];
    while (this.left > 0) items.push(read());
    return items;
  }

  end(): void {
    if (this.left > 0) this.expected("a full stop", this.args[this.at]);
  }
}
