// Each relay leans on its sender, in a circle that the first count breaks.
// open: start
// violated: count

input link(@node, node).
message count(@node, node, int) from 2.
assume all_honest: forall N M T, link(@N, M)@T -> honest(N) /\ honest(M).

start count(@M, N, -1) :- link(@N, M).
relay count(@M, N, X + 1) :- count(@N, From, X), link(@N, From), link(@N, M), X < 3.

invariant count(@_, _, X)@(I, T): X >= 0.
