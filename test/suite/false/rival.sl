// Two rows are rivals under one key.
// open: complete
// violated: complete

input offer(@node, int).
derived taken(@node, int) keys(1).

take taken(@N, X) :- offer(@N, X).

theorem complete at rest: forall N X, honest(N) /\ offer(@N, X) -> taken(@N, X).
