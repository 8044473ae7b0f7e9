// A lock server numbers its grants. A client holds the lock only under a number that the server gave to it on request.
// false twin: `grant(@N, S, Turn), server(@N, S)` => `grant(@N, _, Turn), server(@N, S)`
input server(@node, node).
input wants(@node).
input unlocked(@node).
message request(@node, node) from 2.
message grant(@node, node, int) from 2.
message release(@node, node, int) from 2.

l1 request(@S, N) :- wants(@N), server(@N, S).
l2 free(@S, 1) :- unlocked(@S).
l3 owner(@S, Turn, min<Rank>, N) :- free(@S, Turn), request(@S, N), Rank := f_number(N).
l4 grant(@N, S, Turn) :- owner(@S, Turn, _, N).
l5 holding(@N, S, Turn) :- grant(@N, S, Turn), server(@N, S).
l6 release(@S, N, Turn) :- holding(@N, S, Turn).
l7 free(@S, Turn + 1) :- release(@S, N, Turn), owner(@S, Turn, _, N), Turn < 3.

theorem granted: forall N S Turn T,
  honest(N) /\ honest(S) /\ holding(@N, S, Turn)@T -> Turn >= 1 /\ wants(@N)@T /\ unlocked(@S)@T.
