// A signed distance vector: bounded costs, and a theorem that goes through three invariants and an assumption.

const Infinity = 16.
input link(@node, node, int).
input publicKeys(@node, node, key).
input privateKeys(@node, key).

d1 hop(@N, N, 0, N) :- link(@N, _, _).
d2 best(@N, D, min<C>, Via) :- hop(@N, D, C, Via).
d3 signed(@N, (D, C), S) :- best(@N, D, C, _), privateKeys(@N, K), S := f_sign((D, C), K).
d4 offer(@M, N, D, C, S) :- signed(@N, (D, C), S), link(@N, M, _).
d5 hop(@N, D, C + W, M) :- offer(@N, M, D, C, S), link(@N, M, W), W > 0, C >= 0, C + W < Infinity, publicKeys(@N, M,
  K), f_verify((D, C), S, K) == 1.

assume A: forall X S K N M T, honest(N) /\ verify(X, S, K)@(N, T) /\ publicKeys(@N, M, K)@T /\ honest(M) -> exists U,
  U < T /\ signed(@M, X, S)@U.

stage one.
invariant hop(@N, D, C, V)@T: 0 <= C /\ C < Infinity /\ (C > 0 -> exists W C0, link(@N, V, W)@T /\ C = C0 + W /\
  (honest(V) -> exists X U, U < T /\ signed(@V, (D, C0), X)@U)).
invariant best(@N, D, C, V)@T: hop(@N, D, C, V)@T.
invariant signed(@N, X, S)@T: exists D C, X = (D, C) /\ hop(@N, D, C, _)@T.

theorem closer: forall N D C V T, honest(N) /\ honest(V) /\ best(@N, D, C, V)@T /\ C > 0 -> exists C0, hop(@V, D, C0,
  _)@T /\ C0 < Infinity.
theorem bounded: forall N M D C S T, honest(N) /\ signed(@N, (D, C), S)@T /\ honest(M) -> C / 2 < 8.
