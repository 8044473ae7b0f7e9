// At rest, a maintained row has its support now.

input link(@node, node).
input ping(@node).

see near(@N, M) :- link(@N, M), ping(@N).

theorem current at rest: forall N M, honest(N) /\ near(@N, M) -> link(@N, M).
