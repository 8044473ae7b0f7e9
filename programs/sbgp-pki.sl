// S-BGP as in sbgp.sl, with standard signatures. `pki` stands for the assumption on signatures and lets the induction
// pass through them, so one stage is enough. The theorems are those of Chen, Jia, Xu, Luo, Zhou and Loo, "A Program
// Logic for Verifying Secure Routing Protocols".

type path = list(node).

pki publicKeys, privateKeys.
input link(@node, node).
input prefix(@node, cidr).

derived route(@Node: node, Prefix: cidr, Cost: int, Path: path, Signatures: list(sig)).
derived bestRoute(@Node: node, Prefix: cidr, Cost: int, Path: path, Signatures: list(sig)).
derived verifyPath(@Node: node, Neighbour: node, Prefix: cidr, Unchecked: path, Pending: list(sig),
                   Path: path, Signatures: list(sig)).
message advertisement(@Receiver: node, Sender: node, Prefix: cidr, Path: path, Signatures: list(sig)).

r1 route(@N, D, 0, [N], []) :- prefix(@N, D).
r2 bestRoute(@N, D, min<C>, P, SL) :- route(@N, D, C, P, SL).
r3 verifyPath(@N, M, D, N :: P, SL, N :: P, SL) :-
     advertisement(@N, M, D, P, SL), link(@N, M), f_first(P) == M, f_member(P, N) == 0.
r4 verifyPath(@N, M, D, Signer :: Rest, Pending, P, SL) :-
     verifyPath(@N, M, D, Receiver :: Signer :: Rest, S :: Pending, P, SL),
     publicKeys(@N, Signer, K), f_verify((D, Receiver :: Signer :: Rest), S, K) == 1.
r5 route(@N, D, C, P, SL) :- verifyPath(@N, _, D, [_], [], P, SL), C := f_size(P) - 1.
r6 advertisement(@M, N, D, P, f_sign((D, M :: P), K) :: SL) :-
     bestRoute(@N, D, _, P, SL), link(@N, M), privateKeys(@N, K).

// The origin owns the prefix, and each later node has a link to the nodes on both sides of it, where they are honest.
inductive goodPath(T: time, P: path, D: cidr) :=
  | origin:   (honest(N) -> prefix(@N, D)@T) -> goodPath(T, [N], D)
  | firstHop: (honest(N) -> link(@N, M)@T) -> goodPath(T, [N], D) -> goodPath(T, [M, N], D)
  | laterHop: (honest(N) -> link(@N, M)@T /\ link(@N, Next)@T)
              -> goodPath(T, N :: Next :: Rest, D) -> goodPath(T, M :: N :: Next :: Rest, D).

// The same, and each of them held the very route that the path gives it.
inductive goodPath2(T: time, P: path, D: cidr) :=
  | origin2:   (honest(N) -> prefix(@N, D)@T) -> goodPath2(T, [N], D)
  | firstHop2: (honest(N) -> link(@N, M)@T /\ exists C SL, route(@N, D, C, [N], SL)@T)
               -> goodPath2(T, [N], D) -> goodPath2(T, [M, N], D)
  | laterHop2: (honest(N) -> link(@N, M)@T /\ link(@N, Next)@T /\ exists C SL, route(@N, D, C, N :: Next :: Rest, SL)@T)
               -> goodPath2(T, N :: Next :: Rest, D) -> goodPath2(T, M :: N :: Next :: Rest, D).

// What an honest node knows of the start of a path that it holds.
define startsWell(T: time, N: node, D: cidr, P: path) :=
  (P = [N] /\ prefix(@N, D)@T) \/ exists M Rest, P = N :: M :: Rest /\ link(@N, M)@T.

// Paths are built from the origin and checked towards it, so the whole path is good if its unchecked part is.
invariant verifyPath(@N, M, D, Q, _, P, _)@T:
  link(@N, M)@T /\ (exists Rest, P = N :: M :: Rest)
  /\ (goodPath2(T, Q, D) -> goodPath2(T, P, D)) /\ forall Origin, Q = [Origin] -> goodPath2(T, Q, D).
invariant route(@N, D, _, P, _)@T: startsWell(T, N, D, P) /\ goodPath2(T, P, D).
invariant bestRoute(@N, D, C, P, SL)@T: route(@N, D, C, P, SL)@T /\ startsWell(T, N, D, P) /\ goodPath2(T, P, D).
invariant advertisement(@M, _, D, P, _)@(N, T): goodPath2(T, P, D).

theorem strong_route_authenticity: forall N M D P SL T,
  honest(N) /\ advertisement(@M, N, D, P, SL)@(N, T) -> goodPath2(T, P, D).

lemma weaken: forall T P D, goodPath2(T, P, D) -> goodPath(T, P, D).

theorem route_authenticity: forall N M D P SL T,
  honest(N) /\ advertisement(@M, N, D, P, SL)@(N, T) -> goodPath(T, P, D).
