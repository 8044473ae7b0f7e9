// All senders are honest, and counters only grow.
message c(@node, node, int) from 2.
r1 c(@M, N, 0)     :- link(@N, M).
r2 c(@M, N, X + 1) :- c(@N, _, X), link(@N, M), X < 9.
assume net: forall N, honest(N).
invariant c(@N, _, X): X >= 0.
