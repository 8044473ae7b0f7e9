// A triggered rule's row stays when its body goes.
// open: current
// violated: current

input link(@node, node).
input ping(@node) lifetime 1000.

see near(@N, M) :- link(@N, M), ping(@N).

theorem current at rest: forall N M, honest(N) /\ near(@N, M) -> link(@N, M).
