import atomsTemplate from "../../../../templates/coq/atoms.hbs";
import type { CheckKind } from "../../../core/formula.ts";
import type { Variable } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import { atomParameters } from "../../logic/claims.ts";
import { eventOf } from "./names.ts";
import { arrowType, type Source } from "./signature.ts";
import { newScope, printBinders } from "./terms.ts";

export interface Atoms {
  readonly text: string;
  readonly atoms: readonly string[];
  readonly sends: readonly string[];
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

const variable = (name: string, type: Type): Variable => ({ kind: "variable", name, type });

export function checkParameters(check: CheckKind, message: Type): Variable[] {
  const seal = variable("s", { kind: check === "verify" ? "sig" : "mac" });
  return [variable("m", message), seal, variable("k", { kind: "key" })];
}

function shapesOf({ theory, usage, names }: Source): AtomShape[] {
  const rows = [...theory.program.relations.values()].flatMap((relation): AtomShape[] => {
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
  return {
    text: atomsTemplate({ certified, atoms }),
    atoms: shapes.map(({ name }) => name),
    sends: shapes.flatMap(({ send }) => send ?? []),
  };
}
