import type { SourceFile, Span } from "../source/position.ts";
import type { Formula } from "./formula.ts";
import type { Comparison, Term, Variable } from "./term.ts";
import type { Type, VariantType } from "./type.ts";

/** A well-formed, typed program, from either dialect. It is plain data. Maps are in source order. */
export interface Program {
  readonly file: SourceFile;
  /** The files that it imports, directly or not, each after those that it imports. Their clauses come first. */
  readonly imports: readonly SourceFile[];
  readonly abstractTypes: readonly string[];
  /** Each after those that its cases hold. */
  readonly variants: readonly VariantType[];
  readonly relations: ReadonlyMap<string, Relation>;
  /** Each after the others that it calls. Only one with `decreasing` calls itself. */
  readonly functions: ReadonlyMap<string, UserFunction>;
  readonly rules: readonly Rule[];
  /** Each after those that it calls. Only an inductive one calls itself. */
  readonly predicates: ReadonlyMap<string, Predicate>;
  /** Every stage and theorem may use all of these. */
  readonly assumptions: readonly Statement[];
  /** In source order; each may use those before it. A file without `stage` has one unnamed stage. */
  readonly claims: readonly (Stage | Statement)[];
  /** They are monitored and attacked. They give no obligation, and no proof may use them. */
  readonly expectations: readonly Expectation[];
  readonly pki?: Pki;
  /** The `const`s that are whole numbers. Terms hold their values, so these serve only to show a value by its name. */
  readonly constants?: ReadonlyMap<string, number | bigint>;
}

/**
 * Names two static inputs, `publicKeys(@node, node, key)` and `privateKeys(@node, key)`, and assumes of them that a
 * check under an honest node's public key succeeds only on a text that one of that node's rules has signed.
 */
export interface Pki {
  readonly publicKeys: string;
  readonly privateKeys: string;
  /** The names of those of the program's assumptions that say so: one for each type of text that is checked. */
  readonly assumptions: readonly string[];
  readonly span: Span;
}

export interface Relation {
  readonly name: string;
  /** An honest node takes only a `message` from the network. */
  readonly kind: "input" | "derived" | "message";
  /** Of a hard `input`: its rows are all given before the node's first rule fires, and are never withdrawn. */
  readonly static?: true;
  /** Of a `message`: the column, from 0, in which the network vouches for the sender. */
  readonly sender?: number;
  /** The first is the location, a `node`. */
  readonly columns: readonly { readonly name?: string; readonly type: Type }[];
  /** Column numbers from 0. A new row replaces the one that agrees with it on these. */
  readonly keys?: readonly number[];
  /** An event fires rules once and is not kept. A soft row goes when it has not been refreshed for its lifetime. */
  readonly storage:
    | { readonly kind: "hard" }
    | { readonly kind: "event" }
    | { readonly kind: "soft"; readonly lifetimeMs: number };
  readonly span: Span;
}

export interface UserFunction {
  readonly name: string;
  readonly parameters: readonly Variable[];
  readonly result: Type;
  /** Without a body, the host supplies the function and Coq leaves it uninterpreted. */
  readonly body?: Term;
  /**
   * The function calls itself, always with a part of this parameter, from 0, that a `match` has taken from it. Its
   * body then has a value whenever its arguments do, and makes no check and no fresh value.
   */
  readonly decreasing?: number;
  readonly span: Span;
}

/**
 * A rule whose head and matched rows are all of hard tables, with no timer and no `removed` tuple, is *maintained*: its result
 * goes when its body no longer holds. Any other is *triggered*, and its results stay. It fires on its event, timer or
 * `removed` tuple (a body has at most one of these), or else when a body row is inserted or a soft one refreshed.
 * An aggregate over tables alone, hard or soft, is always maintained.
 */
export interface Rule {
  /** The label, or else a name made from the head and the rule's own text. */
  readonly name: string;
  /** The node that evaluates the body. */
  readonly location: Variable;
  /** `delete` removes the row that has the head's key, here or at another node. It derives nothing. */
  readonly action: "insert" | "delete";
  readonly head: Head;
  /** In source order. Some order binds every variable, starting from `location`. */
  readonly body: readonly BodyElement[];
  readonly span: Span;
}

export interface Head {
  readonly relation: string;
  /** At an aggregate's column stands the term that is aggregated. */
  readonly args: readonly Term[];
  readonly aggregate?: Aggregate;
  readonly span: Span;
}

/** In a triggered rule an aggregate is computed once for each trigger, and its head may be at another node. */
export interface Aggregate {
  readonly operator: "min" | "max" | "count" | "sum" | "list";
  readonly column: number;
  /** A trigger that joins no row still yields 0, or `[]`. The trigger alone then binds the other columns. */
  readonly yieldsWhenEmpty: boolean;
  /** RapidNet's rule for a tie: the winner so far stays, which in a triggered rule is the first row in key order. */
  readonly ties?: "first";
}

