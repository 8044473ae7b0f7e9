import atomsTemplate from "../../../../templates/coq/atoms.hbs";
import rowsTemplate from "../../../../templates/coq/rows.hbs";
import type { CheckKind } from "../../../core/formula.ts";
import type { Relation } from "../../../core/program.ts";
import { columnVariables } from "../../../core/senders.ts";
import { type Variable, variable } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import { atomParameters } from "../../logic/claims.ts";
import { eventOf } from "./names.ts";
import { arrowType, type Source } from "./signature.ts";
import { newScope, printArguments, printBinders } from "./terms.ts";
import { apply } from "./text.ts";

export interface Atoms {
  readonly text: string;
  readonly atoms: readonly string[];
  readonly sends: readonly string[];
  readonly statics: readonly string[];
}

interface AtomShape {
  readonly name: string;
  /** The function of the semantics that says when its event happens, and the constructor that it is applied to. */
  readonly meaning: "derivation" | "receipt" | "success";
  readonly subject: string;
  readonly columns: readonly Variable[];
  readonly node: Variable;
  readonly time: Variable;
  readonly send?: string | undefined;
}

export function checkParameters(check: CheckKind, message: Type): Variable[] {
  const seal = variable("s", { kind: check === "verify" ? "sig" : "mac" });
  return [variable("m", message), seal, variable("k", { kind: "key" })];
}

function shapesOf({ theory, usage, names }: Source): AtomShape[] {
  const rows = [...theory.program.relations.values()].flatMap((relation): AtomShape[] => {
    if (relation.static) return [];
    const parameters = atomParameters(relation);
    const [node, time] = parameters.slice(-2) as [Variable, Variable];
    const shape = { subject: names.of("tuple", relation.name), columns: parameters.slice(0, -2), node, time };
    const derived = { ...shape, name: names.of("atom", relation.name), meaning: "derivation" } as const;
    if (relation.kind !== "message" && !usage.travelling.has(relation.name)) return [derived];
    const received = { ...shape, name: names.of("recv", relation.name), meaning: "receipt" } as const;
    return [{ ...derived, send: names.of("send", relation.name) }, received];
  });
  const checks = [...usage.checks].map(([key, { check, message }]): AtomShape => {
    const at = { node: variable("i", { kind: "node" }), time: variable("t", { kind: "time" }) };
    const columns = checkParameters(check, message);
    return { name: names.of("check", key), meaning: "success", subject: names.of("checked", key), columns, ...at };
  });
  return [...rows, ...checks];
}

/** Each atom says that its event has happened by some time. In a certified file the events are those of the run. */
export function printAtoms(source: Source, certified: boolean): Atoms {
  const shapes = shapesOf(source);
  const atoms = shapes.map(({ name, meaning, subject, columns, node, time, send }) => {
    const scope = newScope(source.names);
    const show = (variables: readonly Variable[]): string =>
      variables.map((each) => scope.locals.nameOf(each.name)).join(" ");
    // A row is received where it is located, so a receipt names no other node.
    const parameters = meaning === "receipt" ? columns : [...columns, node];
    const types = [...parameters, time].map(({ type }) => type);
    return {
      name,
      meaning,
      send,
      event: eventOf(name),
      eventType: arrowType(source.names, types, "Prop"),
      binders: printBinders(scope, parameters).join(" "),
      args: show(parameters),
      subject: `(${subject} ${show(columns)})${meaning === "receipt" ? "" : ` ${show([node])}`}`,
      location: show(columns.slice(0, 1)),
      node: show([node]),
      time: show([time]),
    };
  });
  const statics = [...source.theory.program.relations.values()].filter((relation) => relation.static);
  const title = "Static inputs. A row is there at every time, or at none.";
  const given = printRows(
    source,
    statics,
    title,
    certified ? "Semantics.given the_protocol Honest the_run" : undefined,
  );
  return {
    text: `${atomsTemplate({ certified, atoms })}\n${given}`,
    statics: statics.map(({ name }) => source.names.of("row", name)),
    atoms: shapes.map(({ name }) => name),
    sends: shapes.flatMap(({ send }) => send ?? []),
  };
}

/** A predicate with no time for each relation. With a `meaning`, it is that function of the tuple. */
export function printRows(
  { names }: Source,
  relations: readonly Relation[],
  title: string,
  meaning: string | undefined,
): string {
  const rows = relations.map((relation) => {
    const scope = newScope(names);
    const columns = columnVariables(relation, new Set());
    return {
      name: names.of("row", relation.name),
      binders: printBinders(scope, columns).join(" "),
      type: arrowType(
        names,
        columns.map(({ type }) => type),
        "Prop",
      ),
      tuple: `(${apply(names.of("tuple", relation.name), printArguments(scope, columns)).text})`,
    };
  });
  return rows.length === 0 ? "" : rowsTemplate({ title, rows, meaning, certified: meaning !== undefined });
}
