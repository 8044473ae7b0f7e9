import type { Variable } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { note } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Clause, Expression, Name, RelationClause } from "../syntax/tree.ts";
import type { Guess } from "./inference.ts";
import { Reporter } from "./reporter.ts";
import type { Scope } from "./scope.ts";

/** A column, a parameter or a result. */
export interface Slot {
  readonly guess: Guess;
  readonly declared?: Type;
}

export interface RelationEntry {
  readonly name: string;
  readonly columns: readonly Slot[];
  readonly declaration?: RelationClause;
  /** The declaration, or else the first use. */
  readonly span: Span;
  kind: "input" | "derived" | "message";
  /** Whether a rule inserts into it. */
  derived: boolean;
}

/** What a use of a definition adds to a clause, were the definition written out. */
export interface Weight {
  size: number;
  depth: number;
}

export interface FunctionEntry {
  readonly parameters: readonly Slot[];
  readonly result: Slot;
  readonly span: Span;
  weight?: Weight;
  /** The check of a signature or MAC that it makes, itself or through another function. */
  check?: string;
}

export interface PredicateEntry {
  readonly parameters: readonly Variable[];
  readonly guesses: readonly Guess[];
  readonly span: Span;
  weight?: Weight;
}

/** The text of a signature or MAC, where it is made, checked or spoken of. */
export interface SealedText {
  readonly family: "sig" | "mac";
  readonly guess: Guess;
  readonly span: Span;
}

/** What one analysis knows so far. */
export class Context {
  readonly reporter = new Reporter();
  /** Undefined for a type whose definition is wrong. */
  readonly types = new Map<string, Type | undefined>();
  /** Undefined for a constant whose definition is wrong, or not yet checked. */
  readonly constants = new Map<string, Expression | undefined>();
  readonly functions = new Map<string, FunctionEntry>();
  readonly relations = new Map<string, RelationEntry>();
  readonly predicates = new Map<string, PredicateEntry>();
  /** Their terms get their types when every clause has been seen. */
  readonly scopes: Scope[] = [];
  readonly sealed: SealedText[] = [];
  /** The variables that are logical times, and for a variable those that are times if it is one. */
  readonly times = new Set<Variable>();
  readonly timeFollowers = new Map<Variable, Variable[]>();

  timeIfTime(leader: Variable, follower: Variable): void {
    const followers = this.timeFollowers.get(leader);
    if (followers) followers.push(follower);
    else this.timeFollowers.set(leader, [follower]);
  }

  /** Keeps the first of each name, and reports each other one unless it `repeats` the first. */
  distinct<T extends { readonly name: Name }>(
    items: readonly T[],
    noun: string,
    repeats?: (first: T, again: T) => boolean,
  ): T[] {
    const seen = new Map<string, T>();
    for (const item of items) {
      const { text, span } = item.name;
      const first = seen.get(text);
      if (first === undefined) seen.set(text, item);
      else if (!repeats?.(first, item)) {
        const details = { notes: [note("the first is here", first.name.span)], hint: "rename or remove one of them" };
        this.reporter.error("duplicate-name", `there is already ${noun} named '${text}'`, span, details);
      }
    }
    return [...seen.values()];
  }
}

export type ClauseOf<Kind extends Clause["kind"]> = Clause & { readonly kind: Kind };

export function clausesOf<Kind extends Clause["kind"]>(clauses: readonly Clause[], ...kinds: Kind[]): ClauseOf<Kind>[] {
  return clauses.filter((clause): clause is ClauseOf<Kind> => (kinds as string[]).includes(clause.kind));
}

/** `wanted`, or else the first of `wanted_2`, `wanted_3`... that is free. It is then taken. */
export function claimName(wanted: string, taken: Map<string, number>): string {
  let name = wanted;
  for (let count = taken.get(wanted) ?? 1; taken.has(name); name = `${wanted}_${count}`) taken.set(wanted, ++count);
  taken.set(name, 1);
  return name;
}
