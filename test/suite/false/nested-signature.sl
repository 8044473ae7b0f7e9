// The check forgets to tie the signer to the path, so any node can vouch for a path in the name of another.
// open: checking_check
// violated: held

input origin(@node, int).
input next(@node, node).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
derived sealed(@node, (int, (list(node), list(sig))), sig).
derived held(@node, int, list(node), list(sig)).

own   held(@N, X, [], []) :- origin(@N, X).
seal  sealed(@N, (X, (N :: P, SL)), S) :- held(@N, X, P, SL), privateKeys(@N, K), S := f_sign((X, (N :: P, SL)), K).
pass  note(@M, X, P, S :: SL) :- sealed(@N, (X, (P, SL)), S), next(@N, M).
check held(@N, X, M :: P, S :: SL) :-
        note(@N, X, M :: P, S :: SL), publicKeys(@N, _, K), f_verify((X, (M :: P, SL)), S, K) == 1.

assume unforgeable: forall Text S K N M T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, M, K)@T /\ honest(M) -> sealed(@M, Text, S)@T.

inductive vouched(T: time, X: int, P: list(node), SL: list(sig)) :=
  | nobody: vouched(T, X, [], [])
  | newest: (honest(M) -> held(@M, X, P, SL)@T) -> vouched(T, X, M :: P, S :: SL).

stage sealing.
invariant sealed(@N, (X, (Path, SL)), _)@T: exists P, Path = N :: P /\ held(@N, X, P, SL)@T.

stage checking.
invariant held(@N, X, P, SL)@T: vouched(T, X, P, SL).
