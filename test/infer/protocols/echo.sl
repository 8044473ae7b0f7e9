// An echo server signs what it echoes. An answer that a client accepts is to its own question, and the server saw it.
// false twin: `asked(@N, Server, Text), ` => `asked(@N, Server, _), `
pki publicKeys, privateKeys.
input question(@node, node, string).
input serves(@node).
message ping(@node, node, string).
message pong(@node, node, string, sig).

e1 asked(@N, Server, Text) :- question(@N, Server, Text).
e2 ping(@Server, N, Text) :- asked(@N, Server, Text).
e3 handled(@S, Client, Text) :- ping(@S, Client, Text), serves(@S).
e4 pong(@Client, S, Text, Seal) :- handled(@S, Client, Text), privateKeys(@S, K), Seal := f_sign((Client, Text), K).
e5 answer(@N, Server, Text) :-
     pong(@N, Server, Text, Seal), asked(@N, Server, Text), publicKeys(@N, Server, K), f_verify((N, Text), Seal, K) == 1.

theorem echoed: forall N Server Text T, honest(N) /\ answer(@N, Server, Text)@T
  -> question(@N, Server, Text)@T /\ (honest(Server) -> serves(@Server)@T).
