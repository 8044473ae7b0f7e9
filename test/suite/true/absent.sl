// A negated conjunction denies every row that would fit it.

static input range(@node, int, int).
input value(@node, int).

miss outside(@N, X) :- value(@N, X), not (range(@N, Low, High), Low <= X, X <= High).

invariant outside(@N, X): forall Low High, range(@N, Low, High) -> X < Low \/ High < X.
