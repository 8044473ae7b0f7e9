import fc from "fast-check";
import { expect, test } from "vitest";
import { rowToJson } from "../../../src/core/json.ts";
import { closedRelations } from "../../../src/core/rest.ts";
import { ValuePool } from "../../../src/core/value.ts";
import { ProtocolNode } from "../../../src/run/host/node.ts";
import { Naive } from "../engine/naive.ts";
import { facts, histories, nodes, programs } from "../engine/random.ts";
import * as forms from "../engine/random-forms.ts";
import { compile } from "../engine/support.ts";

/** Nodes on a transport that the test drives. */
function cluster(text, names, options = {}) {
  const compiled = compile(text);
  const embedded = { ...compiled, signatures: [], closed: [...closedRelations(compiled.program)] };
  const flying = [];
  const nodeFor = (name) =>
    new ProtocolNode(embedded, {
      name,
      send: (to, message) => flying.push([name, to, JSON.stringify(message)]),
      ...options,
    });
  const all = Object.fromEntries(names.map((name) => [name, nodeFor(name)]));
  const deliver = ([from, to, message]) => all[to].receive(from, JSON.parse(message));
  const settle = () => {
    while (flying.length > 0) deliver(flying.shift());
  };
  return { program: compiled.program, all, flying, deliver, settle };
}

test("nodes end in a naive evaluation's tables, though the host reorders and repeats messages", () => {
  fc.assert(
    fc.property(programs, facts, fc.infiniteStream(fc.noBias(fc.nat(999))), (text, { changes, remaining }, dice) => {
      const { program, all, flying, deliver } = cluster(text, nodes);
      const roll = () => dice.next().value;
      const deliverAny = () => {
        const at = roll() % flying.length;
        deliver(roll() % 5 === 0 ? flying[at] : flying.splice(at, 1)[0]);
      };
      for (const { relation, row, adds } of changes) {
        all[row[0]][adds ? "insert" : "delete"](relation, row);
        for (let count = roll() % 6; count > 0 && flying.length > 0; count--) deliverAny();
      }
      while (flying.length > 0) deliverAny();
      for (const [name, rows] of new Naive(program, { pool: new ValuePool() }).evaluate(nodes, remaining)) {
        const expected = [...rows.values()].map((row) => rowToJson(program.relations.get(name), row));
        expect(nodes.flatMap((node) => all[node].rows(name)).sort(), name).toEqual(expected.sort());
      }
    }),
    { seed: 1980, numRuns: 50 * Number(process.env.VCGEN_TEST_SCALE ?? 1), endOnFailure: true },
  );
});

const flood = "lit(@N) :- source(@N). lit(@M) :- lit(@N), link(@N, M).";

test("a node refuses what no honest node would send", () => {
  const refusals = [];
  const { all } = cluster(flood, ["a"], { onRefusal: (_, reason) => refusals.push(reason) });
  const messages = [
    { kind: "support", relation: "source", row: ["a"] },
    { kind: "delete", relation: "lit", row: ["a"] },
    { kind: "support", relation: "lit", row: ["b"] },
    { kind: "support", relation: "lit", row: ["a", 1] },
    { kind: "support", relation: "lit", row: ["a"], height: -1 },
    { kind: "support", relation: "__proto__", row: [] },
    { kind: "shout" },
  ].map((message, at) => ({ sequence: at + 1, ...message }));
  for (const message of [...messages, null, "text", { sequence: 1e9, kind: "acknowledge" }])
    expect(all.a.receive("m", message)).toBe(false);
  expect([refusals.length, all.a.rows("lit"), all.a.rows("source")]).toEqual([10, [], []]);
  expect(all.a.receive("m", { sequence: 1, kind: "support", relation: "lit", row: ["a"] })).toBe(true);
  expect(all.a.rows("lit")).toEqual([["a"]]);
});

test("a peer cannot retract what another supports", () => {
  const { all, flying, settle } = cluster(flood, ["a", "b"]);
  all.a.insert("link", ["a", "b"]);
  all.a.insert("source", ["a"]);
  const support = JSON.parse(flying[0][2]);
  settle();
  all.b.receive("m", { ...support, kind: "retract" });
  expect(all.b.rows("lit")).toEqual([["b"]]);
});

