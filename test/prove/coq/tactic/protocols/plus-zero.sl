inductive p(X: int) := | z: p(0) | s: p(X) -> p(X + 2).
theorem t1: forall L, p(L + 0) -> p(L).
theorem t2: forall A B, p(A + B) -> p(B + A).
theorem t3: forall L, (forall K, p(K) -> p(L + K)) -> p(L).
