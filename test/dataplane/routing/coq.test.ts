// The proofs of coq/Routing, and its models run by `vm_compute` beside the TypeScript.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { coqRoutingTable } from "../../../src/dataplane/routing/coq.ts";
import { portRanges } from "../../../src/dataplane/routing/ranges.ts";
import { routeIndex, sortRoutes, usableRoutes } from "../../../src/dataplane/routing/select.ts";
import { widthOf } from "../../../src/net/address.ts";
import { Dir248 } from "../../../src/net/lpm/dir-24-8.ts";
import { apply, applyToDir, edgesOf, ipv4Prefixes, ipv6Prefixes, ListModel, updatesOf } from "../../net/lpm/model.ts";
import { root } from "../../support/cli.ts";
import { buildCoqLibrary, compileCoq, coqOutput, printAssumptions } from "../../support/coq.ts";
import { fixture, randomRoutes, tableOf } from "./tables.ts";

const modules = `Prefix PrefixProofs Table TableProofs Ranges RangesProofs Updates
  Dir248 Dir248Layout Dir248Answers Dir248Proofs Published PublishedProofs`.split(/\s+/);

let library: Awaited<ReturnType<typeof buildCoqLibrary>>;
beforeAll(async () => {
  library = await buildCoqLibrary(modules.map((name) => `Routing/${name}.v`));
});
afterAll(() => library?.remove());

const run = (text) =>
  coqOutput(
    `From Coq Require Import ZArith List. Import ListNotations. Open Scope Z_scope.
     From Vcgen Require Import ${modules.map((name) => `Routing.${name}`).join(" ")}.
     Set Printing Depth 100000.
     Definition or_none (found : option Z) := match found with Some value => value | None => -1 end.
     ${text}`,
    library.flags,
  );

/** The numbers in the value of each term. */
async function compute(terms) {
  const printed = await run(terms.map((term) => `Eval vm_compute in (${term}).`).join("\n"));
  const values = printed.split(/^\s+= /m).slice(1);
  return values.map((value) => (value.split(/^\s+: /m)[0].match(/-?\d+/g) ?? []).map(BigInt));
}

const list = (items) => `[${items.join("; ")}]`;
const prefixTerm = ({ value, length }) => `(Prefix ${value} ${length})`;
const tableTerm = (routes, action) =>
  list(routes.map((route) => `Route ${prefixTerm(route.prefix)} ${route.metric} ${action(route)}`));

test("every theorem is closed under the global context", async () => {
  const files = readdirSync(join(root, "coq/Routing")).filter((name) => name.endsWith(".v"));
  expect(files.sort()).toEqual(modules.map((name) => `${name}.v`).sort());
  const source = files.map((name) => readFileSync(join(root, "coq/Routing", name), "utf8")).join("");
  const theorems = [...source.matchAll(/^\s*(?:Theorem|Corollary) (\w+)/gm)].map(([, name]) => name);
  expect(theorems).toEqual(expect.arrayContaining(["dir_lookup_is_longest_match", "published_loses_a_route"]));
  expect((await run(printAssumptions(theorems))).trim()).toBe("Closed under the global context");
  expect(library.output.trim()).toBe("");
});

test("DIR-24-8 and the list model equal their Coq models, refusals and groups included", async () => {
  const cases = fc.sample(fc.tuple(updatesOf(ipv4Prefixes), fc.constantFrom(1, 2, 3, 64)), { seed: 1, numRuns: 25 });
  const terms = cases.flatMap(([updates, capacity]) => {
    const steps = updates.map(({ prefix, value }) =>
      value === undefined ? `Delete ${prefixTerm(prefix)}` : `Insert ${prefixTerm(prefix)} ${value}`,
    );
    const addresses = list(edgesOf(updates).map(({ value }) => value));
    return [
      `let d := dir_after ${capacity} ${list(steps)} in groups_in_use d :: map (fun a => or_none (dir_lookup d a)) ${addresses}`,
      `let l := list_after ${capacity} ${list(steps)} in
       Z.of_nat (length (split_blocks l)) :: map (fun a => or_none (option_map action (longest_match 32 l a))) ${addresses}`,
    ];
  });
  const computed = await compute(terms);
  let refusals = 0;
  for (const [index, [updates, capacity]] of cases.entries()) {
    const [dir, model, edges] = [new Dir248(capacity), new ListModel(capacity), edgesOf(updates)];
    for (const update of updates) {
      apply(model, update);
      if (!applyToDir(dir, update) && update.value !== undefined) refusals++;
    }
    const ours = [dir.groupsInUse, ...edges.map(({ value }) => dir.lookup(value))].map(BigInt);
    const listed = [ListModel.groupsFor(model.rows), ...edges.map((edge) => model.matches(edge)[0] ?? -1)].map(BigInt);
    expect([listed, computed[2 * index], computed[2 * index + 1]]).toEqual([ours, ours, ours]);
  }
  expect(refusals).toBeGreaterThan(0);
});

