import type { Variable } from "../../core/term.ts";
import type { Type, VariantType } from "../../core/type.ts";
import { note } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Clause, Expression, Name, RelationClause, SyntaxTree } from "../syntax/tree.ts";
import type { ClosedScope } from "./closed-scope.ts";
import type { Guess, Slot } from "./inference.ts";
import type { Noted } from "./mentions.ts";
import { Reporter } from "./reporter.ts";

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

export interface CaseEntry {
  /** Missing if the variant's definition is wrong. */
  readonly type?: VariantType;
  readonly arity: number;
  readonly span: Span;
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
  readonly cases = new Map<string, CaseEntry>();
  /** Where each of the user's types and constants is named. */
  readonly definitions = { type: new Map<string, Span>(), constant: new Map<string, Span>() };
  readonly mentions: Noted[] = [];
  /** Undefined for a constant whose definition is wrong, or not yet checked. */
  readonly constants = new Map<string, Expression | undefined>();
  readonly functions = new Map<string, FunctionEntry>();
  readonly relations = new Map<string, RelationEntry>();
  readonly predicates = new Map<string, PredicateEntry>();
  /** Their terms get their types when every clause has been seen. */
  readonly scopes: ClosedScope[] = [];
  readonly sealed: SealedText[] = [];
  /** The variables that are logical times, and for a variable those that are times if it is one. */
  readonly times = new Set<Variable>();
  readonly timeFollowers = new Map<Variable, Variable[]>();

  private readonly tree: SyntaxTree;

  constructor(tree: SyntaxTree) {
    this.tree = tree;
  }

  /** Whether a clause that could not be read may have introduced the name. */
  isLost(name: string): boolean {
    const { lost } = this.tree;
    return lost === "any" || (lost?.has(name) ?? false);
  }

  /** Whether the name stands for a value, and so is no variable. */
  isValue(name: string): boolean {
    return this.constants.has(name) || this.cases.has(name);
  }

  mention(kind: Noted["kind"], { text, span }: Name, definition: Span | undefined, type: () => string): void {
    this.mentions.push({ kind, name: text, span, definition, type });
  }

  timeIfTime(leader: Variable, follower: Variable): void {
    const followers = this.timeFollowers.get(leader);
    if (followers) followers.push(follower);
    else this.timeFollowers.set(leader, [follower]);
  }

  /** Keeps the first of each name, and reports each other one unless it `repeats` the first in the same file. */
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
      else if (this.inTwoModules(first.name.span, span) || !repeats?.(first, item)) {
        const details = { notes: [note("the first is here", first.name.span)], hint: "rename or remove one of them" };
        this.reporter.error("duplicate-name", `there is already ${noun} named '${text}'`, span, details);
      }
    }
    return [...seen.values()];
  }

  private inTwoModules(first: Span, second: Span): boolean {
    return first.file !== second.file && [first, second].some(({ file }) => this.tree.modules?.includes(file));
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
