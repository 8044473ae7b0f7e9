import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseProgram } from "../../../src/frontend/syntax/parse-program.ts";
import { ScenarioGrammar } from "../../../src/frontend/syntax/parse-scenario.ts";
import { ProgramGrammar } from "../../../src/frontend/syntax/program-grammar.ts";
import { renderDiagnostic, valueOrThrow } from "../../../src/source/diagnostic.ts";
import { sourceFromText } from "../../../src/source/read.ts";
import { programText } from "../../support/broken.ts";
import { load } from "../../support/program.ts";

const parse = (text) => parseProgram(sourceFromText("test.sl", text));
const clauses = (text) => valueOrThrow(parse(text)).clauses;

function bracketed(node) {
  if (node.kind === "name") return node.name;
  if (node.kind === "literal") return String(node.value);
  if (node.kind === "predicate") return node.name.text;
  const parts = node.args ?? node.items ?? [node.left, node.right, node.head, node.tail, node.body].filter(Boolean);
  return `(${[node.operator ?? node.name ?? node.kind, ...parts.map(bracketed)].join(" ")})`;
}

test("the grammars pass chevrotain's own validation", () => {
  const file = sourceFromText("", "");
  expect(() => [new ProgramGrammar(file, true), new ScenarioGrammar(file, true)]).not.toThrow();
});

test.each([
  ["a -> b -> c", "(implies a (implies b c))"],
  ["a /\\ b \\/ c /\\ d", "(or (and a b) (and c d))"],
  ["a <-> b -> c", "(implies (iff a b) c)"],
  ["a \\/ b <-> c", "(iff (or a b) c)"],
  ["~ a /\\ b", "(and (not a) b)"],
  ["~ X = Y", "(not (== X Y))"],
  ["a /\\ forall X, b -> c", "(and a (forall (implies b c)))"],
  ["~ exists X (Y Z: int), a \\/ b", "(not (exists (or a b)))"],
  ["forall X: list(int), a", "(forall a)"],
  ["1 - 2 - 3 * 4 % 5 = -X + -1", "(== (- (- 1 2) (% (* 3 4) 5)) (+ (- 0 X) -1))"],
  ["A + 1 :: B ++ C = nil", "(== (cons (+ A 1) (++ B C)) (list))"],
  ["((X, Y) = (Z))", "(== (tuple X Y) Z)"],
  ["X<-1", "(< X -1)"],
])("precedence: %s", (formula, expected) => {
  expect(bracketed(clauses(`theorem t: ${formula}.`)[0].formula)).toBe(expected);
});

test("literals", () => {
  const [rule] = clauses(
    String.raw`p(@N, 9007199254740993, 0x1f, 2.5, 0x1fI, "a\"\u00e9 // x", 10.0.0.1, 10.0.0.0/8).`,
  );
  expect(rule.head.args.slice(1).map(({ type, value }) => [type, value])).toEqual([
    ["int", 9007199254740993n],
    ["int", 31],
    ["real", 2.5],
    ["id", 31n],
    ["string", 'a"é // x'],
    ["ip", "10.0.0.1"],
    ["cidr", "10.0.0.0/8"],
  ]);
});

const keywords =
  `import type const input derived message event function define inductive stage invariant assume lemma theorem
  keys lifetime delete removed lookup in every at after jitter times as neighbour of forall exists min count list send recv
  verify key mac sig time node end`.split(/\s+/);

test.each(keywords)("'%s' is free as a label, a relation, a variable and a claim", (word) => {
  const label = word === "delete" ? "r" : word;
  const result = load(`
    derived ${word}(@node, ${word}: int).
    ${label} ${word}(@N, ${word}) :- base(@N, ${word}), ${word} < 3, ${word} == ${word} + 0.
    ${word}(@${word}, 1) :- ${word}(@${word}, 2).
    stage ${word}.
    invariant ${word}(@N, ${word})@T: ${word} < 3 /\\ ${word}(@N, ${word})@T.
    theorem ${word}: forall ${word} N T, ${word}(@N, ${word})@T -> ${word} = ${word}.`);
  expect(result.diagnostics.map(renderDiagnostic)).toEqual([]);
  expect(result.value.rules[0].name).toBe(label);
});

