import type { Span } from "../../source/position.ts";
import type { ComparisonOperator, Literal, Name } from "../syntax/tree.ts";

/** An `.olg` file after preprocessing, without the clauses that RapidNet ignores. */
export interface Source {
  readonly tables: readonly Table[];
  readonly rules: readonly Rule[];
}

export interface Table {
  readonly name: Name;
  /** Missing for a hard table. */
  readonly lifetimeSeconds?: number;
  /** Columns are counted from 0. With no keys, the whole row is the key. */
  readonly keys: readonly { readonly column: number; readonly type?: string; readonly span: Span }[];
  readonly span: Span;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "<<" | ">>";

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly span: Span;
}

export interface Binary<Kind, Operator> {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Expr;
  readonly right: Expr;
  readonly span: Span;
}

export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expr[];
  readonly span: Span;
}

export interface Interval {
  readonly kind: "interval";
  readonly point: Expr;
  readonly start: Expr;
  readonly end: Expr;
  readonly withStart: boolean;
  readonly withEnd: boolean;
  readonly span: Span;
}

export type Expr =
  | Variable
  | ({ readonly kind: "literal"; readonly span: Span } & Literal)
  | Call
  | Binary<"arithmetic", ArithmeticOperator>
  | Binary<"compare", ComparisonOperator>
  | Binary<"logic", "&&" | "||">
  | { readonly kind: "not"; readonly operand: Expr; readonly span: Span }
  | Interval
  /** Only lowering writes these, in heads: the evaluating node, each of its neighbours, and a missing column. */
  | { readonly kind: "here" | "neighbours" | "nil"; readonly span: Span };

export interface Aggregate {
  readonly operator: "min" | "max" | "count" | "list";
  readonly column: number;
  readonly span: Span;
}

/** An atom as written. In SeNDlog it may have no `@`, or one that trails. */
export interface WrittenAtom {
  readonly name: Name;
  readonly args: readonly Expr[];
  /** The column that carries `@`. */
  readonly at?: number;
  readonly aggregate?: Aggregate;
  readonly speaker?: Variable;
  readonly destination?: Variable;
  readonly span: Span;
}

export interface Assignment {
  readonly target: Variable;
  readonly value: Expr;
  readonly span: Span;
}

/** The body is kept in RapidNet's order of evaluation: joins, then assignments, then tests. */
export interface Rule<Atom = WrittenAtom> {
  readonly label?: Name;
  /** The `N` of the `At N:` in force. */
  readonly context?: Variable;
  /** The `delete` before the head. */
  readonly deletes?: Span;
  /** The `delete` that makes the rule wait for the first table to lose a row. */
  readonly onLoss?: Span;
  readonly head: Atom;
  readonly atoms: readonly Atom[];
  readonly assignments: readonly Assignment[];
  readonly tests: readonly Expr[];
  readonly span: Span;
}

/** An atom with all its columns. In a body they are distinct variables, except for the settings of `periodic`. */
export interface Atom {
  readonly name: Name;
  readonly args: readonly Expr[];
  readonly at: number;
  readonly aggregate?: Aggregate;
  /** The column of the node that `says` it. */
  readonly speaker?: number;
  readonly span: Span;
}

export interface LocatedRule extends Rule<Atom> {
  readonly label: Name;
}

export function variable(name: string, span: Span): Variable {
  return { kind: "variable", name, span };
}

export function locationOf(atom: Atom): Expr {
  return atom.args[atom.at] as Expr;
}

export function nameOf(expr: Expr | undefined): string | undefined {
  return expr?.kind === "variable" ? expr.name : undefined;
}

export function isTimer(atom: { readonly name: Name }): boolean {
  return atom.name.text === "periodic";
}

/** The variables that a body atom binds. */
export function boundBy(atom: Atom): Variable[] {
  return (isTimer(atom) ? atom.args.slice(0, 2) : atom.args).filter((arg) => arg.kind === "variable");
}

export function countsRows(head: Atom): boolean {
  return head.aggregate?.operator === "count" || head.aggregate?.operator === "list";
}

/** Takes `wanted`, or the first of `wanted_2`, `wanted_3`... that is free. */
export function claimName(taken: Set<string>, wanted: string): string {
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}_${suffix}`;
  taken.add(name);
  return name;
}
