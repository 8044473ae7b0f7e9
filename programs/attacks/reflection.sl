// Flawed: a reflection. Two peers share a key, and one shows that it is there by putting a MAC on the other's
// challenge. The MAC does not say who made it, so a node can be made to answer its own challenge.
// See reflection-repaired.sl.

input sharedKey(@node, node, key).
input probe(@Node: node, Peer: node, Nonce: int).
message challenge(@Receiver: node, Sender: node, Nonce: int, ReplyTo: node).
message response(@Receiver: node, Sender: node, Nonce: int, Tag: mac).
derived answered(@Node: node, Peer: node, Text: int, Tag: mac).

c1 challenge(@P, N, X, N) :- probe(@N, P, X).
c2 answered(@N, P, X, Tag) :- challenge(@N, P, X, _), sharedKey(@N, P, K), Tag := f_mac(X, K).
c3 response(@To, N, X, Tag) :- challenge(@N, P, X, To), answered(@N, P, X, Tag).
c4 present(@N, P, X) :- probe(@N, P, X), response(@N, P, X, Tag), sharedKey(@N, P, K), f_verifymac(X, Tag, K) == 1.

// What verifies under a key that two honest nodes share was made by one of the two.
assume unforgeable: forall Text Tag K N P T,
  honest(N) /\ verifymac(Text, Tag, K)@(N, T) /\ sharedKey(@N, P, K)@T /\ honest(P)
  -> answered(@P, N, Text, Tag)@T \/ answered(@N, P, Text, Tag)@T.

stage hearing.
invariant present(@N, P, X)@T: honest(P) -> answered(@P, N, X, _)@T.

theorem aliveness: forall N P X T,
  honest(N) /\ honest(P) /\ present(@N, P, X)@T -> answered(@P, N, X, _)@T.
