// replay.sl, repaired: the signature covers the round.

input round(@node, int).
input neighbour(@node, node).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
derived vouched(@Gateway: node, Text: (string, int), Signature: sig).
message report(@Receiver: node, Gateway: node, Round: int, Signature: sig).

r1 vouched(@G, ("up", R), S) :- round(@G, R), privateKeys(@G, K), S := f_sign(("up", R), K).
r2 report(@M, G, R, S) :- round(@G, R), neighbour(@G, M), vouched(@G, ("up", R), S).
r3 up(@N, G, R) :- report(@N, G, R, S), publicKeys(@N, G, K), f_verify(("up", R), S, K) == 1.
r4 report(@M, G, R, S) :- up(@N, G, R), report(@N, G, R, S), neighbour(@N, M).

assume unforgeable: forall Text S K N G T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, G, K)@T /\ honest(G) -> exists T0, T0 < T /\ vouched(@G, Text, S)@T0.

stage signing.
invariant vouched(@G, Text, _)@T: exists R, Text = ("up", R) /\ round(@G, R)@T.

stage hearing.
invariant up(@N, G, R)@T: honest(G) -> round(@G, R)@T.

theorem freshness: forall N G R T, honest(N) /\ honest(G) /\ up(@N, G, R)@T -> round(@G, R)@T.