test("sorting, lookup and port ranges equal their Coq models", async () => {
  const tables = [ipv4Prefixes, ipv6Prefixes].flatMap((each) => fc.sample(randomRoutes(each), { seed: 2, numRuns: 4 }));
  const portOf = (name) => BigInt(name?.slice(1) ?? -1);
  const terms = tables.flatMap((routes) => {
    const width = widthOf(routes[0].prefix.family);
    const byOffset = `(sort_table ${tableTerm(routes, ({ offset }) => offset)})`;
    const byPort = `(sort_table ${tableTerm(routes, ({ hops }) => portOf(hops[0].interface))})`;
    const addresses = list(edgesOf(routes).map(({ value }) => `0x${value.toString(16)}`));
    return [
      `map action ${byOffset}`,
      `map (fun a => or_none (option_map action (first_match ${width} ${byOffset} a))) ${addresses}`,
      `flat_map (fun '(port, set) => map (pair port) set)
         (port_ranges ${width} Z.eq_dec (fun r => or_none (option_map action r)) ${byPort})`,
    ];
  });
  const computed = await compute(terms);
  for (const routes of tables) {
    const [order, answers, ranges] = computed.splice(0, 3);
    const index = routeIndex(routes);
    expect(order).toEqual(sortRoutes(routes).map(({ offset }) => BigInt(offset)));
    expect(answers).toEqual(edgesOf(routes).map((edge) => BigInt(index.lookup(edge)?.offset ?? -1)));
    const ours = portRanges(routes).flatMap(({ interfaces, ranges }) =>
      ranges.map(({ first, last }) => [portOf(interfaces[0]), BigInt(first.value), BigInt(last.value)]),
    );
    expect(merged(ranges)).toEqual(ours.sort(byFirstAddress));
  }
});

const byFirstAddress = (a, b) => Number(a[1] - b[1]);

/** Coq leaves a port's adjacent ranges apart. */
function merged(numbers) {
  const ranges = [];
  while (numbers.length > 0) ranges.push(numbers.splice(0, 3));
  const joined = [];
  for (const [port, first, last] of ranges.sort(byFirstAddress)) {
    const previous = joined.at(-1);
    if (previous?.[0] === port && previous[2] + 1n === first) previous[2] = last;
    else joined.push([port, first, last]);
  }
  return joined;
}

test("an emitted table compiles alone, and keeps an interface's name as text", async () => {
  const many = Array.from({ length: 510 }, (_, index) => `11.0.${index >> 8}.${index & 255} dev e0`);
  const { value } = usableRoutes(tableOf(fixture("all.txt"), '12.0.0.0/8 dev a"*)é', ...many));
  const printed = await coqOutput(`${coqRoutingTable(value)}
    Eval vm_compute in option_map (fun r => map interface (hops (action r))) (first_match 32 ipv4_table (dotted 12 0 0 1)).
    Print Assumptions ipv6_table_longest_match.`);
  expect(printed).toContain('"a""*)é"');
  expect(printed).toContain("Closed under the global context");
});

test("the sanity lemma fails on a table with host bits", async () => {
  const text = coqRoutingTable(tableOf("10.0.0.0/8 dev e0").routes).replace("dotted 10 0 0 0", "dotted 10 0 0 1");
  expect((await compileCoq(text)).output).toContain('Unable to unify "true" with "false"');
});
