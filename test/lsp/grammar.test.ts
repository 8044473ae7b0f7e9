// The extension's grammar, in the tokeniser that VS Code uses.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate, { type IGrammar } from "vscode-textmate";
import { parseProgramInPart } from "../../src/frontend/syntax/parse-program.ts";
import { parseScenarioInPart } from "../../src/frontend/syntax/parse-scenario.ts";
import { root } from "../support/cli.ts";

const read = (...path) => readFileSync(join(root, ...path), "utf8");
let grammar: IGrammar;

beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(join(root, "node_modules/vscode-oniguruma/release/onig.wasm")));
  const [{ scopeName, path }] = JSON.parse(read("editors/vscode/package.json")).contributes.grammars;
  const loadGrammar = async () => textmate.parseRawGrammar(read("editors/vscode", path), path);
  grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(scopeName);
});

/** Each token's text, with its innermost scope. */
function tokenise(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex).trim(), scopes.at(-1)]);
  });
}

test.each([
  ['import "a//b.sl". // c', { import: "keyword.control", "a//b.sl": "string", "// c": "comment" }],
  ["type mark = unmarked | marked(node).", { type: "storage", mark: "entity.name.type", node: "support.type" }],
  ["static input roa(@node, cidr) keys(1).", { "static input": "storage", cidr: "support.type", keys: "storage" }],
  ["message up(@node, node) from 2.", { up: "entity.name.type.relation", from: "storage", 2: "constant.numeric" }],
  ["function f(L: int): int = match L with\n| 0 => 1\nend.", { match: "keyword", with: "keyword", end: "keyword" }],
  [
    "r1 b(@N, min<C>) :- not (a(@N, C)), f_size(P) > 0x1f.",
    { r1: "entity.name.label", min: "support", not: "keyword" },
  ],
  ["e(@N, if X == 1 then a else b) :- lookup X in f(@N).", { if: "keyword", else: "keyword", lookup: "keyword" }],
  ["h1 delete v(@N) :- every 5 jitter 2.", { h1: "entity.name.label", delete: "keyword", jitter: "keyword" }],
  ["invariant b(@N) at rest: ~ honest(N).", { invariant: "keyword", "at rest": "keyword", honest: "support" }],
  ["refuted x: forall T, holds(p(@N))@T.", { refuted: "keyword", x: "entity", forall: "keyword", holds: "support" }],
  ["theorem t by induction on P using a: true.", { "by induction on": "keyword", using: "keyword", true: "constant" }],
  ["at 200: m sends a(@c, 10.0.0.0/8).", { at: "keyword", sends: "keyword", "10.0.0.0/8": "constant.numeric" }],
  ['attacker m runs "x.sl". a(@_) for 20 percent.', { attacker: "keyword", runs: "keyword", percent: "keyword" }],
  ["#define K 5\nmaterialize(a, infinity, keys(1)).", { "#define": "keyword", materialize: "keyword" }],
  ["/* a.\nb */ const K = 1.", { b: "comment", const: "storage", K: "variable.other.constant" }],
  // Keywords are not reserved.
  ["message(@N, in, time) :- test(@N, end).", { message: "entity", in: "variable", test: "entity", end: "variable" }],
])("colours %j", (text, scopes) => {
  const found = Object.fromEntries(tokenise(text));
  for (const [word, scope] of Object.entries(scopes)) expect(found[word]?.slice(0, scope.length), word).toBe(scope);
});

test("ends a clause wherever the parser does, in every example", () => {
  const paths = readdirSync(join(root, "programs"), { recursive: true }).filter((path) => /\.(sl|facts)$/.test(path));
  expect(paths.length).toBeGreaterThan(20);
  for (const path of paths) {
    const file = { path, text: read("programs", path) };
    const parsed = path.endsWith(".sl") ? parseProgramInPart(file).tree.clauses : parseScenarioInPart(file).entries;
    const stops = tokenise(file.text).filter(([, scope]) => scope.startsWith("punctuation.terminator"));
    expect(stops.length, path).toBe(parsed.length);
  }
});
