// S-BGP: each node signs the path that it advertises, together with the neighbour that it is for, and a receiver
// checks every signature on the path. After Section 5.1 of Chen, Jia, Xu, Luo, Zhou and Loo, "A Program Logic for
// Verifying Secure Routing Protocols". docs/case-studies.md holds the two side by side.
//
// A path lists its nodes from the holder to the origin. Its signatures stand in the same order.

type path = list(node).

input link(@node, node).
input prefix(@node, cidr).
input publicKeys(@node, node, key).
input privateKeys(@node, key).

derived route(@Node: node, Prefix: cidr, Cost: int, Path: path, Signatures: list(sig)).
derived bestRoute(@Node: node, Prefix: cidr, Cost: int, Path: path, Signatures: list(sig)).
derived verifyPath(@Node: node, Neighbour: node, Prefix: cidr, Unchecked: path, Pending: list(sig),
                   Path: path, Signatures: list(sig)).
derived signature(@Node: node, Text: (cidr, path), Signature: sig).
message advertisement(@Receiver: node, Sender: node, Prefix: cidr, Path: path, Signatures: list(sig)).

// A node has a route to its own prefixes, and prefers the shortest route to each prefix.
r1 route(@N, D, 0, [N], []) :- prefix(@N, D).
r2 bestRoute(@N, D, min<C>, P, SL) :- route(@N, D, C, P, SL).

// An advertisement must come from a neighbour, start at that neighbour, and make no loop.
r3 verifyPath(@N, M, D, N :: P, SL, N :: P, SL) :-
     advertisement(@N, M, D, P, SL), link(@N, M), f_first(P) == M, f_member(P, N) == 0.

// The signatures are checked one by one, the newest first. When only the origin is left, the path is a route.
r4 verifyPath(@N, M, D, Signer :: Rest, Pending, P, SL) :-
     verifyPath(@N, M, D, Receiver :: Signer :: Rest, S :: Pending, P, SL),
     publicKeys(@N, Signer, K), f_verify((D, Receiver :: Signer :: Rest), S, K) == 1.
r5 route(@N, D, C, P, SL) :- verifyPath(@N, _, D, [_], [], P, SL), C := f_size(P) - 1.

// The best route is signed for each neighbour, and sent there.
r6 signature(@N, (D, M :: P), S) :-
     bestRoute(@N, D, _, P, _), link(@N, M), privateKeys(@N, K), S := f_sign((D, M :: P), K).
r7 advertisement(@M, N, D, P, S :: SL) :-
     bestRoute(@N, D, _, P, SL), link(@N, M), signature(@N, (D, M :: P), S).

// What verifies under an honest node's key was signed by that node. The verifier must be honest too: an attacker can
// list its own key under any name.
assume A_sig: forall Text S K N Signer T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, Signer, K)@T /\ honest(Signer)
  -> exists T0, T0 < T /\ signature(@Signer, Text, S)@T0.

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

// What an honest node knows of its own links when it signs.
stage local.
invariant verifyPath(@N, M, _, _, _, P, _)@T: link(@N, M)@T /\ exists Rest, P = N :: M :: Rest.
invariant route(@N, D, _, P, _)@T:
  (P = [N] /\ prefix(@N, D)@T) \/ exists M Rest, P = N :: M :: Rest /\ link(@N, M)@T.
invariant bestRoute(@N, D, C, P, SL)@T: route(@N, D, C, P, SL)@T.
invariant signature(@N, Text, _)@T:
  exists D M P C SL, Text = (D, M :: P) /\ link(@N, M)@T /\ route(@N, D, C, P, SL)@T.

// Paths are built from the origin and checked towards it, so the whole path is good if its unchecked part is.
stage linked.
invariant verifyPath(@N, _, D, Q, _, P, _)@T:
  (goodPath(T, Q, D) -> goodPath(T, P, D)) /\ forall Origin, Q = [Origin] -> goodPath(T, Q, D).
invariant route(@N, D, _, P, _)@T: goodPath(T, P, D).
invariant bestRoute(@N, D, _, P, _)@T: goodPath(T, P, D).
invariant advertisement(@M, _, D, P, _)@(N, T): goodPath(T, P, D).

stage authentic.
invariant verifyPath(@N, _, D, Q, _, P, _)@T:
  (goodPath2(T, Q, D) -> goodPath2(T, P, D)) /\ forall Origin, Q = [Origin] -> goodPath2(T, Q, D).
invariant route(@N, D, _, P, _)@T: goodPath2(T, P, D).
invariant bestRoute(@N, D, _, P, _)@T: goodPath2(T, P, D).
invariant advertisement(@M, _, D, P, _)@(N, T): goodPath2(T, P, D).

theorem route_authenticity: forall N M D P SL T,
  honest(N) /\ advertisement(@M, N, D, P, SL)@(N, T) -> goodPath(T, P, D).

theorem strong_route_authenticity: forall N M D P SL T,
  honest(N) /\ advertisement(@M, N, D, P, SL)@(N, T) -> goodPath2(T, P, D).
