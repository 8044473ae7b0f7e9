// splice.sl, repaired: one signature covers the destination and the price together.

input tariff(@Provider: node, Destination: cidr, Price: int).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
message request(@Provider: node, Buyer: node, Destination: cidr).
message quote(@Buyer: node, Provider: node, Destination: cidr, Price: int, Signature: sig).
derived signed(@Provider: node, Destination: cidr, Price: int, Signature: sig).

q1 signed(@P, D, C, S) :- request(@P, _, D), tariff(@P, D, C), privateKeys(@P, K), S := f_sign((D, C), K).
q2 quote(@B, P, D, C, S) :- request(@P, B, D), signed(@P, D, C, S).
q3 price(@B, P, D, C) :- quote(@B, P, D, C, S), publicKeys(@B, P, K), f_verify((D, C), S, K) == 1.

assume unforgeable: forall D C S K N P T,
  honest(N) /\ verify((D, C), S, K)@(N, T) /\ publicKeys(@N, P, K)@T /\ honest(P) -> signed(@P, D, C, S)@T.

stage signing.
invariant signed(@P, D, C, _)@T: tariff(@P, D, C)@T.

stage hearing.
invariant price(@B, P, D, C)@T: honest(P) -> tariff(@P, D, C)@T.

theorem quoted: forall B P D C T, honest(B) /\ honest(P) /\ price(@B, P, D, C)@T -> tariff(@P, D, C)@T.
