// Each fact that the logic gives about a state at rest is tried, by brute force, on every rest of random runs.
// The programs mix keys, deleting rules, soft state, `not`, aggregates, cycles and known senders.
import fc from "fast-check";
import { expect, test } from "vitest";
import { theoryOf } from "../../../src/prove/logic/theory.ts";
import { compileProgram } from "../../../src/run/engine/compile/program.ts";
import { Network } from "../../../src/run/engine/network.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { scenarioOf } from "../../run/engine/support.ts";
import { load } from "../../support/program.ts";

const kinds = { i: "input", j: "input", p: "derived", q: "derived", m: "message" };
const relations = Object.keys(kinds);
const oneOf = fc.constantFrom;
const isHonest = (node) => node !== "z";

const storage = oneOf("", "", "", "", "", "", "", "keys(1)", "keys(1, 2)", "keys(1, 3)", "lifetime 40");
const atom = (names, nodes, numbers) => fc.tuple(oneOf(...names), oneOf(...nodes), oneOf(...numbers));
const rule = (head, actions = ["insert"]) =>
  fc.record({
    head: oneOf(...head),
    action: oneOf(...actions),
    first: atom(["i", "j", ...relations], ["M"], ["X"]),
    second: fc.option(atom(relations, ["M", "P", "N"], ["X", "Y"]), { freq: 2 }),
    denied: fc.option(atom(["i", "j", "m", "p"], ["M", "_"], ["X", "_"]), { freq: 2 }),
    aggregate: oneOf("", "", "", "", "min", "max", "count"),
    step: fc.nat(1),
  });
const rules = fc
  .tuple(rule("p"), rule("q"), rule("m"), fc.array(rule("pqm", ["insert", "insert", "delete"]), { maxLength: 3 }))
  .map((all) =>
    all.flat().map((each) => (each.head === "m" || each.action === "delete" ? { ...each, aggregate: "" } : each)),
  );
const fact = fc.tuple(
  oneOf("i", "j"),
  oneOf("a", "b"),
  oneOf("a", "b", "z"),
  fc.nat(2),
  oneOf(1, 11, 30, 100),
  fc.nat(3),
);

function ruleText({ head, action, first, second, denied, aggregate, step }, index) {
  const row = ([name, node, number]) => `${name}(@N, ${node}, ${number})`;
  const body = [row(first), second && row(second), denied && `not ${row(denied)}`].filter(Boolean).join(", ");
  const value = `(X + ${step}) % 3`;
  const columns = `${head === "m" ? "M, N" : "N, M"}, ${aggregate ? `${aggregate}<${value}>` : value}`;
  return `r${index} ${action === "delete" ? "delete " : ""}${head}(@${columns}) :- ${body}.`;
}

function programText(storages, all) {
  const declare = (name, index) =>
    `${kinds[name]} ${name}(@node, node, int) ${name === "m" ? "from 2" : ""} ${storages[index]}.`;
  const claim = `theorem all at rest: forall N, ${relations.map((name) => `${name}(@N, N, 0)`).join(" -> ")}.`;
  return [...relations.map(declare), ...all.map(ruleText), claim].join("\n");
}

function scenarioText(facts) {
  const lines = facts.flatMap(([name, node, other, number, time, life]) => {
    const row = `${name}(@${node}, ${other}, ${number})`;
    return [`at ${time}: ${row}.`, life === 0 ? `at ${time * 2}: -${row}.` : ""];
  });
  return ["node a, b. attacker z. at 20: z sends m(@a, z, 1).", ...lines].join("\n");
}

/** The heads that the rule's body yields at honest nodes, each with the rows that it uses. */
function solutions(tables, { head, first, second, denied, step }) {
  const matches = ([name, ...pattern], known) =>
    tables[name].flatMap((row) => {
      const variables = ["N", ...pattern];
      const values = { ...Object.fromEntries(variables.map((each, at) => [each, row[at]])), ...known };
      const fits = variables.every((each, at) => each === "_" || values[each] === row[at]);
      return fits ? [{ ...values, uses: [...known.uses, `${name} ${row}`] }] : [];
    });
  return matches(first, { uses: [] })
    .flatMap((known) => (second ? matches(second, known) : [known]))
    .filter((known) => isHonest(known.N) && !(denied && matches(denied, known).length > 0))
    .map(({ N, M, X, uses }) => ({ row: [...(head === "m" ? [M, N] : [N, M]), (X + step) % 3], uses }));
}

const inOneGroup = (one, other) => one[0] === other[0] && one[1] === other[1];
const isNoWorse = { "": (a, b) => a === b, min: (a, b) => a <= b, max: (a, b) => a >= b, count: (a) => a >= 1 };

/** The solutions on which the rule supports the row. */
function supportsOf(tables, source, row) {
  const { aggregate } = source;
  const group = solutions(tables, source).filter((each) => inOneGroup(each.row, row));
  if (aggregate && !group.every((each) => isNoWorse[aggregate](row[2], each.row[2]))) return [];
  return group.filter((each) => aggregate === "count" || each.row[2] === row[2]);
}

/** Gives how many facts it has tried. */
function checkState(tables, rest, all) {
  const sourceOf = ({ name }) => all[Number(name.slice(1))];
  const unfounded = new Map();
  let tried = 0;
  for (const { relation, columns, unique, supports } of rest.tables) {
    const rows = tables[relation.name].filter(([node]) => isHonest(node));
    if (unique) {
      const keys = [...columns.keys()].filter((at) => unique.premises[1].args[at] === columns[at]);
      expect(new Set(rows.map((row) => `${keys.map((at) => row[at])}`)).size, relation.name).toBe(rows.length);
    }
    for (const row of supports ? rows.filter((each) => isHonest(each[relation.sender ?? 0])) : []) {
      const ways = supports.flatMap((firing) => supportsOf(tables, sourceOf(firing.rule), row));
      unfounded.set(`${relation.name} ${row}`, ways);
      tried++;
    }
  }
  for (let before = -1; before !== unfounded.size; ) {
    before = unfounded.size;
    for (const [row, ways] of unfounded)
      if (ways.some(({ uses }) => uses.every((used) => !unfounded.has(used)))) unfounded.delete(row);
  }
  expect([...unfounded.keys()], "rows with no finite derivation").toEqual([]);
  for (const source of rest.closures.map((closure) => sourceOf(closure.rule))) {
    const due = solutions(tables, source).filter(({ row }) => isHonest(row[0]));
    const isThere = ({ row }) =>
      tables[source.head].some((held) => inOneGroup(held, row) && isNoWorse[source.aggregate](held[2], row[2]));
    expect(
      due.filter((each) => !isThere(each)),
      "missing results",
    ).toEqual([]);
    tried += due.length;
  }
  return tried;
}

test("supports, closures and keys hold whenever a run is at rest", () => {
  let tried = 0;
  const storages = fc.array(storage, { minLength: relations.length, maxLength: relations.length });
  const property = fc.property(storages, rules, fc.array(fact, { minLength: 4 }), (kept, all, facts) => {
    const loaded = load(programText(kept, all));
    fc.pre(loaded.ok);
    const { rest } = theoryOf(loaded.value);
    const compiled = compileProgram(loaded.value);
    const network = new Network(compiled, valueOrThrow(scenarioOf(compiled, scenarioText(facts))), { maxSteps: 2000 });
    const states = [];
    network.listen(
      () => {},
      (mark) => mark === "rest" && states.push(Object.fromEntries(relations.map((name) => [name, network.rows(name)]))),
    );
    network.run(500);
    for (const tables of states) tried += checkState(tables, rest, all);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(tried).toBeGreaterThan(3000);
});
