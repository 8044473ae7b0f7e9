// At rest, an honest node has what an honest sender derives for it.

input tells(@node, node, int).
message note(@node, node, int) from 2.

tell note(@M, N, X) :- tells(@N, M, X).

theorem arrived at rest: forall N M X, honest(N) /\ honest(M) /\ tells(@N, M, X) -> note(@M, N, X).
