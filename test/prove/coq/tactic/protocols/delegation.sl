// Delegation of address space: covering prefixes, a case with a computed index, and a list that grows at its end.

input anchor(@node, node, cidr).
input grant(@node, node, cidr).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
input audience(@node, node).

g1 signed(@N, (M, P), S) :- grant(@N, M, P), privateKeys(@N, K), S := f_sign((M, P), K).
g2 cert(@V, N, M, P, S) :- signed(@N, (M, P), S), audience(@N, V).
g3 holds(@V, R, P, 0, [R]) :- anchor(@V, R, P).
g4 holds(@V, M, Q, D + 1, Chain ++ [M]) :- holds(@V, N, P, D, Chain), cert(@V, N, M, Q, S), f_covers(P, Q) == 1, D <
  8, f_member(Chain, M) == 0, publicKeys(@V, N, K), f_verify((M, Q), S, K) == 1.

assume A: forall X S K N M T, honest(N) /\ verify(X, S, K)@(N, T) /\ publicKeys(@N, M, K)@T /\ honest(M) -> exists U,
  U < T /\ signed(@M, X, S)@U.

inductive entitled(T: time, V: node, N: node, P: cidr, D: int) :=
  | root: anchor(@V, N, P)@T -> entitled(T, V, N, P, 0)
  | down: entitled(T, V, N, P, D) -> f_covers(P, Q) = 1 -> (honest(N) -> grant(@N, M, Q)@T) -> entitled(T, V, M, Q, D
  + 1).

stage a.
invariant signed(@N, (M, P), _)@T: grant(@N, M, P)@T.

stage b.
invariant holds(@V, N, P, D, Chain)@T: entitled(T, V, N, P, D) /\ f_size(Chain) = D + 1 /\ f_last(Chain) = N /\ D <= 8
  /\ (exists Root, anchor(@V, f_first(Chain), Root)@T /\ f_covers(Root, P) = 1)
  /\ (forall F A B R, Chain = F ++ A :: B :: R -> honest(A) -> grant(@A, B, _)@T).

theorem rooted: forall T V N P D, entitled(T, V, N, P, D) -> exists R Q, anchor(@V, R, Q)@T /\ f_covers(Q, P) = 1.
theorem addr: forall V N P D C X T, honest(V) /\ holds(@V, N, P, D, C)@T /\ f_contains(P, X) = 1 -> exists R Q,
  anchor(@V, R, Q)@T /\ f_contains(Q, X) = 1 /\ f_masklen(Q) <= f_masklen(P).
