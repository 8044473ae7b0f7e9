import type { SourceFile, Span } from "../../source/position.ts";

/** A program as written, in either dialect: no name is resolved and nothing is typed. Spans may be in several files. */
export interface SyntaxTree {
  readonly clauses: readonly Clause[];
  /** The names that text with errors may have introduced. That one of them is missing is no further error. */
  readonly lost?: ReadonlySet<string> | "any";
  /** The `.sl` files that were imported, each after those that it imports. */
  readonly modules?: readonly SourceFile[];
}

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type TypeExpression = { readonly span: Span } & (
  | { readonly kind: "named"; readonly name: string }
  | { readonly kind: "list"; readonly element: TypeExpression }
  | { readonly kind: "tuple"; readonly items: readonly TypeExpression[] }
);

/** An `int` is a number while it is a safe integer, and a bigint beyond. An address is its text as written. */
export type Literal =
  | { readonly type: "int"; readonly value: number | bigint }
  | { readonly type: "string" | "node" | "ip" | "cidr"; readonly value: string }
  | { readonly type: "bool"; readonly value: boolean }
  | { readonly type: "real"; readonly value: number }
  | { readonly type: "id"; readonly value: bigint };

export type Expression = { readonly span: Span } & (
  | ({ readonly kind: "literal" } & Literal)
  /** A constant or a case if one has this name, and otherwise a variable. In a scenario, a case or a node. */
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "wildcard" }
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "cons"; readonly head: Expression; readonly tail: Expression }
  | { readonly kind: "tuple"; readonly items: readonly Expression[] }
  /** A function, a case with data, or a built-in by any of its names. `a + b` calls `+`, and `-a` is `0 - a`. */
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: "if"; readonly test: Proposition; readonly ifTrue: Expression; readonly ifFalse: Expression }
  | {
      readonly kind: "match";
      readonly subject: Expression;
      readonly cases: readonly { readonly pattern: Expression; readonly result: Expression }[];
    }
  /** RapidNet's: the test is a number. */
  | {
      readonly kind: "conditional";
      readonly test: Expression;
      readonly ifTrue: Expression;
      readonly ifFalse: Expression;
    }
);

export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** `p(@L, X)`. The first argument is the location. */
export interface Tuple {
  readonly relation: Name;
  readonly args: readonly Expression[];
  readonly span: Span;
}

export type AggregateOperator = "min" | "max" | "count" | "sum" | "list";

/** The argument at an aggregate's `column`, counted from 0, is the term that is aggregated. */
export interface HeadTuple extends Tuple {
  readonly aggregate?: {
    readonly operator: AggregateOperator;
    readonly column: number;
    readonly yieldsWhenEmpty: boolean;
    readonly ties?: "first";
    readonly span: Span;
  };
}

/** Durations are milliseconds. They and `count` are number literals, or expressions over constants. */
export interface Timer {
  readonly kind: "timer";
  readonly location?: Expression;
  readonly nonce?: Name;
  readonly period: Expression;
  /** Missing, or 0, for ever. */
  readonly count?: Expression;
  /** Missing for one period. */
  readonly delay?: Expression;
  readonly jitter?: Expression;
}

export type Premise = { readonly span: Span } & (
  | { readonly kind: "tuple" | "removed"; readonly tuple: Tuple }
  | { readonly kind: "lookup"; readonly address: Expression; readonly tuple: Tuple }
  /** `X := e` is `==`. */
  | {
      readonly kind: "compare";
      readonly operator: ComparisonOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** A `define`, or a condition that is made of several. */
  | { readonly kind: "test"; readonly formula: Proposition }
  | { readonly kind: "not"; readonly body: readonly Premise[] }
  | { readonly kind: "or"; readonly left: readonly Premise[]; readonly right: readonly Premise[] }
  | Timer
  | { readonly kind: "neighbour"; readonly location?: Expression; readonly node: Name }
);

export interface Binder {
  readonly name: Name;
  readonly type?: TypeExpression;
}

/** `@T`, or `@(I, T)`. */
export interface Stamp {
  readonly node?: Expression;
  readonly time: Expression;
}

export type Proposition = { readonly span: Span } & (
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "not"; readonly body: Proposition }
  | { readonly kind: "and" | "or" | "implies" | "iff"; readonly left: Proposition; readonly right: Proposition }
  | { readonly kind: "forall" | "exists"; readonly binders: readonly Binder[]; readonly body: Proposition }
  | {
      readonly kind: "compare";
      readonly operator: ComparisonOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "derived"; readonly tuple: Tuple; readonly stamp: Stamp }
  /** A tuple with no time. */
  | { readonly kind: "present"; readonly tuple: Tuple }
  | { readonly kind: "holds"; readonly tuple: Tuple; readonly time: Expression }
  | { readonly kind: "recv" | "send"; readonly node: Expression; readonly tuple: Tuple; readonly time: Expression }
  | {
      readonly kind: "verify" | "verifymac";
      readonly args: readonly Expression[];
      readonly node: Expression;
      readonly time: Expression;
    }
  /** `honest`, or one of the program's predicates. */
  | { readonly kind: "predicate"; readonly name: Name; readonly args: readonly Expression[] }
);

