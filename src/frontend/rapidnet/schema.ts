import { type Diagnostic, error, note, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Name } from "../syntax/tree.ts";
import { type Atom, isTimer, type LocatedRule, nameOf, type Table } from "./ast.ts";
import type { Companion } from "./companion.ts";
import { type Column, emptyList, newColumn, type Shape } from "./shape.ts";

/** A predicate of the dialect. Its columns are in their written order. */
export interface Relation {
  readonly name: Name;
  readonly at: number;
  readonly columns: readonly Column[];
  /** Missing for an event. */
  readonly table?: Table;
  /** It has one more column, last, for a signature. */
  readonly isSigned: boolean;
  /** Some rule inserts into it. */
  readonly isDerived: boolean;
  /** A name for each column, from the rules. */
  readonly names: readonly string[];
}

const keyShapes: Readonly<Record<string, Shape>> = {
  int32: "int",
  real: "real",
  str: "string",
  ipv4: "node",
  list: emptyList,
  bool: "bool",
  sv: "dynamic",
  cid: "id",
};

/** The written order of columns, changed to that of a `Program`. */
export function locationFirst<T>(columns: readonly T[], at: number): T[] {
  return [columns[at] as T, ...columns.toSpliced(at, 1)];
}

export function positionOf(column: number, at: number): number {
  return column === at ? 0 : column < at ? column + 1 : column;
}

function usesOf(rules: readonly LocatedRule[]): Map<string, Atom[]> {
  const uses = new Map<string, Atom[]>();
  for (const atom of rules.flatMap(({ head, atoms }) => [head, ...atoms])) {
    if (!isTimer(atom) && !uses.get(atom.name.text)?.push(atom)) uses.set(atom.name.text, [atom]);
  }
  return uses;
}

function widest(atoms: readonly Atom[]): Atom {
  return atoms.reduce((most, atom) => (atom.args.length > most.args.length ? atom : most));
}

/**
 * RapidNet does not check arities. A head that lacks a speaker's column is spoken by its own node; any other that it
 * lacks is nil. A short body atom is left short.
 */
export function padHeads(rules: readonly LocatedRule[], diagnostics: Diagnostic[]): LocatedRule[] {
  const uses = usesOf(rules);
  const isSpeaker = (name: Name, column: number) => uses.get(name.text)?.some(({ speaker }) => speaker === column);
  const missing = ({ name, args }: Atom) => [...widest(uses.get(name.text) ?? []).args.keys()].slice(args.length);
  for (const [name, atoms] of uses) {
    const short = atoms.find((atom) => missing(atom).some((column) => !isSpeaker(atom.name, column)));
    if (short === undefined) continue;
    const { args, span } = widest(atoms);
    const message = `${name} has ${short.args.length} columns here, but ${args.length} elsewhere`;
    const hint = "the last columns are nil where a head lacks them, and ignored where a body does";
    diagnostics.push(warning("two-arities", message, short.span, { hint, notes: [note("it has more here", span)] }));
  }
  return rules.map((rule) => {
    const { name, args, span } = rule.head;
    const padding = missing(rule.head).map(
      (column) => ({ kind: isSpeaker(name, column) ? "here" : "nil", span }) as const,
    );
    return { ...rule, head: { ...rule.head, args: [...args, ...padding] } };
  });
}

/** For each column, the first variable written there that no earlier column has taken. */
function columnNames(atoms: readonly Atom[]): string[] {
  const names: string[] = [];
  for (const column of widest(atoms).args.keys()) {
    const written = atoms.flatMap(({ args }) => nameOf(args[column]) ?? []);
    names.push(written.find((name) => !names.includes(name) && !/^X\d+$/.test(name)) ?? `X${column + 1}`);
  }
  return names;
}

export function relationsOf(
  rules: readonly LocatedRule[],
  tables: ReadonlyMap<string, Table>,
  companion: Companion,
  diagnostics: Diagnostic[],
): Map<string, Relation> {
  const derived = new Set(rules.filter(({ deletes }) => deletes === undefined).map(({ head }) => head.name.text));
  const relations = new Map<string, Relation>();
  for (const [text, atoms] of usesOf(rules)) {
    const { name, args, at } = widest(atoms);
    const table = tables.get(text);
    const isSigned = atoms.some(({ speaker }) => speaker !== undefined);
    const declared = companion.relations.get(text);
    const complain = (message: string, span: Span) => diagnostics.push(error("wrong-arity", message, span));
    const arity = args.length + Number(isSigned);
    if (declared !== undefined && declared.columns.length !== arity) {
      complain(`${text} has ${arity} columns${isSigned ? ", the last of them a signature" : ""}`, declared.span);
    }
    const columns = args.map((_, column) =>
      newColumn(column === at ? "node" : companion.shapeOf(declared?.columns[positionOf(column, at)]?.type)),
    );
    for (const key of table?.keys ?? []) {
      const column = columns[key.column];
      if (column === undefined) complain(`${text} has only ${args.length} columns`, key.span);
      else column.needed = keyShapes[key.type ?? ""] ?? column.needed;
    }
    const names = columnNames(atoms);
    relations.set(text, { name, at, columns, table, isSigned, isDerived: derived.has(text), names });
  }
  return relations;
}
