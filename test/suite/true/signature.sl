// Points 4 and 9: a price that verifies under an honest key is one that its owner issued.

input peer(@node, node).
input price(@node, int).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
message offer(@node, node, int, int, sig).

issue ticket(@N, (N, C), S) :- price(@N, C), 0 < C, C <= 16, privateKeys(@N, K), S := f_sign((N, C), K).
quote offer(@M, N, C, C, S) :- peer(@N, M), ticket(@N, (N, C), S).
hear  heard(@N, M, Asked)   :- offer(@N, M, Asked, Signed, S), publicKeys(@N, M, K), Asked == Signed,
                               f_verify((M, Signed), S, K) == 1.

assume unforgeable: forall Text S K N M T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, M, K)@T /\ honest(M) -> exists U, U < T /\ ticket(@M, Text, S)@U.

stage issuing.
invariant ticket(@N, Text, _)@T: exists C, Text = (N, C) /\ price(@N, C)@T /\ C <= 16.

stage hearing.
invariant heard(@_, M, C)@T: honest(M) -> price(@M, C)@T /\ C <= 16.
