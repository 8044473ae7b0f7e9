// Mutual authentication with a shared key: tagged messages, and the order of events.

input start(@node, node).
input shared(@node, node, key).

h1 nonce(@A, B, Na) :- start(@A, B), Na := f_rand().
h2 hello(@B, A, Na) :- nonce(@A, B, Na).
h3 tagged(@B, A, ("reply", A, B, Na), M) :- hello(@B, A, Na), shared(@B, A, K), M := f_mac(("reply", A, B, Na), K).
h4 reply(@A, B, Na, M) :- tagged(@B, A, ("reply", A, B, Na), M).
h5 done(@A, B, Na) :- reply(@A, B, Na, M), nonce(@A, B, Na), A != B, shared(@A, B, K), f_verifymac(("reply", A, B,
  Na), M, K) == 1.
h6 tagged(@A, B, ("confirm", A, B, Na), M) :- done(@A, B, Na), shared(@A, B, K), M := f_mac(("confirm", A, B, Na), K).
h7 confirm(@B, A, Na, M) :- tagged(@A, B, ("confirm", A, B, Na), M).
h8 accepted(@B, A, Na) :- confirm(@B, A, Na, M), shared(@B, A, K), A != B, f_verifymac(("confirm", A, B, Na), M, K) ==
  1.

assume A: forall X M K A B T, honest(A) /\ honest(B) /\ shared(@A, B, K)@T /\ verifymac(X, M, K)@(A, T) -> exists U, U
  < T /\ (tagged(@A, B, X, M)@U \/ tagged(@B, A, X, M)@U).

stage made.
invariant hello(@B, A, Na)@(I, T): I = A /\ nonce(@A, B, Na)@T.
invariant tagged(@N, P, X, _)@T: exists Na, (X = ("reply", P, N, Na) /\ (recv(N, hello(@N, P, Na))@T \/ P = N)) \/ (X
  = ("confirm", N, P, Na) /\ done(@N, P, Na)@T).

stage agree.
invariant done(@A, B, Na)@T: nonce(@A, B, Na)@T /\ (honest(B) -> exists U, U < T /\ recv(B, hello(@B, A, Na))@U).
invariant accepted(@B, A, Na)@T: honest(A) -> exists U, U < T /\ done(@A, B, Na)@U.

theorem mutual: forall A B Na T, honest(A) /\ honest(B) /\ accepted(@B, A, Na)@T -> exists U V, U < V /\ V < T /\
  recv(B, hello(@B, A, Na))@U /\ done(@A, B, Na)@V /\ nonce(@A, B, Na)@T.
