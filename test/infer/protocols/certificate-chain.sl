// A chain of certificates is checked from the leaf up, until it reaches a root that the node trusts.
// false twin: `, f_verify(Subject, S, K) == 1` => ``
pki publicKeys, privateKeys.
input root(@node, node).
input endorses(@node, node).
message certificate(@node, node, sig).
message hello(@node, list(node), list(sig)).

i1 certificate(@Subject, N, S) :- endorses(@N, Subject), privateKeys(@N, K), S := f_sign(Subject, K).
v1 checking(@N, Chain, Chain, Seals) :- hello(@N, Chain, Seals).
v2 checking(@N, Chain, Issuer :: Rest, Seals) :-
     checking(@N, Chain, Subject :: Issuer :: Rest, S :: Seals), publicKeys(@N, Issuer, K), f_verify(Subject, S, K) == 1.
v3 trusted(@N, Chain) :- checking(@N, Chain, [Root], _), root(@N, Root).

inductive rooted(T: time, N: node, Chain: list(node)) :=
  | anchor: root(@N, Root)@T -> rooted(T, N, [Root])
  | issued: (honest(Issuer) -> endorses(@Issuer, Subject)@T) -> rooted(T, N, Issuer :: Rest) -> rooted(T, N, Subject :: Issuer :: Rest).

theorem chained: forall N Chain T, honest(N) /\ trusted(@N, Chain)@T -> rooted(T, N, Chain).
