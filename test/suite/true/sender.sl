// An honest sender brings its invariant, so the induction crosses nodes.

input link(@node, node).
message count(@node, node, int) from 2.
assume all_honest: forall N M T, link(@N, M)@T -> honest(N) /\ honest(M).

start count(@M, N, 0) :- link(@N, M).
relay count(@M, N, X + 1) :- count(@N, From, X), link(@N, From), link(@N, M), X < 3.

invariant count(@_, _, X)@(I, T): X >= 0.
