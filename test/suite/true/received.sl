// Point 2: a received tuple brings no invariant, so the receiver checks the metric itself.

const Infinity = 16.
input link(@node, node, int).
message update(@node, node, int).

tell  update(@M, N, C)   :- link(@N, M, C), 0 < C, C < Infinity.
learn distance(@N, M, C) :- update(@N, M, C), 0 < C, C < Infinity.

invariant update(@_, _, C): 0 < C /\ C < Infinity.
invariant distance(@_, _, C): 0 < C /\ C < Infinity.
