// A long run keeps only what its tables hold. The counts of values stand for its memory, since speed and size are not timed.
import { expect, test } from "vitest";
import { closedRelations } from "../../../src/core/rest.ts";
import { Network } from "../../../src/run/engine/network.ts";
import { ProtocolNode } from "../../../src/run/host/node.ts";
import { jsonRows } from "../../../src/run/simulate.ts";
import { compile, scenarioOf } from "./support.ts";

// Every hello is a new text with a new signature. `last`, `missed` and `newest` hold values across collections.
const hellos = compile(`pki publicKeys, privateKeys.
  event message hello(@node, node, (node, int), sig).
  derived last(@node, node, (node, int)) keys(1, 2) lifetime 3000.
  hello(@M, N, (N, T), f_sign((N, T), K)) :- every 100 at N, neighbour M, T := f_now(), privateKeys(@N, K).
  last(@N, M, X) :- hello(@N, M, X, S), publicKeys(@N, M, K), f_verify(X, S, K) == 1.
  missed(@N, [M, N]) :- watched(@N, M), not last(@N, M, _).
  newest(@N, max<(T, 0)>) :- last(@N, _, (_, T)).`);
const until = 2_000_000;
const expected = { last: [["a", "b", ["b", until]]], missed: [["a", ["z", "a"]]], newest: [["a", [until, 0]]] };
const held = ({ ids, cryptography, pool }) => ids.size + cryptography.size + pool.size;

test("a simulated network forgets the values that no table holds", () => {
  const scenario = scenarioOf(hellos, "edge a, b. delay 1. watched(@a, b). watched(@a, z).").value;
  const network = new Network(hellos, scenario, { forgets: true });
  network.run(until + 50);
  expect(held(network.world)).toBeLessThan(100_000);
  expect(network.stats.verifications).toBe(40_000);
  for (const [name, rows] of Object.entries(expected)) {
    const relation = hellos.program.relations.get(name);
    expect(jsonRows(network, relation, "a")).toEqual(rows);
  }
});

test("so does a compiled node", () => {
  const embedded = { ...hellos, signatures: [], closed: [...closedRelations(hellos.program)] };
  const nodes = {};
  for (const [name, other] of ["ab", "ba"]) {
    const send = (to, message) => nodes[to].receive(name, message);
    nodes[name] = new ProtocolNode(embedded, { name, send, crypto: "symbolic", neighbours: [other] });
    nodes[name].insert("privateKeys", [name, `private:${name}`]);
    nodes[name].insert("publicKeys", [name, other, `public:${other}`]);
  }
  for (const other of "bz") nodes.a.insert("watched", ["a", other]);
  for (let now = 0; now <= until; now += 100) for (const name of "ab") nodes[name].advance(now);
  expect(held(nodes.a.world)).toBeLessThan(100_000);
  for (const [name, rows] of Object.entries(expected)) expect(nodes.a.rows(name)).toEqual(rows);
});
