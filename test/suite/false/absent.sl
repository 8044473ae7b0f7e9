// A negated row is taken as present.
// open: miss
// violated: outside

static input range(@node, int, int).
input value(@node, int).

miss outside(@N, X) :- value(@N, X), not (range(@N, Low, High), Low <= X, X <= High).

invariant outside(@N, X): exists Low High, range(@N, Low, High) /\ Low <= X.
