// Point 2: a node that subscribes to itself sees a notice that it never received.
// open: note
// violated: seen

input subscriber(@node, node).
input reading(@node, int).
message notice(@node, node, int).

publish notice(@M, N, V) :- subscriber(@N, M), reading(@N, V).
note    seen(@N, M, V)   :- notice(@N, M, V).

invariant notice(@_, From, V)@(N, T): From = N /\ reading(@N, V)@T.
invariant seen(@N, M, V)@T: recv(N, notice(@N, M, V))@T.
