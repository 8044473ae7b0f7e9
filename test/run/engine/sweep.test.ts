// A sweep must end where a network does, or else decline.
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadInputs } from "../../../src/api/inputs.ts";
import { showRow } from "../../../src/core/json.ts";
import { compileProgram } from "../../../src/run/engine/compile/program.ts";
import { Network } from "../../../src/run/engine/network.ts";
import { Sweep } from "../../../src/run/engine/sweep/sweep.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { root, scratch } from "../../support/cli.ts";
import { keyOf, Naive, spelling } from "./naive.ts";
import { node, nodes, programs } from "./random.ts";
import * as forms from "./random-forms.ts";
import { compile, scenarioOf } from "./support.ts";

/** Whether the sweep played the scenario. If it did, every table of the honest nodes is the network's. */
function agrees(compiled, sweep, scenario, options) {
  if (!sweep?.run(scenario)) return false;
  const network = new Network(compiled, scenario, options);
  expect(network.run().kind).toBe("rest");
  const isHonest = ([at]) => scenario.attackers.every((attacker) => attacker.node !== at);
  for (const relation of compiled.program.relations.values()) {
    const { name, kind } = relation;
    const show = (row) => showRow(relation, row);
    expect(sweep.holders(name), `holders of ${name}`).toBe(network.holders(name));
    if (kind === "input") continue;
    expect([...new Set(sweep.rows(name).map(show))].sort(), name).toEqual(
      network.rows(name).filter(isHonest).map(show).sort(),
    );
  }
  return true;
}

function isSwept(source, facts, others) {
  const compiled = compile(source);
  const scenario = valueOrThrow(scenarioOf(compiled, facts, { others }));
  return agrees(compiled, Sweep.of(compiled.program, scenario), scenario);
}

