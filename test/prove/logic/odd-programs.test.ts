// The new forms in odd places and under names that Coq or the generated proofs have a use for.
import { expect, test } from "vitest";
import { scratch, vcgen } from "../../support/cli.ts";
import { compileCoq } from "../../support/coq.ts";
import { load, programOf } from "../../support/program.ts";

const program = `
  type Hhead. type Hcase. type Hcases. type Hsettled. type Horigin.
  type tree = tip | branch(tree, int, tree).
  type one = only(int, (Hhead, bool)).
  type odd = S(int) | O | u | below | value1.
  function f_sum(T: tree): int = match T with | tip => 0 | branch(inl, tt, inr) => f_sum(inl) + tt + f_sum(inr) end.
  function f_both(L: list(int)): int = f_first(L) + (match L with | [] => 0 | Eq :: _ => Eq end).
  static input I(@node).
  input row(@node, int, list(int), one, odd, tree).
  derived out(@At_rest: node, left: int, pair: int, rest_time: odd).
  message m(@node, node) from 2.
  r1 on(@Hrest) :- not I(@Hrest).
  r2 out(@N, f_both(L) + Eq, f_sum(T), W) :- row(@N, Eq, L, only(1, _), W, T), W != S(1), not m(@N, _).
  r3 m(@N, N) :- on(@N).
  invariant on(@N) at rest: ~ I(@N).
  invariant m(@N, M) at rest: N = M.
  invariant out(@N, Eq, conj, _) at rest: ~ m(@N, N).`;

test.each([[[]], [["--certified"]]])("they compile, with %j", async (flags) => {
  const cwd = scratch({ "odd.sl": program });
  const { exitCode, stdout, stderr } = await vcgen(["odd.sl", "--admit", ...flags], { cwd });
  expect(exitCode, stderr).toBe(0);
  const { ok, output } = await compileCoq(stdout);
  expect(ok, output).toBe(true);
});

test("`using pki` names the assumption of each type of text, and needs a pki", () => {
  const lemma = "lemma l using pki: true.";
  const named = (rules) => programOf(`pki public, private. ${rules} ${lemma}`).claims.find(({ using }) => using).using;
  const check = (text) => `p(@N) :- q(@N, X, S), public(@N, N, K), X > 0, f_verify(${text}, S, K) == 1.`;
  expect(named("")).toEqual([]);
  expect(named(check("X") + check("(X, N)"))).toHaveLength(2);
  expect(load(lemma).diagnostics.map(({ code }) => code)).toEqual(["bad-hint"]);
});
