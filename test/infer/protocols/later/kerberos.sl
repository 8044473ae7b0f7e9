// Tickets in two steps. A service admits a user only if an authority that its ticket server trusts has enrolled that user.
// false twin: `f_verify(("login", User), S, K) == 1` => `f_verify(("login", Other), S, K) == 1, trusts(@G, Other)`
pki publicKeys, privateKeys.
input enrolled(@node, node).
input trusts(@node, node).
input reliesOn(@node, node).
message login(@node, node, node, sig).
message ticket(@node, node, node, sig).

k1 login(@User, A, User, S) :- enrolled(@A, User), privateKeys(@A, K), S := f_sign(("login", User), K).
k2 known(@G, User) :- login(@G, A, User, S), trusts(@G, A), publicKeys(@G, A, K), f_verify(("login", User), S, K) == 1.
k3 ticket(@User, G, User, S) :- known(@G, User), privateKeys(@G, K), S := f_sign(("ticket", User), K).
k4 admitted(@N, G, User) :- ticket(@N, G, User, S), reliesOn(@N, G), publicKeys(@N, G, K), f_verify(("ticket", User), S, K) == 1.

theorem vouched: forall N G User T, honest(N) /\ honest(G) /\ admitted(@N, G, User)@T
  -> exists A, trusts(@G, A)@T /\ (honest(A) -> enrolled(@A, User)@T).