test("random programs end as they do in a network, run after run", () => {
  const fact = fc.tuple(fc.constantFrom("e", "e", "f"), fc.oneof(node, node, fc.constant("_")), node, fc.nat(2));
  const facts = fc.array(fact, { minLength: 4, maxLength: 12 });
  const links = fc.constantFrom("", "edge a, b. edge b, c. edge c, d. edge a, c.");
  let swept = 0;
  const property = fc.property(programs, links, fc.tuple(facts, facts, facts), (source, edges, runs) => {
    const compiled = compile(source.replaceAll(/(count|sum)<V>/g, "min<V>"));
    const scenarios = runs.map((rows) => {
      const lines = rows.map(([name, ...row]) => `${name}(@${row.join(", ")}).`);
      return valueOrThrow(scenarioOf(compiled, `node ${nodes}. ${edges} ${lines.join(" ")}`));
    });
    const sweep = Sweep.of(compiled.program, scenarios[0]);
    for (const scenario of scenarios) swept += Number(agrees(compiled, sweep, scenario));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
  expect(swept).toBe(120);
});

test.each([
  ["stratified", forms.stratifiedProgram, "evaluate"],
  ["contested", forms.contestedProgram, "round"],
])("with %s negation, what a sweep finds is exactly what the rules make of it", (_, programFor, method) => {
  const numRuns = 40 * Number(process.env.VCGEN_TEST_SCALE ?? 1);
  let swept = 0;
  const property = fc.property(forms.picks, (pick) => {
    const source = programFor(pick).replaceAll("count<V>", "max<V>");
    const fixed = forms.staticRows(pick);
    const anyNode = () => forms.nodes[pick(forms.nodes.length)];
    const facts = Array.from({ length: 10 }, () => [pick(3) ? "e" : "f", [anyNode(), anyNode(), pick(3)]]);
    const text = [`node ${forms.nodes}.`, fixed.text, ...facts.map(([name, row]) => `${name}(@${row}).`)].join(" ");
    const { program } = compile(source);
    const scenario = valueOrThrow(scenarioOf({ program }, text));
    const sweep = Sweep.of(program, scenario);
    if (!sweep.run(scenario)) return;
    swept++;
    const naive = new Naive(program, sweep.world);
    const given = [...fixed.facts, ...facts];
    const tables = naive.tablesOf(given);
    for (const { name, kind } of program.relations.values())
      if (kind !== "input") tables.set(name, new Map(sweep.rows(name).map((row) => [keyOf(row), row])));
    const expected = method === "round" ? naive.round(forms.nodes, given, tables) : naive.evaluate(forms.nodes, given);
    expect(spelling(tables), `${source}\n${text}`).toEqual(spelling(expected));
  });
  fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(swept).toBeGreaterThan(numRuns / 4);
});

test.each([
  ["hijack", "10.0.0.0/16", "adoptsRov"],
  ["hijack", "10.0.0.0/24", "adoptsRov"],
  ["forged-origin", "10.0.0.0/16", "adoptsAspa"],
  ["forged-origin", "10.0.0.0/16", "adoptsBgpsec"],
  ["shortest-path", "10.0.0.0/16", "adoptsAspa"],
  ["hijack", "10.0.0.0/16", "adoptsOtc"],
])("BGP under %s of %s, with %s, needs no network", (attacker, target, adopts) => {
  const folder = scratch({
    "all.sl": `import "${root}/programs/bgp/defences.sl". import "${root}/programs/bgp/traffic.sl".`,
    "study.facts": `pick Victim, Thief from nodes. topology records aspa of adoptsAspa.
      prefix(@Victim, 10.0.0.0/16). roa(@_, 10.0.0.0/16, 16, Victim). destination(@_, 10.0.0.1). thief(@_, Thief).
      ${adopts}(@Victim). ${adopts}(@_) for 50 percent.
      attacker Thief runs "${root}/programs/bgp/attackers/${attacker}.sl". target(@Thief, ${target}, Victim).`,
  });
  const files = { facts: `${folder}/study.facts`, topology: "as-like:80" };
  const { program, study } = valueOrThrow(loadInputs(`${folder}/all.sl`, files));
  const [compiled, sweep] = [compileProgram(program), Sweep.of(program, study.first)];
  for (let trial = 0; trial < 4; trial++) {
    expect(agrees(compiled, sweep, study.scenarioFor({ seed: 1, trial, parameters: {} }))).toBe(true);
    expect(sweep.holders("best")).toBeGreaterThan(20);
  }
});

const relay = `message offer(@node, int).
  o offer(@M, C + W) :- least(@N, C), link(@N, M, W).
  s offer(@N, 0) :- source(@N).
  l least(@N, min<C>) :- offer(@N, C).`;

test("a better row that comes after a choice is played in a later round", () => {
  const triangle = (weight) => `source(@a). link(@a, b, 1). link(@a, c, 5). link(@c, b, ${weight}). link(@b, d, 1).`;
  expect(isSwept(relay, triangle(1))).toBe(true);
  expect(isSwept(relay, triangle(-5))).toBe(true);
});

test("with negative weights and no cycle, rounds end where a network does", () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  const pairs = names.flatMap((from, at) => names.slice(at + 1).map((to) => `${from}, ${to}`));
  const weights = fc.array(fc.option(fc.integer({ min: -9, max: 9 })), { minLength: 15, maxLength: 15 });
  const compiled = compile(relay);
  const scenarioFor = (drawn) => {
    const links = pairs.flatMap((pair, at) => (drawn[at] === null ? [] : `link(@${pair}, ${drawn[at]}).`));
    return valueOrThrow(scenarioOf(compiled, `node ${names}. source(@a). ${links.join(" ")}`));
  };
  const sweep = Sweep.of(compiled.program, scenarioFor(pairs.map(() => 1)));
  fc.assert(
    fc.property(weights, (drawn) => agrees(compiled, sweep, scenarioFor(drawn))),
    { seed: 1, numRuns: 100 },
  );
});

test("a row that only holds itself up is not taken for a state at rest", () => {
  // b's 1 brings it a 0, through c. With the 0 in place of the 1, b sends itself a 0 through d, and c nothing.
  const source = `message offer(@node, int). message echo(@node, node, int).
    s offer(@N, 1) :- source(@N).
    l least(@N, min<C>) :- offer(@N, C).
    a echo(@M, N, 0) :- least(@N, C), asks(@N, M, C).
    e offer(@M, C) :- echo(@N, M, C).`;
  const compiled = compile(source);
  const scenario = valueOrThrow(scenarioOf(compiled, "source(@b). asks(@b, c, 1). asks(@b, d, 0)."));
  expect(Sweep.of(compiled.program, scenario).run(scenario)).toBe(false);
});

test("a route leak ends as in a network that delivers the best first", () => {
  const folder = scratch({
    "study.facts": `pick Victim from stubs. pick Leaker from transits. prefix(@Victim, 10.0.0.0/16). leaks(@Leaker). thief(@_, Leaker).
      adoptsOtc(@_) for 10 percent.`,
  });
  const files = { facts: `${folder}/study.facts`, topology: "as-like:80" };
  const { program, study } = valueOrThrow(loadInputs(`${root}/programs/bgp/studies/internet.sl`, files));
  const [compiled, sweep] = [compileProgram(program), Sweep.of(program, study.first)];
  let misled = 0;
  for (let trial = 0; trial < 10; trial++) {
    const scenario = study.scenarioFor({ seed: 1, trial, parameters: {} });
    expect(agrees(compiled, sweep, scenario, { bestFirst: true })).toBe(true);
    misled += sweep.holders("hijacked");
  }
  expect(misled).toBeGreaterThan(20);
});

test("lists, tuples, variants and functions have the values that they have in a network", () => {
  const source = `type shape = dot | line(int, list(node)).
    input given(@node, list(node), int, string).
    function f_twice(P: list(node)): list(node) = match P with | [] => [] | A :: Rest => A :: A :: f_twice(Rest) end.
    a ends(@N, f_first(P), f_last(P), f_removeFirst(P), f_size(P), f_member(P, N)) :- given(@N, P, _, _).
    b built(@N, f_reverse(f_twice(P)) ++ P, f_number(N), f_name(N)) :- given(@N, P, _, _).
    c shaped(@N, if f_size(P) > 1 then line(f_size(P) * 4000000000, P) else dot) :- given(@N, P, _, _).
    d long(@N, K, P) :- shaped(@N, line(K, P)), K > 8000000000.
    e least(@N, min<X>, S, P) :- given(@N, P, X, S), X < 4000000000, (X, S) != (-5, "z").
    f most(@N, max<(f_size(P), X)>) :- given(@N, P, X, _), (f_size(P), f_number(N)) >= (2, 0).`;
  const facts = `node "7". given(@a, [], -5, "z"). given(@a, [b, a], 1, "b"). given(@a, [a, b], 1, "b").
    given(@a, [c, b, b], 4000000000, "a"). given(@7, [7], 3000000000, "a"). given(@7, [a], 2, "c").`;
  expect(isSwept(source, facts)).toBe(true);
});

test("it declines when a row comes after its absence was used", () => {
  const source = `message veto(@node). input peer(@node, node). input eager(@node).
    g go(@N) :- eager(@N), not veto(@N).
    v veto(@M) :- go(@N), peer(@N, M).`;
  expect(isSwept(source, "eager(@a). peer(@a, b).")).toBe(true);
  expect(isSwept(source, "eager(@a). eager(@b). peer(@a, b).")).toBe(false);
});

test.each([
  ["rival rows", "derived name(@node, int) keys(1). n name(@N, X) :- given(@N, X).", "given(@a, 1). given(@a, 2)."],
  ["a total", "t total(@N, sum<X>) :- given(@N, X).", "given(@a, 1)."],
  ["a random value", "d die(@N, X) :- given(@N), X := f_rand().", "given(@a)."],
  ["a withdrawal", "c copy(@N) :- given(@N).", "given(@a). -given(@a)."],
  ["a choice that improves for ever", relay, "source(@a). link(@a, b, -1). link(@b, a, -1)."],
  ["a table that grows for ever", "z up(@N, 0) :- given(@N). u up(@N, X + 1) :- up(@N, X).", "given(@a)."],
])("it declines %s", (_, source, facts) => {
  expect(isSwept(source, facts)).toBe(false);
});

test("an attacker reaches only its neighbours, and only with messages", () => {
  const source = "message ask(@node). input ok(@node). a served(@N) :- ask(@N), ok(@N). s ask(@M) :- knows(@N, M).";
  const others = { "z.sl": "a ask(@M) :- aim(@N, M). o ok(@M) :- aim(@N, M). s served(@M) :- aim(@N, M)." };
  const facts = `edge z, a. edge z, b. edge b, c. edge c, y. attacker z runs "z.sl". attacker y.
    aim(@z, a). aim(@z, b). aim(@z, c). ok(@a). ok(@c). knows(@y, c). knows(@a, c).`;
  expect(isSwept(source, facts, others)).toBe(true);
});
