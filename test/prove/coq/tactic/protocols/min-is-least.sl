// Both rows have the same support, so at rest min never yields 1.
r1 cand(@N, 0) :- up(@N).
r2 cand(@N, 1) :- cand(@N, 0).
r3 best(@N, min<X>) :- cand(@N, X).
invariant cand(@N, X): X = 0 \/ X = 1.
invariant best(@N, X) at rest: X = 0.
