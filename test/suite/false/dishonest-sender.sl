// An attacker sends in its own name.
// open: keep
// violated: kept

input seed(@node, node, int).
message note(@node, node, int) from 2.

tell note(@M, N, X) :- seed(@N, M, X), X > 0.
keep kept(@N, From, X) :- note(@N, From, X).

invariant note(@_, _, X)@(I, T): X > 0.
invariant kept(@N, From, X): X > 0.
