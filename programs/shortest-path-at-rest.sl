// Shortest paths with positive costs, and what their tables hold once the network is at rest: paths over links that
// exist now, none cheaper, and no forwarding loop. Nothing here says that the network does come to rest.

input link(@node, node, int).
input destination(@node).
message offer(@Receiver: node, Sender: node, Destination: node, Cost: int, Path: list(node)) from 2.
derived path(@Node: node, Destination: node, Cost: int, Path: list(node)).
derived best(@Node: node, Destination: node, Cost: int, Path: list(node)).

own    path(@D, D, 0, [D]) :- destination(@D).
tell   offer(@M, N, D, C + W, P) :- best(@N, D, C, P), link(@N, M, W), f_member(P, M) == 0.
extend path(@N, D, C, N :: P) :- offer(@N, _, D, C, P).
choose best(@N, D, min<C>, P) :- path(@N, D, C, P).

// Nothing is signed, so one attacker could claim any cost.
assume no_attacker at rest: forall N, honest(N).
assume positive at rest: forall N M W, link(@N, M, W) -> W > 0.

// P leads from N to D, over links that are there now, and costs C.
inductive walk(N: node, D: node, C: int, P: list(node)) :=
  | arrived: destination(@D) -> walk(D, D, 0, [D])
  | hop:     walk(M, D, C, P) -> link(@M, N, W) -> walk(N, D, C + W, N :: P).

// P starts at N, and its next hop has chosen the rest of it, at a lower cost.
define startsDownhill(N: node, D: node, C: int, P: list(node)) :=
  exists Rest, P = N :: Rest /\ forall M Further, Rest = M :: Further -> exists B, best(@M, D, B, Rest) /\ B < C.

stage walks.
invariant offer(@M, N, D, C, P) at rest: walk(M, D, C, M :: P) /\ exists B Rest, P = N :: Rest /\ best(@N, D, B, P) /\ B < C.
invariant path(@N, D, C, P) at rest: walk(N, D, C, P) /\ startsDownhill(N, D, C, P).
invariant best(@N, D, C, P) at rest: walk(N, D, C, P) /\ startsDownhill(N, D, C, P).

theorem links_exist_now at rest: forall N D C P, best(@N, D, C, P) -> walk(N, D, C, P).

// Following next hops leads from N to M.
inductive leadsTo(D: node, N: node, M: node) :=
  | next:    best(@N, D, C, N :: M :: Rest) -> leadsTo(D, N, M)
  | further: leadsTo(D, N, X) -> leadsTo(D, X, M) -> leadsTo(D, N, M).

lemma costs_fall at rest: forall D N M, leadsTo(D, N, M) -> exists C P B Q, best(@N, D, C, P) /\ best(@M, D, B, Q) /\ B < C.

theorem no_loop at rest: forall D N, ~ leadsTo(D, N, N).

// A path is not offered to a node that is on it. That loses nothing, since such a node has a path that is no dearer.
define noDearer(D: node, C: int, P: list(node)) := forall X, f_member(P, X) = 1 -> exists B Q, best(@X, D, B, Q) /\ B <= C.

stage costs.
invariant offer(@_, _, D, C, P) at rest: noDearer(D, C, P).
invariant path(@N, D, C, P) at rest: exists Rest, P = N :: Rest /\ noDearer(D, C, Rest).
invariant best(@_, D, C, P) at rest: noDearer(D, C, P).

theorem none_is_cheaper at rest using no_attacker, positive:
  forall N D C P, walk(N, D, C, P) -> exists B Q, best(@N, D, B, Q) /\ B <= C.
