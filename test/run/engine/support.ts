import { expect } from "vitest";
import { showRow } from "../../../src/core/json.ts";
import { programFromSource } from "../../../src/frontend/load.ts";
import { parseScenario } from "../../../src/frontend/syntax/parse-scenario.ts";
import { compileProgram } from "../../../src/run/engine/compile/program.ts";
import { Network } from "../../../src/run/engine/network.ts";
import { buildScenario } from "../../../src/run/scenario/load.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { programOf } from "../../support/program.ts";
import { isRow, keyOf, Naive } from "./naive.ts";

export const compile = (text) => compileProgram(programOf(text));

/** `others` are the texts of the programs that attackers run, by path. */
export function scenarioOf({ program }, text, { topology, others = {} } = {}) {
  const tree = valueOrThrow(parseScenario({ path: "test.facts", text }));
  const loadProgram = (path) => programFromSource({ path, text: others[path] });
  return buildScenario(program, { tree, topology, loadProgram });
}

/** Runs a scenario, and checks that its trace is one of the machine that the proofs are about. */
export function run(source, facts, options = {}) {
  const compiled = typeof source === "string" ? compile(source) : source;
  const { program } = compiled;
  const network = new Network(compiled, valueOrThrow(scenarioOf(compiled, facts, options)), options);
  const events = [];
  network.listen((event) => events.push(event));
  const outcome = network.run(options.until);
  if (outcome.kind !== "limit") checkTrace(program, network, events);
  const show = (relation, row) => showRow(program.relations.get(relation), row);
  return {
    network,
    events,
    outcome,
    rows: (relation) =>
      network
        .rows(relation)
        .map((row) => show(relation, row))
        .sort(),
    /** As in `20 derive p(@a)`. */
    history: (relation) =>
      events
        .filter((event) => event.relation === relation)
        .map(({ clock, kind, row }) => `${clock} ${kind} ${show(relation, row)}`),
  };
}

function isReproducible(rule) {
  const text = JSON.stringify(rule, (key, value) =>
    key === "span" ? undefined : typeof value === "bigint" ? 0 : value,
  );
  return !/"(f_rand|f_now|timer|neighbour|call|count|sum|list)"(?!,"element)/.test(text);
}

function checkTrace(program, network, events) {
  const { attackers, shared } = network.header;
  const naive = new Naive(program, network);
  const tables = new Map([...program.relations.keys()].map((name) => [name, new Set()]));
  const fail = (event, why) =>
    expect.fail(`${why}: ${event.kind} ${event.relation} ${keyOf(event.row ?? [])} at ${event.time}`);
  const byTime = new Map();
  const isShared = (relation) => shared.some((each) => each.relation === relation);
  let last = { time: 0, clock: 0 };
  for (const event of events) {
    const { kind, node, relation, row } = event;
    if (event.time <= last.time || event.clock < last.clock) fail(event, "time stands still");
    last = event;
    byTime.set(event.time, event);
    if (row === undefined) continue;
    const honest = !attackers.includes(node);
    const { storage, kind: role } = program.relations.get(relation);
    if (kind === "receive") {
      const sent = byTime.get(event.sent);
      if (row[0] !== node || (honest && role !== "message")) fail(event, "not to be received");
      if (sent?.node !== event.from || sent.relation !== relation || keyOf(sent.row) !== keyOf(row))
        fail(event, "never sent");
    }
    if (kind === "derive" && honest !== (event.rule !== undefined)) fail(event, "only an honest node names a rule");
    if (kind === "derive" && honest) {
      const rule = program.rules.find(({ name }) => name === event.rule);
      const premises = event.premises.map((time) => byTime.get(time));
      if (premises.some((premise) => premise?.node !== node)) fail(event, "a premise is not this node's");
      const body = rule.body.filter((element) => isRow(element) && !isShared(element.relation));
      const rows = premises.filter((premise) => premise.row !== undefined);
      for (const [at, premise] of rows.entries()) {
        const passing =
          body[at]?.kind === "removed" || program.relations.get(premise.relation).storage.kind === "event";
        if (!passing && !isShared(premise.relation) && !tables.get(premise.relation).has(keyOf(premise.row)))
          fail(event, "a premise has gone");
      }
      if (isReproducible(rule) && !rule.body.some((element) => isShared(element.relation))) {
        const head = naive.fire(
          rule,
          node,
          rows.map((premise) => premise.row),
        );
        if (head === undefined || keyOf(head) !== keyOf(row)) fail(event, "the rule does not give it");
      }
    }
    if (kind === "delete" && !tables.get(relation).delete(keyOf(row)) && !isShared(relation)) fail(event, "not there");
    if (kind !== "delete" && row[0] === node && storage.kind !== "event") tables.get(relation).add(keyOf(row));
  }
  for (const [relation, rows] of tables) {
    if (!isShared(relation))
      expect([...rows].sort(), `${relation} by the trace`).toEqual(network.rows(relation).map(keyOf).sort());
  }
}