interface Named<Kind> {
  readonly kind: Kind;
  readonly name: Name;
  readonly span: Span;
}

/** An alias has a `definition`, a variant has `cases`, and an abstract type has neither. */
export interface TypeClause extends Named<"type"> {
  readonly definition?: TypeExpression;
  readonly cases?: readonly { readonly name: Name; readonly fields: readonly TypeExpression[] }[];
}

export interface ConstClause extends Named<"const"> {
  readonly value: Expression;
}

export interface ColumnNumber {
  readonly column: number;
  readonly span: Span;
}

/** What is missing is inferred: the `role`, and the type of a column. */
export interface RelationClause extends Named<"relation"> {
  readonly role?: "input" | "derived" | "message";
  readonly columns: readonly { readonly name?: Name; readonly type?: TypeExpression }[];
  /** Columns are counted from 1, as written. */
  readonly keys?: readonly ColumnNumber[];
  readonly sender?: ColumnNumber;
  readonly static?: true;
  readonly storage:
    | { readonly kind: "hard" | "event" }
    /** In milliseconds. */
    | { readonly kind: "soft"; readonly lifetime: Expression };
}

export interface FunctionClause extends Named<"function"> {
  readonly parameters: readonly { readonly name?: Name; readonly type?: TypeExpression }[];
  readonly result?: TypeExpression;
  readonly body?: Expression;
}

/** The body's tuples are at one location, a variable. When nothing in the body has a location, it is the head's. */
export interface RuleClause {
  readonly kind: "rule";
  /** Labels are distinct. */
  readonly label?: Name;
  readonly action: "insert" | "delete";
  readonly head: HeadTuple;
  readonly body: readonly Premise[];
  readonly span: Span;
}

export interface DefineClause extends Named<"define"> {
  readonly parameters: readonly Binder[];
  readonly body: Proposition;
}

export interface InductiveClause extends Named<"inductive"> {
  readonly parameters: readonly Binder[];
  readonly cases: readonly { readonly name: Name; readonly formula: Proposition; readonly span: Span }[];
}

export type StageClause = Named<"stage">;

export interface InvariantClause {
  readonly kind: "invariant";
  readonly tuple: Tuple;
  readonly stamp?: Stamp;
  readonly atRest?: true;
  readonly body: Proposition;
  readonly span: Span;
}

export interface StatementClause extends Named<"assume" | "lemma" | "theorem" | "test" | "refuted"> {
  readonly formula: Proposition;
  readonly atRest?: true;
  readonly induction?: Name;
  readonly using?: readonly Name[];
}

export interface PkiClause {
  readonly kind: "pki";
  readonly publicKeys: Name;
  readonly privateKeys: Name;
  readonly span: Span;
}

/** `import "base.sl".` The loader puts that file's clauses in its place. */
export interface ImportClause {
  readonly kind: "import";
  readonly path: Name;
  readonly span: Span;
}

export type Clause =
  | ImportClause
  | TypeClause
  | ConstClause
  | RelationClause
  | FunctionClause
  | RuleClause
  | DefineClause
  | InductiveClause
  | StageClause
  | InvariantClause
  | StatementClause
  | PkiClause;
