// FLAWED ON PURPOSE: ../forwarding.sl without the checks of origin and length in rule r5. The proof fails at that rule,
// and the monitor reports a sub-prefix hijack:
//
//   vcgen run programs/flawed/forwarding-hijackable.sl --facts programs/forwarding-hijack.facts

type path = list(node).

input link(@node, node).
input prefix(@node, cidr).
input roa(@Node: node, Block: cidr, MaxLength: int, Origin: node).
input publicKeys(@node, node, key).
input privateKeys(@node, key).
input inject(@Node: node, Id: int, Destination: ip).

derived route(@Node: node, Prefix: cidr, Cost: int, Path: path, Signatures: list(sig)).
derived bestRoute(@Node: node, Prefix: cidr, Cost: int, Path: path, Signatures: list(sig)).
derived verifyPath(@Node: node, Neighbour: node, Prefix: cidr, Unchecked: path, Pending: list(sig),
                   Path: path, Signatures: list(sig)).
derived signature(@Node: node, Text: (cidr, path), Signature: sig).
derived fib(@Node: node, Prefix: cidr, Next: node).
derived delivered(@Node: node, Id: int, Destination: ip).
message advertisement(@Receiver: node, Sender: node, Prefix: cidr, Path: path, Signatures: list(sig)).
message packet(@Receiver: node, Id: int, Destination: ip, HopsLeft: int).

const MaxHops = 64.

// Routing follows sbgp.sl.
r1 route(@N, D, 0, [N], []) :- prefix(@N, D).
r2 bestRoute(@N, D, min<C>, P, SL) :- route(@N, D, C, P, SL).
r3 verifyPath(@N, M, D, N :: P, SL, N :: P, SL) :-
     advertisement(@N, M, D, P, SL), link(@N, M), f_first(P) == M, f_member(P, N) == 0.
r4 verifyPath(@N, M, D, Signer :: Rest, Pending, P, SL) :-
     verifyPath(@N, M, D, Receiver :: Signer :: Rest, S :: Pending, P, SL),
     publicKeys(@N, Signer, K), f_verify((D, Receiver :: Signer :: Rest), S, K) == 1.
r5 route(@N, D, C, P, SL) :-
     verifyPath(@N, _, D, [_], [], P, SL), C := f_size(P) - 1.
r6 signature(@N, (D, M :: P), S) :-
     bestRoute(@N, D, _, P, _), link(@N, M), privateKeys(@N, K), S := f_sign((D, M :: P), K).
r7 advertisement(@M, N, D, P, S :: SL) :-
     bestRoute(@N, D, _, P, SL), link(@N, M), signature(@N, (D, M :: P), S).

// The next hop for a node's own prefix is the node itself.
t1 fib(@N, D, Next) :- bestRoute(@N, D, _, N :: Next :: _, _).
t2 fib(@N, D, N) :- bestRoute(@N, D, _, [N], _).

p1 packet(@N, Id, Dst, MaxHops) :- inject(@N, Id, Dst).
p2 packet(@Next, Id, Dst, Hops - 1) :-
     packet(@N, Id, Dst, Hops), 0 < Hops, Hops <= MaxHops, lookup Dst in fib(@N, _, Next), Next != N.
p3 delivered(@N, Id, Dst) :- packet(@N, Id, Dst, _), lookup Dst in fib(@N, _, Next), Next == N.

assume A_sig: forall Text S K N Signer T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, Signer, K)@T /\ honest(Signer)
  -> exists T0, T0 < T /\ signature(@Signer, Text, S)@T0.

// As in sbgp.sl: the origin owns the prefix, and each later node has a link to the nodes on both sides of it.
inductive goodPath(T: time, P: path, D: cidr) :=
  | origin:   (honest(N) -> prefix(@N, D)@T) -> goodPath(T, [N], D)
  | firstHop: (honest(N) -> link(@N, M)@T) -> goodPath(T, [N], D) -> goodPath(T, [M, N], D)
  | laterHop: (honest(N) -> link(@N, M)@T /\ link(@N, Next)@T)
              -> goodPath(T, N :: Next :: Rest, D) -> goodPath(T, M :: N :: Next :: Rest, D).

// As far as N has been told, the path's origin may announce that prefix.
define authorised(T: time, N: node, P: path, D: cidr) :=
  exists Block MaxLength,
    roa(@N, Block, MaxLength, f_last(P))@T /\ f_covers(Block, D) = 1 /\ f_masklen(D) <= MaxLength.

define authenticRoute(T: time, N: node, Next: node, D: cidr) :=
  exists Rest, route(@N, D, _, N :: Next :: Rest, _)@T /\ link(@N, Next)@T
    /\ goodPath(T, N :: Next :: Rest, D) /\ authorised(T, N, N :: Next :: Rest, D).

stage local.
invariant verifyPath(@N, M, _, Q, _, P, _)@T:
  link(@N, M)@T /\ (exists Rest, P = N :: M :: Rest) /\ exists Checked, P = Checked ++ Q.
invariant route(@N, D, _, P, _)@T:
  (P = [N] /\ prefix(@N, D)@T) \/ exists M Rest, P = N :: M :: Rest /\ link(@N, M)@T /\ authorised(T, N, P, D).
invariant bestRoute(@N, D, C, P, SL)@T: route(@N, D, C, P, SL)@T.
invariant signature(@N, Text, _)@T:
  exists D M P C SL, Text = (D, M :: P) /\ link(@N, M)@T /\ route(@N, D, C, P, SL)@T.

stage authentic.
invariant verifyPath(@N, _, D, Q, _, P, _)@T:
  (goodPath(T, Q, D) -> goodPath(T, P, D)) /\ forall Origin, Q = [Origin] -> goodPath(T, Q, D).
invariant route(@N, D, _, P, _)@T: goodPath(T, P, D).
invariant bestRoute(@N, D, _, P, _)@T: goodPath(T, P, D).
invariant fib(@N, D, Next)@T: Next != N -> authenticRoute(T, N, Next, D).
invariant packet(@Next, _, Dst, _)@(N, T):
  Next != N -> exists D, f_contains(D, Dst) = 1 /\ authenticRoute(T, N, Next, D).

// An honest node forwards only along an authentic, authorised route for a prefix that contains the destination.
theorem authentic_forwarding: forall N Next Id Dst Hops T,
  honest(N) /\ send(N, packet(@Next, Id, Dst, Hops))@T
  -> exists D, f_contains(D, Dst) = 1 /\ authenticRoute(T, N, Next, D).
