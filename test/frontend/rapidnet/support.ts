import { join } from "node:path";
import { rowToJson } from "../../../src/core/json.ts";
import { showType } from "../../../src/core/type.ts";
import { loadProgram, programFromSource } from "../../../src/frontend/load.ts";
import { parseScenario } from "../../../src/frontend/syntax/parse-scenario.ts";
import { compileProgram } from "../../../src/run/engine/compile/program.ts";
import { Network } from "../../../src/run/engine/network.ts";
import { buildScenario } from "../../../src/run/scenario/load.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { scratch } from "../../support/cli.ts";

/** `source` is the text of an `.olg` file, or several files by name, of which the first is loaded. */
export function load(source, given?) {
  if (typeof source === "string") return programFromSource({ path: "/nowhere/test.olg", text: source }, { given });
  return loadProgram(join(scratch(source), Object.keys(source)[0]), given);
}

/** The tests share their declarations, so not every table is used. */
function reported({ diagnostics }) {
  return diagnostics.filter(({ code }) => code !== "unused-table");
}

/** Each diagnostic as `code line:column`. */
export function problems(source) {
  return reported(load(source)).map(({ code, place }) => `${code} ${place?.line}:${place?.column}`);
}

export function codes(source) {
  return reported(load(source)).map(({ code }) => code);
}

export function typesOf(source, relation) {
  const { columns } = valueOrThrow(load(source)).relations.get(relation);
  return columns.map(({ type }) => showType(type)).join(", ");
}

export function table(name, keys = "1,2", lifetime = "infinity") {
  return `materialize(${name}, ${lifetime}, infinity, keys(${keys})).\n`;
}

/** Runs until the network rests, or for `until` simulated milliseconds. Rows are plain JSON. */
export function simulate(source, facts, until = 20_000) {
  const tree = valueOrThrow(parseScenario({ path: "test.facts", text: facts }));
  const loaded = load(source, tree);
  const program = valueOrThrow(loaded);
  const network = new Network(compileProgram(program), valueOrThrow(buildScenario(program, { tree, loadProgram })));
  const events = [];
  network.listen((event) => events.push(event));
  network.run(until);
  const json = (name, row) => rowToJson(program.relations.get(name), row);
  const eventsOf = (kind, name) => events.filter((event) => event.kind === kind && event.relation === name);
  return {
    codes: reported(loaded).map(({ code }) => code),
    /** What a table holds at the end, sorted. */
    rows: (name) =>
      network
        .rows(name)
        .map((row) => json(name, row))
        .sort(),
    /** What rules derived, in order. */
    derived: (name) => eventsOf("derive", name).map(({ row }) => json(name, row)),
    clocks: (name, kind = "derive") => eventsOf(kind, name).map(({ clock }) => clock),
  };
}

/** The value of `X` after `body` at node `a`, or `undefined` if the rule does not fire. */
export function valueAfter(body, prelude = "") {
  return simulate(`${prelude}\nout(@N, X) :- go(@N), ${body}.`, "go(@a).").derived("out")[0]?.[1];
}
