// Tuples are ordered from the left.

input pair(@node, (int, int), (int, int)).

lower below(@N, A, B) :- pair(@N, A, B), A < B.

invariant below(@N, A, B): forall A1 A2 B1 B2, A = (A1, A2) /\ B = (B1, B2) -> A1 <= B1.
