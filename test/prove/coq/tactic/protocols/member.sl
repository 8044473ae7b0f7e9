theorem t1: forall (V: list(int)) H Rest,
  (forall X, f_member(H :: Rest, X) = 1 -> f_member(V, X) = 1) /\ H > 0 -> exists Y, f_member(V, Y) = 1 /\ Y > 0.
