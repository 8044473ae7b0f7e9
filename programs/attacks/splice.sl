// Flawed: a splice. On request, a provider quotes a price for a destination, and signs the two apart. A buyer can be
// shown the destination of one quote with the price of another. See splice-repaired.sl.

input tariff(@Provider: node, Destination: cidr, Price: int).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
message request(@Provider: node, Buyer: node, Destination: cidr).
message quote(@Buyer: node, Provider: node, Destination: cidr, Price: int, ForDestination: sig, ForPrice: sig).
derived signed(@Provider: node, Destination: cidr, Price: int, ForDestination: sig, ForPrice: sig).

q1 signed(@P, D, C, SD, SC) :-
     request(@P, _, D), tariff(@P, D, C), privateKeys(@P, K), SD := f_sign(D, K), SC := f_sign(C, K).
q2 quote(@B, P, D, C, SD, SC) :- request(@P, B, D), signed(@P, D, C, SD, SC).
q3 price(@B, P, D, C) :-
     quote(@B, P, D, C, SD, SC), publicKeys(@B, P, K), f_verify(D, SD, K) == 1, f_verify(C, SC, K) == 1.

assume destinations: forall (D: cidr) S K N P T,
  honest(N) /\ verify(D, S, K)@(N, T) /\ publicKeys(@N, P, K)@T /\ honest(P) -> signed(@P, D, _, S, _)@T.
assume prices: forall (C: int) S K N P T,
  honest(N) /\ verify(C, S, K)@(N, T) /\ publicKeys(@N, P, K)@T /\ honest(P) -> signed(@P, _, C, _, S)@T.

stage signing.
invariant signed(@P, D, C, _, _)@T: tariff(@P, D, C)@T.

stage hearing.
invariant price(@B, P, D, C)@T: honest(P) -> tariff(@P, D, C)@T.

theorem quoted: forall B P D C T, honest(B) /\ honest(P) /\ price(@B, P, D, C)@T -> tariff(@P, D, C)@T.
