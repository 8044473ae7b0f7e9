// Point 2: a message in a body was either received, or derived at this node and so has its invariant.

input subscriber(@node, node).
input reading(@node, int).
message notice(@node, node, int).

publish notice(@M, N, V) :- subscriber(@N, M), reading(@N, V).
note    seen(@N, M, V)   :- notice(@N, M, V).

invariant notice(@_, From, V)@(N, T): From = N /\ reading(@N, V)@T.
invariant seen(@N, M, V)@T: recv(N, notice(@N, M, V))@T \/ (M = N /\ reading(@N, V)@T).
