import { refuse } from "../../source/diagnostic.ts";
import { textOf } from "../../source/position.ts";
import type { Clause, FunctionClause, RelationClause, TypeExpression } from "../syntax/tree.ts";
import type { Table } from "./ast.ts";
import { type Shape, scalarShapes } from "./shape.ts";

/** What the clauses of a companion file say about the program that it accompanies. */
export interface Companion {
  readonly clauses: readonly Clause[];
  readonly relations: ReadonlyMap<string, RelationClause>;
  readonly functions: ReadonlyMap<string, FunctionClause>;
  /** These must not capture the program's variables. */
  readonly constants: ReadonlySet<string>;
  /** Every word in its text. */
  readonly words: ReadonlySet<string>;
  shapeOf(type: TypeExpression | undefined): Shape | undefined;
}

export function companionOf(clauses: readonly Clause[]): Companion {
  const byName = <T extends { readonly name: { readonly text: string } }>(named: readonly T[]) =>
    new Map(named.toReversed().map((clause) => [clause.name.text, clause]));
  const aliases = byName(clauses.filter((clause) => clause.kind === "type"));
  const shapeOf = (type: TypeExpression, depth: number): Shape => {
    if (type.kind === "list" && depth < 100) return { list: shapeOf(type.element, depth + 1) };
    const name = type.kind === "named" ? type.name : "";
    const alias = aliases.get(name)?.definition;
    if (alias !== undefined && depth < 100) return shapeOf(alias, depth + 1);
    const hint = `it has lists, and ${scalarShapes.join(", ")}`;
    return (
      scalarShapes.find((shape) => shape === name) ??
      refuse("foreign-type", "RapidNet's dialect has no values of this type", type.span, hint)
    );
  };
  return {
    clauses,
    relations: byName(clauses.filter((clause) => clause.kind === "relation")),
    functions: byName(clauses.filter((clause) => clause.kind === "function")),
    constants: new Set(clauses.flatMap(constantsOf)),
    words: new Set(clauses.flatMap(({ span }) => textOf(span).match(/\w+/g) ?? [])),
    shapeOf: (type) => type && shapeOf(type, 0),
  };
}

function constantsOf(clause: Clause): string[] {
  if (clause.kind === "type") return (clause.cases ?? []).map(({ name }) => name.text);
  return clause.kind === "const" ? [clause.name.text] : [];
}

/**
 * A declaration makes a table of a predicate that the program neither materializes nor derives, unless it says `event`.
 * The keys and the lifetime stay with the declaration; this records only what rewriting needs.
 */
export function declaredTable({ name, storage, keys = [], span }: RelationClause): Table | undefined {
  if (storage.kind === "event") return undefined;
  const lifetimeSeconds = storage.kind === "soft" ? 1 : undefined;
  return { name, lifetimeSeconds, keys: keys.map((key) => ({ ...key, column: key.column - 1 })), span };
}
