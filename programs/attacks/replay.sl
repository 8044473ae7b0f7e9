// Flawed: a replay. A gateway signs that it is up, and neighbours pass the report on. The signature leaves out the
// round, so an old report can be passed off as a new one. See replay-repaired.sl.

input round(@node, int).
input neighbour(@node, node).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
derived vouched(@Gateway: node, Text: (string, node), Signature: sig).
message report(@Receiver: node, Gateway: node, Round: int, Signature: sig).

r1 vouched(@G, ("up", G), S) :- round(@G, R), privateKeys(@G, K), S := f_sign(("up", G), K).
r2 report(@M, G, R, S) :- round(@G, R), neighbour(@G, M), vouched(@G, ("up", G), S).
r3 up(@N, G, R) :- report(@N, G, R, S), publicKeys(@N, G, K), f_verify(("up", G), S, K) == 1.
r4 report(@M, G, R, S) :- up(@N, G, R), report(@N, G, R, S), neighbour(@N, M).

assume unforgeable: forall Text S K N G T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, G, K)@T /\ honest(G) -> exists T0, T0 < T /\ vouched(@G, Text, S)@T0.

stage hearing.
invariant up(@N, G, R)@T: honest(G) -> round(@G, R)@T.

theorem freshness: forall N G R T, honest(N) /\ honest(G) /\ up(@N, G, R)@T -> round(@G, R)@T.
