// A message that expires is lost.
// open: arrived
// violated: arrived

input tells(@node, node, int).
message note(@node, node, int) from 2 lifetime 1.

tell note(@M, N, X) :- tells(@N, M, X).

theorem arrived at rest: forall N M X, honest(N) /\ honest(M) /\ tells(@N, M, X) -> note(@M, N, X).
