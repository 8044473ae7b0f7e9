import { expect, test } from "vitest";
import { inUsersWords } from "../../../../src/prove/coq/check/goal-words.ts";
import { sourceOf } from "../../../../src/prove/coq/print/generate.ts";
import { programOf } from "../../../support/program.ts";

const program = programOf(`
const Own = 1. const Peer = 2. const Two = 2. const Limit = 16.
input customer(@node, node, int). input left(@node, key). message offer(@node, list(node), sig).
r1 heard(@N, P) :- offer(@N, P, S), left(@N, K), f_verify(P, S, K) == 1.
invariant heard(@N, P): f_size(P) < Limit.`);
const { names } = sourceOf(program);
const translated = (hypotheses, conclusion) => inUsersWords({ hypotheses, conclusion }, program, names, "Peer");

test.each([
  ["customer N M 2 N t", "customer(@N, M, Peer)@T"],
  ["left'atom N K M (t - 1)", "left(@N, K)@(M, T - 1)"],
  ["offer N (M :: P) S N t", "offer(@N, M :: P, S)@(N, T)"],
  [
    "recv_offer N [M; N] S t \\/ send_offer N [] S M t",
    "recv(N, offer(@N, [M, N], S))@T \\/ send(M, offer(@N, [], S))@T",
  ],
  ["verify_node_list P S K N t", "verify(P, S, K)@(N, T)"],
  ["ever (heard_event N P N) t", "heard(@N, P)@T"],
  ["exists (x : node) (T : Z), Honest x /\\ T <> t", "exists X T, honest(X) /\\ T != T1"],
  ["R = 1 /\\ f_member node_eq_dec P N = 1 /\\ In N P", "R = Own /\\ f_member(P, N) = 1 /\\ f_member(P, N) = 1"],
  [
    "f_size match P with | [] => P | _ :: R => R end ÷ X = -1",
    "f_size(match P with | [] => P | _ :: R => R end) / X = -1",
  ],
  ["Z.quot (X + 2) Y < 16", "((X + 2) / Y) < Limit"],
  ['X = (-3, "a )"%string) -> False', 'X = (-3, "a )") -> false'],
])("%s", (coq, ours) => {
  expect(translated([], coq).conclusion).toBe(ours);
});

test("a wildcard gets a name only where it matters", () => {
  expect(translated(["H : customer N _1 _2 N t", "H0 : True"], "_2 > 0")).toEqual({
    hypotheses: ["customer(@N, _, V)@T"],
    conclusion: "V > 0",
  });
});
