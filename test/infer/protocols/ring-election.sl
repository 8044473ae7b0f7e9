// Chang and Roberts: a bid goes round while it beats each node, and lists those that it has beaten.
// false twin: `, Id > Own.` => `.`
input next(@node, node).
input rank(@node, int).
message bid(@node, node, int, list(node)) from 2.
assume trusted: forall N M Id L T, recv(N, bid(@N, M, Id, L))@T -> honest(M).

b1 bid(@M, N, Id, []) :- rank(@N, Id), next(@N, M).
b2 bid(@M, N, Id, N :: Beaten) :- bid(@N, _, Id, Beaten), rank(@N, Own), next(@N, M), f_member(Beaten, N) == 0, Id > Own.
e1 leader(@N, Id, Beaten) :- bid(@N, _, Id, Beaten), rank(@N, Id).

theorem highest: forall N Id Beaten M T,
  honest(N) /\ leader(@N, Id, Beaten)@T /\ f_member(Beaten, M) = 1 -> exists Own, rank(@M, Own)@T /\ Own < Id.
