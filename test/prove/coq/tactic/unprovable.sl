// Each statement is false, and tempts the search to go on for ever. `sandlog` must give up.

theorem endless_witnesses: forall N T, (forall X, mark(@N, X)@T -> exists Y, Y > X /\ mark(@N, Y)@T) /\ mark(@N, 0)@T -> mark(@N, 1)@T.
theorem endless_terms: forall N T, (forall X, mark(@N, X)@T -> mark(@N, X + 2)@T) /\ mark(@N, 0)@T -> mark(@N, 1)@T.
theorem endless_cases: forall N T,
  (forall X, mark(@N, X)@T -> mark(@N, X + 2)@T \/ mark(@N, X + 4)@T) /\ mark(@N, 0)@T -> mark(@N, 1)@T.
theorem circular: forall A B C T,
  (forall X Y, peer(@X, Y)@T -> peer(@Y, X)@T) /\ (forall X Y Z, peer(@X, Y)@T /\ peer(@Y, Z)@T -> peer(@X, Z)@T)
  /\ peer(@A, B)@T -> peer(@A, C)@T.
theorem endless_inversion: forall A B T, reach(T, A, B) -> reach(T, B, A).
theorem endless_construction: even(7).
theorem endless_lists: forall P T, chain(T, P) -> chain(T, f_reverse(P)).
theorem wrong_item: forall (L: list(node)) I X Y, f_item(L, I) = X /\ f_item(L, I + 1) = Y -> X = Y.
theorem earlier: forall N A T, mark(@N, 1)@T /\ A < T -> mark(@N, 1)@A.
theorem no_witness: forall X: int, exists A B, A > X /\ B > A /\ B < X + 2.
theorem wider_prefix: forall X, f_contains(10.0.0.0/8, X) = 1 -> f_contains(10.1.0.0/16, X) = 1.
theorem many_prefixes: forall A B C D X,
  f_contains(A, X) = 1 /\ f_contains(B, X) = 1 /\ f_contains(C, X) = 1 /\ f_contains(D, X) = 1 -> f_masklen(A) <= f_masklen(B).
