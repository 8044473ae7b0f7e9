import { join } from "node:path";
import { expect, test } from "vitest";
import { LimitError } from "../../src/api/network.ts";
import { loadProtocol, parseProtocol } from "../../src/api/protocol.ts";
import { InputError } from "../../src/source/diagnostic.ts";
import { root } from "../support/cli.ts";

const relay = parseProtocol(`
  input says(@node, node, int).
  note(@M, X) :- says(@N, M, X).
  seen(@N, X) :- note(@N, X).
  invariant seen(@N, X): X < 10.`);

test("steps through a run, and changes it on the way", () => {
  const network = relay.network({ scenario: "delay 10." }).insert("says", ["a", "b", 1]);
  expect([network.step(), network.rows("seen"), network.atRest]).toEqual([true, [], false]);
  expect([network.step(), network.rows("seen", "b"), network.clock, network.step()]).toEqual([
    true,
    [["b", 1]],
    10,
    false,
  ]);
  network.run({ until: 100 }).delete("says", ["a", "b", 1]).perform("says(@b, a, 2). at 500: says(@b, a, 3).");
  expect(network.run({ until: 499 }).rows("seen")).toEqual([["a", 2]]);
  expect([network.run().rows("seen").length, network.clock, network.report().ok]).toEqual([2, 510, true]);
});

test("an attacker's send reaches the report and the trace", () => {
  const network = relay.network({ scenario: "attacker m.", trace: true }).send("m", "note", ["b", 12]).run();
  expect(network.report().violations).toMatchObject([{ name: "seen", node: "b" }]);
  const kinds = network
    .trace()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).kind);
  expect(kinds).toEqual([undefined, "derive", "receive", "derive", "end"]);
});

test("an attacker can pass on a signature from its tables, but none from another's", () => {
  const network = loadProtocol(join(root, "programs/sbgp.sl")).network({ facts: join(root, "programs/sbgp.facts") });
  const [own] = network.run().rows("advertisement", "m");
  const [others] = network.rows("advertisement", "b").filter(([, sender]) => sender === "c");
  expect(() => network.send("m", "advertisement", others.with(0, "c"))).toThrow("the attacker m does not know f_sign(");
  expect(network.send("m", "advertisement", own.with(0, "c")).run().rows("advertisement", "c")).toContainEqual(
    own.with(0, "c"),
  );
});

test("supplies functions, with plain values on both sides", () => {
  const protocol = parseProtocol("function f_pair(list(int)): (int, string). out(@N, f_pair(L)) :- one(@N, L).");
  const rowsWith = (f_pair) =>
    protocol
      .network({ functions: { f_pair } })
      .insert("one", ["a", [4, 5]])
      .rows("out");
  expect(rowsWith((list) => [2n ** 64n, list.join("+")])).toEqual([["a", ["18446744073709551616", "4+5"]]]);
  expect(() => rowsWith(() => 3)).toThrow("f_pair([4,5]) has the wrong type");
});

test("a refused call changes nothing", () => {
  const network = relay.network().insert("says", ["a", "b", 1]).run();
  const refused = [
    [() => network.insert("say", ["a"]), "did you mean 'says'?"],
    [() => network.insert("says", ["a", "b", "x"]), "column 3 of says"],
    [() => network.insert("seen", ["a", 1]), "seen has an invariant"],
    [() => network.insert("says", ["z", "b", 1]), 'the network has no node "z"'],
    [() => network.send("a", "note", ["b", 1]), "a is honest"],
    [() => network.perform("at 1: says(@a, b, 2)."), "the clock is already at"],
    [() => parseProtocol("p(@N) :- ."), "program.sl:1:"],
  ];
  for (const [call, complaint] of refused) {
    expect(call).toThrow(InputError);
    expect(call).toThrow(complaint);
  }
  expect(network.insert("says", ["b", "a", 2]).run().rows("seen")).toHaveLength(2);
});

test("a run that does not settle throws", () => {
  const network = parseProtocol("n(@N, 0). n(@N, X + 1) :- n(@N, X).").network({ scenario: "node a.", maxSteps: 50 });
  expect(() => network.run()).toThrow(LimitError);
  expect(network.rows("n")).toHaveLength(50);
});