test("a disconnected peer supports nothing and holds up nothing, and catches up when it returns", () => {
  const { all, flying, settle } = cluster(
    "offer(@M, C) :- best(@N, C), link(@N, M). offer(@N, C) :- own(@N, C). best(@N, min<C>) :- offer(@N, C). input own(@node, int).",
    ["a", "b"],
  );
  for (const [relation, value] of [
    ["link", "b"],
    ["own", 1],
    ["own", 2],
  ])
    all.a.insert(relation, ["a", value]);
  settle();
  all.a.delete("own", ["a", 1]);
  flying.length = 0;
  expect([all.a.rows("best"), all.b.rows("best")]).toEqual([[], [["b", 1]]]);
  all.a.disconnect("b");
  all.b.disconnect("a");
  expect([all.a.rows("best"), all.b.rows("best"), flying]).toEqual([[["a", 2]], [], []]);
  all.a.reconnect("b");
  all.b.reconnect("a");
  settle();
  expect(all.b.rows("best")).toEqual([["b", 2]]);
});

test("the host's clock drives timers and soft state", () => {
  const events = [];
  const text = "derived beat(@node, int) lifetime 150. beat(@N, f_now()) :- every 100, on(@N).";
  const { a } = cluster(text, ["a"], { now: 1.7e12, onEvent: (event) => events.push(event) }).all;
  a.insert("on", ["a"]);
  expect(a.nextWake).toBe(1.7e12 + 100);
  a.advance(1.7e12 + 260);
  expect([a.rows("beat"), a.nextWake]).toEqual([[["a", 1.7e12 + 200]], 1.7e12 + 300]);
  expect(events.map(({ kind }) => kind)).toEqual(["input", "derive", "derive", "delete"]);
});

test("static rows come before all else, and stay", () => {
  const { a } = cluster("static input k(@node, int). bare(@N) :- not k(@N, 1). on(@N) :- go(@N), not k(@N, 2).", [
    "a",
  ]).all;
  a.insert("k", ["a", 1]);
  a.insert("go", ["a"]);
  expect(() => a.insert("k", ["a", 2])).toThrow("before anything else");
  expect(() => a.delete("k", ["a", 1])).toThrow("cannot be deleted");
  expect([a.rows("bare"), a.rows("on")]).toEqual([[], [["a"]]]);
});

test("a message in another node's name is refused, and its sender's own is taken", () => {
  const text = "type t = no | yes(int). message m(@node, node, t) from 2. m(@M, N, yes(1)) :- link(@N, M).";
  const { all, flying } = cluster(text, ["a", "b"]);
  all.a.insert("link", ["a", "b"]);
  const message = JSON.parse(flying[0][2]);
  expect([all.b.receive("z", message), all.b.receive("a", { ...message, row: ["b", "a", ["no", 1]] })]).toEqual([
    false,
    false,
  ]);
  expect([all.b.receive("a", message), all.b.rows("m")]).toEqual([true, [["b", "a", ["yes", 1]]]]);
  expect(() => all.b.insert("m", ["b", "a", "no"])).toThrow("has a true sender");
});

test("with negation and variants too, nodes end in a naive evaluation's tables", () => {
  const node = fc.constantFrom(...forms.nodes);
  const rows = histories(fc.tuple(fc.constantFrom("e", "e", "f"), node, node, fc.nat(2)));
  const property = fc.property(forms.picks, fc.noShrink(rows), (pick, { changes, remaining }) => {
    const { program, all, flying, deliver } = cluster(forms.stratifiedProgram(pick), forms.nodes);
    const fixed = forms.staticRows(pick).facts;
    const deliverAny = () => deliver(flying.splice(pick(flying.length), 1)[0]);
    for (const [relation, row] of fixed) all[row[0]].insert(relation, row);
    for (const each of forms.nodes) all[each].advance(0);
    for (const { relation, row, adds } of changes) {
      all[row[0]][adds ? "insert" : "delete"](relation, row);
      for (let count = pick(6); count > 0 && flying.length > 0; count--) deliverAny();
    }
    while (flying.length > 0) deliverAny();
    for (const [name, table] of new Naive(program, { pool: new ValuePool() }).evaluate(forms.nodes, [
      ...fixed,
      ...remaining,
    ])) {
      const expected = [...table.values()].map((row) => rowToJson(program.relations.get(name), row));
      expect(forms.nodes.flatMap((each) => all[each].rows(name)).sort(), name).toEqual(expected.sort());
    }
  });
  fc.assert(property, { seed: 9234, numRuns: 20 * Number(process.env.VCGEN_TEST_SCALE ?? 1), endOnFailure: true });
});
