import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.ts";
import { programOf } from "../support/program.ts";
import { falseTwinOf, proposed, protocol } from "./support.ts";

test.each([
  ["gossip", "invariant known(@N, Author, News, _)@T: honest(Author) -> says(@Author, News)@T."],
  ["ledger", "invariant adding(@N, Batch, Rest, Sum): Sum + f_total(Rest) = f_total(Batch)."],
  ["certificate-chain", "invariant checking(@N, Chain, Chain2, _)@T: rooted(T, N, Chain2) -> rooted(T, N, Chain)."],
  ["sliding-window", "Next <= Base + Window"],
  ["lamport-clock", "invariant clock("],
  ["source-route", "forall Hop2, f_member(Rest, Hop2) = 1 -> ~ banned(@N, Hop2)"],
  [
    "later/chain-replication",
    "invariant stored(@N, V, Done)@T: forall M, f_member(Done, M) = 1 -> stored(@M, V, _)@T.",
  ],
])("%s gets the invariant that a person would write, and its false twin gets none", (name, expected) => {
  const { text, lines, open } = proposed(protocol(name));
  expect(open).toEqual([]);
  expect(lines.join("\n")).toContain(expected);
  expect(proposed(text).lines).toEqual([]);
  expect(proposed(falseTwinOf(protocol(name)), { work: 30_000 }).open).toHaveLength(1);
});

test("the reasoner settles none of the false programs", () => {
  const folder = join(root, "test/suite/false");
  const texts = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
  const stated = texts.filter(([, text]) => /^invariant /m.test(text) && !/^(import|lemma|theorem) /m.test(text));
  expect(stated.length).toBeGreaterThan(8);
  expect(stated.filter(([, text]) => proposed(text, { work: 5000 }).open.length === 0)).toEqual([]);
});

const counter = `input seed(@node, int).
r1 a(@N, X) :- seed(@N, X), X > 0.
r2 b(@N, X + 1) :- a(@N, X).
r3 other(@N, X) :- seed(@N, X), X < 0.
`;

test("a helper goes beside the user's invariant, past its comment, and nothing else is added", () => {
  const { text } = proposed(`${counter}invariant b(@N, Y): Y > 1. // mine\n// the end\n`);
  expect(text).toBe(`${counter}invariant b(@N, Y): Y > 1. // mine\ninvariant a(@N, X): X + 1 > 1.\n// the end\n`);
});

test("invariants go above a theorem's comment", () => {
  const { text } = proposed(`${counter}\n// why\ntheorem big: forall N Y T, honest(N) /\\ b(@N, Y)@T -> Y > 1.\n`);
  expect(text).toMatch(/\ninvariant b\(@N, X\): X > 1\.\n\n\/\/ why\ntheorem big/);
});

test("what a signer knew is proved in an earlier stage, and the user's own stage then gets a name", () => {
  const { text, lines, open } = proposed(`message m(@node, node, int, sig).
r1 signed(@N, X, S) :- own(@N, X), secret(@N, K), S := f_sign(X, K).
r2 good(@N, M, X) :- m(@N, M, X, S), key(@N, M, K), f_verify(X, S, K) == 1.
assume A: forall X S K N M T, honest(N) /\\ verify(X, S, K)@(N, T) /\\ key(@N, M, K)@T /\\ honest(M) -> signed(@M, X, S)@T.
invariant good(@N, M, X)@T: honest(M) -> own(@M, X)@T.
`);
  expect(open).toEqual([]);
  expect(lines).toEqual(["stage origins.", "invariant signed(@N, X, _)@T: own(@N, X)@T.", "stage stated."]);
  expect(programOf(text).claims.map(({ name }) => name)).toEqual(["origins", "stated"]);
});

test("an obligation that only Coq can judge does not keep the others from their helpers", () => {
  const { lines, open } = proposed(`${counter}invariant b(@N, Y): Y > 1.\ninvariant other(@N, X): X * X > 0.\n`);
  expect({ lines, open }).toEqual({ lines: ["invariant a(@N, X): X + 1 > 1."], open: ["r3"] });
});

test("a variable never takes the name of a constant", () => {
  const { text, open } = proposed(
    `const T = 7.\n${counter}theorem seeded: forall N Y U, honest(N) /\\ b(@N, Y)@U -> seed(@N, _)@U.\n`,
  );
  expect(open).toEqual([]);
  expect(text).toContain("invariant b(@N, _)@T2: seed(@N, _)@T2.");
});

test("guesses that use up their share of the steps do not keep simpler ones from being tried", () => {
  const { lines, open } = proposed(protocol("later/bisection"), { work: 200_000 });
  expect(open).toEqual([]);
  expect(lines.join("\n")).toContain("High <= Most");
});

test("a loop's invariant swaps every column that it works through, and adds up its total", () => {
  const { lines, open } = proposed(`input road(@node, node, node, int).
input trip(@node, list(node)).
r1 walk(@N, Stops, N, Stops, 0) :- trip(@N, Stops).
r2 walk(@N, Stops, To, Rest, Sum + Km) :- walk(@N, Stops, From, To :: Rest, Sum), road(@N, From, To, Km).
r3 length(@N, Stops, Sum) :- walk(@N, Stops, _, [], Sum).
inductive measures(T: time, From: node, Stops: list(node), Km: int) :=
  | there: measures(T, From, [], 0)
  | leg: (exists N, road(@N, From, To, Km)@T) -> measures(T, To, Rest, More) -> All = Km + More -> measures(T, From, To :: Rest, All).
theorem right: forall N Stops Km T, honest(N) /\\ length(@N, Stops, Km)@T -> measures(T, N, Stops, Km).
`);
  expect(open).toEqual([]);
  expect(lines.join("\n")).toMatch(
    /measures\(T, \w+, \w+, More\) \/\\ Total = Sum \+ More -> measures\(T, N, Stops, Total\)/,
  );
});

test("SCION gets the invariant of its checking loop, which its theorems do not mention", () => {
  const bare = readFileSync(join(root, "programs/scion.sl"), "utf8").replace(/^(stage|invariant) .*(\n +.*)*\n/gm, "");
  const { lines, open } = proposed(bare);
  expect(open).toEqual([]);
  expect(lines.join("\n")).toContain("goodInfo(T, TD, N, SL, Hops) -> goodInfo(T, TD, N, SL2, Hops2)");
}, 120_000);

test("a claim by induction gets the invariant that its step needs", () => {
  const text = (bound) => `input offer(@node, int).
r1 cost(@N, C) :- offer(@N, C), C > ${bound}.
function f_total(L: list(int)): int = match L with [] => 0 | X :: Rest => X + f_total(Rest) end.
inductive priced(T: time, N: node, L: list(int)) :=
  | none: priced(T, N, [])
  | more: cost(@N, C)@T -> priced(T, N, L) -> priced(T, N, C :: L).
theorem dear by induction on L: forall L N T, honest(N) /\\ priced(T, N, L) -> f_total(L) >= 0.
`;
  expect(proposed(text(0))).toMatchObject({ open: [], lines: [expect.stringMatching(/^invariant cost\(/)] });
  expect(proposed(text(-5), { work: 30_000 }).open).toEqual(["dear"]);
});
