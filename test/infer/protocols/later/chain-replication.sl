// Chain replication. When the tail answers, every replica that the write lists has stored the value.
// false twin: `write(@M, N, V, N :: Done) :- stored(@N, V, Done)` => `write(@M, N, V, M :: N :: Done) :- stored(@N, V, Done), not isTail(@N)`
input put(@node, int).
input successor(@node, node).
static input isTail(@node).
message write(@node, node, int, list(node)) from 2.
assume trusted: forall N M V Done T, recv(N, write(@N, M, V, Done))@T -> honest(M).

c1 stored(@N, V, []) :- put(@N, V).
c2 write(@M, N, V, N :: Done) :- stored(@N, V, Done), successor(@N, M).
c3 stored(@N, V, Done) :- write(@N, _, V, Done), f_member(Done, N) == 0.
c4 answered(@N, V, Done) :- write(@N, _, V, Done), isTail(@N).

theorem durable: forall N V Done M T,
  honest(N) /\ answered(@N, V, Done)@T /\ f_member(Done, M) = 1 -> stored(@M, V, _)@T.
