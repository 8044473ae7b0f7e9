// At rest, `not` is plain absence, and one of the two rules applies.

input wanted(@node, int).
input stocked(@node, int).

lack missing(@N, X) :- wanted(@N, X), not stocked(@N, X).

theorem exact at rest: forall N X, honest(N) /\ missing(@N, X) -> ~ stocked(@N, X).
theorem covered at rest: forall N X, honest(N) /\ wanted(@N, X) -> stocked(@N, X) \/ missing(@N, X).