/** The body elements that may also stand under `not`. */
export type Condition = { readonly span: Span } & (
  | { readonly kind: "tuple"; readonly relation: string; readonly args: readonly Term[] }
  /** With `==`, either side is matched as a pattern once the other has a value. */
  | { readonly kind: "compare"; readonly operator: Comparison; readonly left: Term; readonly right: Term }
  /**
   * It binds nothing. The formula is made of comparisons, connectives and calls of `define`s that are made of these.
   * As in a claim, a comparison with a term that has no value is false. It makes no check and no fresh value.
   */
  | { readonly kind: "test"; readonly formula: Formula }
);

export type BodyElement = Condition | ({ readonly span: Span } & Unnegatable);

type Unnegatable =
  /**
   * `not`: no values of `locals` meet all of `body`, in the node's tables now. Its other variables are bound outside.
   * It reads no event, and makes no check and no fresh value.
   */
  | { readonly kind: "absent"; readonly body: readonly Condition[]; readonly locals: readonly Variable[] }
  /** The table has just lost this row. */
  | { readonly kind: "removed"; readonly relation: string; readonly args: readonly Term[] }
  /** Of the rows that fit `args`, those whose `column` is the longest prefix that contains `address`. */
  | {
      readonly kind: "lookup";
      readonly address: Term;
      readonly relation: string;
      readonly args: readonly Term[];
      readonly column: number;
    }
  /** First fires at `delayMs` plus a random part of `jitterMs`; a `count` of 0 is for ever. `nonce` is a random `int`. */
  | {
      readonly kind: "timer";
      readonly nonce: Variable;
      readonly periodMs: number;
      readonly count: number;
      readonly delayMs: number;
      readonly jitterMs: number;
    }
  /** Binds each node that this one can send to. It is how a broadcast finds its receivers. */
  | { readonly kind: "neighbour"; readonly node: Variable };

export type Predicate = { readonly name: string; readonly parameters: readonly Variable[]; readonly span: Span } & (
  | { readonly kind: "define"; readonly body: Formula }
  | { readonly kind: "inductive"; readonly cases: readonly InductiveCase[] }
);

/** For all `variables`, the premises imply the predicate of `conclusion`. */
export interface InductiveCase {
  readonly name: string;
  readonly variables: readonly Variable[];
  readonly premises: readonly Formula[];
  readonly conclusion: readonly Term[];
  readonly span: Span;
}

export interface Stage {
  readonly kind: "stage";
  readonly name?: string;
  /** It is the one stage of an imported file, and has no name when that file is checked alone. */
  readonly isNamedAfterFile?: true;
  /** Where it stands. */
  readonly file: SourceFile;
  /** Several on one relation are conjoined. */
  readonly invariants: readonly Invariant[];
  /** They may use `invariants`, which may not use them. */
  readonly restInvariants: readonly RestInvariant[];
}

/** Whenever an honest `node` has derived the row `columns` by `time`, `body` holds. The variables are distinct. */
export interface Invariant {
  readonly relation: string;
  readonly columns: readonly Variable[];
  readonly node: Variable;
  readonly time: Variable;
  readonly body: Formula;
  readonly span: Span;
}

/** In a state at rest, whenever a rule at an honest `node` supports the row `columns`, `body` holds. */
export type RestInvariant = Omit<Invariant, "time">;

interface ClosedFormula {
  readonly name: string;
  readonly formula: Formula;
  /** It speaks of every state at rest. */
  readonly atRest?: true;
  readonly span: Span;
}

export interface Statement extends ClosedFormula {
  readonly kind: "assume" | "lemma" | "theorem";
  /** A hint: the name of the outermost universal variable, a list or a variant, to do induction on. */
  readonly induction?: string;
  /** The only assumptions, lemmas and theorems that the tactic may use. */
  readonly using?: readonly string[];
}

/** A `test` should hold of every run, and a `refuted` claim should fail on some. */
export interface Expectation extends ClosedFormula {
  readonly kind: "test" | "refuted";
}

export function stagesOf(program: Program): Stage[] {
  return program.claims.filter((claim) => claim.kind === "stage");
}

export function relationsWithInvariants(program: Program): Set<string> {
  const all = stagesOf(program).flatMap((stage) => [...stage.invariants, ...stage.restInvariants]);
  return new Set(all.map(({ relation }) => relation));
}

export function relationOf(program: Program, name: string): Relation {
  const relation = program.relations.get(name);
  if (relation === undefined) throw new Error(`the program has no relation ${name}`);
  return relation;
}
