// At rest, a rule's head is there whenever its body is.

input offer(@node, int).
derived taken(@node, int).

take taken(@N, X) :- offer(@N, X).

theorem complete at rest: forall N X, honest(N) /\ offer(@N, X) -> taken(@N, X).
