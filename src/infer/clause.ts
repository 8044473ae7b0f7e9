// An invariant as inference handles it, and the variables in which those of each relation are written.
import type { Formula } from "../core/formula.ts";
import { type Program, type Relation, relationOf, type Stage } from "../core/program.ts";
import { readsOf } from "../core/rule.ts";
import { freshVariable, type Term, type Variable, variable, variablesOf } from "../core/term.ts";
import { showType, type Type } from "../core/type.ts";

/** A row of a relation, in general. A column that holds a tuple has a variable for each item. */
export interface Row {
  readonly relation: string;
  readonly columns: readonly Term[];
  /** The node that derived it. It is one of the columns, except in a message with no known sender. */
  readonly node: Variable;
  readonly time: Variable;
}

export interface Clause extends Row {
  readonly body: Formula;
  readonly atRest: boolean;
}

/** The row's variables, without its time. */
export function leavesOf({ columns, node }: Row): Variable[] {
  const leaves = columns.flatMap(variablesOf);
  return leaves.some(({ name }) => name === node.name) ? leaves : [...leaves, node];
}

export function clausesOf({ invariants, restInvariants }: Stage): Clause[] {
  const time = variable("'time", { kind: "time" });
  return [
    ...invariants.map((each) => ({ ...each, atRest: false })),
    ...restInvariants.map((each) => ({ ...each, time, atRest: true })),
  ];
}

/** A row for each relation that some rule derives, named as its rules name it. `reserved` names are left alone. */
export function rowsOf(program: Program, reserved: ReadonlySet<string>): Map<string, Row> {
  const derived = new Set(program.rules.filter(({ action }) => action === "insert").map(({ head }) => head.relation));
  return new Map([...derived].map((name) => [name, rowOf(program, relationOf(program, name), reserved)]));
}

function rowOf(program: Program, relation: Relation, reserved: ReadonlySet<string>): Row {
  const uses = program.rules
    .flatMap(({ head, body }) => [head, ...body.flatMap(readsOf)])
    .filter((use) => use.relation === relation.name);
  const taken = new Set(reserved);
  const time = freshVariable(taken, "T", { kind: "time" });
  const named = (type: Type, written: readonly Term[], declared?: string): Term => {
    if (type.kind === "tuple") {
      const items = type.items.map((item, index) =>
        named(
          item,
          written.flatMap((term) => (term.kind === "tuple" ? (term.items[index] as Term) : [])),
        ),
      );
      return { kind: "tuple", items, type };
    }
    const names = written.flatMap((term) => (term.kind === "variable" && /^[A-Z]/.test(term.name) ? term.name : []));
    const count = (name: string): number => names.filter((other) => other === name).length;
    const choices = [
      ...names.toSorted((a, b) => count(b) - count(a)),
      ...(declared && declared !== "_" ? [declared] : []),
    ];
    return freshVariable(taken, choices.find((name) => !taken.has(name)) ?? choices[0] ?? initialOf(type), type);
  };
  const columns = relation.columns.map(({ type, name }, index) =>
    named(
      type,
      uses.map(({ args }) => args[index] as Term),
      name,
    ),
  );
  const isAnonymous = relation.kind === "message" && relation.sender === undefined;
  const node = isAnonymous ? freshVariable(taken, "I", { kind: "node" }) : (columns[relation.sender ?? 0] as Variable);
  return { relation: relation.name, columns, node, time };
}

export function initialOf(type: Type): string {
  return type.kind === "int" || type.kind === "tuple" ? "X" : showType(type).charAt(0).toUpperCase();
}
