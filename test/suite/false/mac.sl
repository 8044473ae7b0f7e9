// Point 9: the MAC is checked, but a check that fails passes the test too.
// open: admitting_admit
// violated: admitted

input client(@node, node).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
message cookie(@node, node, mac).
message echo(@node, node, mac).

bake  baked(@N, M, C)  :- client(@N, M), privateKeys(@N, K), C := f_mac(M, K).
give  cookie(@M, N, C) :- baked(@N, M, C).
reply echo(@M, N, C)   :- cookie(@N, M, C).
admit admitted(@N, M)  :- echo(@N, M, C), privateKeys(@N, K), f_verifymac(M, C, K) >= 0.

assume own_macs: forall M C K N T,
  honest(N) /\ verifymac(M, C, K)@(N, T) /\ privateKeys(@N, K)@T -> exists U, U < T /\ baked(@N, M, C)@U.

stage baking.
invariant baked(@N, M, _)@T: client(@N, M)@T.

stage admitting.
invariant admitted(@N, M)@T: client(@N, M)@T.
