// reflection.sl, repaired: the MAC names the node that made it.

input sharedKey(@node, node, key).
input probe(@Node: node, Peer: node, Nonce: int).
message challenge(@Receiver: node, Sender: node, Nonce: int, ReplyTo: node).
message response(@Receiver: node, Sender: node, Nonce: int, Tag: mac).
derived answered(@Node: node, Peer: node, Text: (node, int), Tag: mac).

c1 challenge(@P, N, X, N) :- probe(@N, P, X).
c2 answered(@N, P, (N, X), Tag) :- challenge(@N, P, X, _), sharedKey(@N, P, K), Tag := f_mac((N, X), K).
c3 response(@To, N, X, Tag) :- challenge(@N, P, X, To), answered(@N, P, (N, X), Tag).
c4 present(@N, P, X) :-
     probe(@N, P, X), response(@N, P, X, Tag), sharedKey(@N, P, K), f_verifymac((P, X), Tag, K) == 1.

// What verifies under a key that two honest nodes share was made by one of the two.
assume unforgeable: forall Text Tag K N P T,
  honest(N) /\ verifymac(Text, Tag, K)@(N, T) /\ sharedKey(@N, P, K)@T /\ honest(P)
  -> answered(@P, N, Text, Tag)@T \/ answered(@N, P, Text, Tag)@T.

stage answering.
invariant answered(@N, _, Text, _): exists X, Text = (N, X).

stage hearing.
invariant present(@N, P, X)@T: honest(P) -> answered(@P, N, (P, X), _)@T.

theorem aliveness: forall N P X T,
  honest(N) /\ honest(P) /\ present(@N, P, X)@T -> answered(@P, N, (P, X), _)@T.
