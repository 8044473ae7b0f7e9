// What is checked under an honest node's key, one of its rules has signed.

pki publicKeys, privateKeys.
input owns(@node, int, node).
input asked(@node, int, node).
message claim(@node, node, int, sig).
message echo(@node, int, sig).

sign claim(@M, N, X, f_sign(X, K)) :- owns(@N, X, M), privateKeys(@N, K).
oracle echo(@M, X, f_sign((X, M), K)) :- asked(@N, X, M), privateKeys(@N, K).
check believed(@N, Owner, X) :- claim(@N, Owner, X, S), publicKeys(@N, Owner, K), f_verify(X, S, K) == 1.

invariant believed(@N, Owner, X)@T: honest(Owner) -> owns(@Owner, X, _)@T.
