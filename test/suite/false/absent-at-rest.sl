// Absence at rest is taken for "never".
// open: exact
// violated: exact

input wanted(@node, int).
input stocked(@node, int).

lack missing(@N, X) :- wanted(@N, X), not stocked(@N, X).

theorem exact at rest: forall N X, honest(N) /\ missing(@N, X) -> forall T, ~ stocked(@N, X)@T.
theorem covered at rest: forall N X, honest(N) /\ wanted(@N, X) -> stocked(@N, X) \/ missing(@N, X).
