// The part of a witness that shows the run's last state to be at rest.
import restTemplate from "../../../../templates/coq/witness-rest.hbs";
import { relationOf } from "../../../core/program.ts";
import type { RestTheory } from "../../logic/rest.ts";
import { printAtoms } from "../print/atoms.ts";
import { eventOf } from "../print/names.ts";
import { printRestDefinition, printTables } from "../print/rest.ts";
import type { Source } from "../print/signature.ts";
import type { StoredRow } from "./derivations.ts";
import { printRow } from "./rows.ts";

/** A tactic that unfolds the program's `define`s, and the `others`. */
export function printOpening({ names }: Source, defines: readonly string[], others: readonly string[] = []): string {
  const all = [...defines.map((name) => names.of("predicate", name)), ...others];
  return all.length === 0 ? "idtac" : `cbv beta iota delta [${all.join(" ")}]`;
}

export interface LastState {
  /** A time after every event. */
  readonly now: number;
  /** The supported rows, each after those that support it. */
  readonly order: readonly StoredRow[];
  /** The `define`s that the rules use as tests. */
  readonly tests: readonly string[];
}

/** Gives the text, and the name of its theorem. */
export function printRestWitness(
  source: Source,
  rest: RestTheory,
  { now, order, tests }: LastState,
): { text: string; theorem: string } {
  const { theory, names } = source;
  const atoms = printAtoms(source, true);
  const rows = [...theory.program.relations.keys()].filter(
    (name) => relationOf(theory.program, name).static || rest.tables.some(({ relation }) => relation.name === name),
  );
  const unfolded = [
    names.of("rest", "supports"),
    names.of("rest", "settled"),
    "Honest",
    ...rows.map((name) => names.of("row", name)),
    ...[...source.usage.checks.keys()].flatMap((key) => [names.of("check", key), eventOf(names.of("check", key))]),
  ];
  const theorem = names.namespace.declare("the_last_state", "theorem");
  const text = restTemplate({
    theorem,
    now,
    module: names.namespace.declare("LastState", "module"),
    time: names.of("rest", "time"),
    guard: names.of("rest", "guard"),
    definitions: [atoms.text, printTables(source, rest, true), printRestDefinition(source, rest, true)].map((each) =>
      each.trim(),
    ),
    order: order
      .toReversed()
      .map(({ relation, row }) => `  ${printRow(source, relation, row).text}`)
      .join(";\n"),
    opening: printOpening(source, tests, unfolded),
  });
  return { text: text.trim(), theorem };
}