test("a comment may span the pieces in which a large file is lexed", () => {
  const text = `a(@N).\n/* ${'b(@N). " \n'.repeat(10_000)} */ c(@N).\n${"d(@N).\n".repeat(6000)}`;
  const found = clauses(text);
  expect(found).toHaveLength(6002);
  expect(text.slice(found.at(-1).span.start)).toBe("d(@N).\n");
});

describe("mistakes", () => {
  test.each([
    ["a(@N) :- b(@N)\nc(@N) :- a(@N).", "1:15", "full stop is missing"],
    ["input a(@node)\nr1 c(@N) :- a(@N).", "1:15", "full stop is missing"],
    ["const A = 1\nconst B = 2.", "1:12", "full stop is missing"],
    ["a(@N) :- b(@N)", "1:15", "full stop is missing"],
    ["a(@N) :- b(@N),\nc(@N) :- a(@N).", "2:7", "lacks its full stop"],
    ["a(@N, “x”).", "1:7", "typographic quote"],
    ["a(@N) ← b(@N).", "1:7", "write :-"],
    ["theorem t: a → b.", "1:14", "write ->"],
    ["a(@N) :- preﬁx(@N).", "1:13", "ligature"],
    ["a(@N)\u200b.", "1:6", "U+200B"],
    ['a(@N, "x).', "1:7", "string is never closed"],
    ['a(@N, "\\q").', "1:7", "bad escape"],
    ['a(@N, "\\ud800").', "1:7", "surrogate"],
    ["a(@N). /* b", "1:8", "comment is never closed"],
    ["a(@N :- b(@N).", "1:6", "expected ',' or ')'"],
    ["a(@N) :- .", "1:10", "expected a tuple or a comparison, but found a full stop"],
    ["a(@N) :- b(N).", "1:12", "has no '@'"],
    ["a(@N) :- b(@N, @M).", "1:16", "first column"],
    ["a(@N) :- b(@N, L), f_member(L, N).", "1:20", "f_member(L, N) == 1"],
    ["a(@N) :- b(@N, min<X>).", "1:16", "aggregate cannot stand here"],
    ["a(@N, min<X>, max<X>) :- b(@N, X).", "1:15", "one aggregate at most"],
    ["a(@N) :- b(@N, X), 1 < X < 3.", "1:26", "in a chain"],
    ["a(@N, 2001:db8::/32).", "1:11", "IPv6 address goes in quotes"],
    ["theorm t: true.", "1:1", "did you mean 'theorem'?"],
    ["invarient a(@N): true.", "1:1", "did you mean 'invariant'?"],
    ["theorem t: forall X, Y, X = Y.", "1:23", "separated by spaces"],
    ["theorem t: forall N, a(@N). a(@N).", "1:22", "needs a time"],
    ["theorem t: a(@N)@T - 1.", "1:12", "goes in brackets"],
    ["input a(node).", "1:9", "first column is the location"],
    [`a(@N, ${"(".repeat(5000)}1${")".repeat(5000)}).`, "1:106", "limit is 100"],
    [`a(@N, 1${" + 1".repeat(20_000)}).`, "1:7", "limit is 500"],
    [`theorem t: ${"~".repeat(20_000)} true.`, "1:513", "limit is 500"],
  ])("%#", (text, position, words) => {
    const messages = load(text)
      .diagnostics.filter(({ severity }) => severity === "error")
      .map(renderDiagnostic);
    expect(messages).toHaveLength(1);
    expect(messages[0]).toContain(`test.sl:${position}: error`);
    expect(messages[0]).toContain(words);
  });

  test("each bad clause is reported, up to a limit", () => {
    expect(parse("a(@N,).\nb(@N).\nc(@N) :- ?.\nd(.").diagnostics.map(({ place }) => place.line)).toEqual([1, 3, 4]);
    expect(parse("a(.\n".repeat(1000)).diagnostics).toHaveLength(26);
  });

  test("any damage to a program gives diagnostics, never an exception", () => {
    const tokens = programText("sbgp")
      .replace(/\/\/.*/g, "")
      .match(/\w+|[^\w\s()[\],]+|\S/g);
    const edit = fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom("", "", "", "_", "1", '"x"', ...new Set(tokens)));
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const damaged = edits.reduce((rest, [index, token]) => rest.with(index, token), tokens);
      for (const { message } of load(damaged.join(" ")).diagnostics)
        expect(message).not.toMatch(/undefined|Expecting|-->|expected ,/);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  }, 60_000);
});
