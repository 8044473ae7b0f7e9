// A path-vector protocol with no cryptography, after the first example of Chen, Jia, Xu, Luo, Zhou and Loo, "A Program
// Logic for Verifying Secure Routing Protocols". Unlike that listing it refuses loops and passes on only its best
// paths, so that it comes to rest on any network.
//
// shortest-path.proofs.v shows how a hand proof is kept, though the tactic proves `paths_are_linked` without it.

input link(@node, node, int).
message path(@Node: node, Destination: node, Cost: int, Path: list(node)).
derived bestPath(@Node: node, Destination: node, Cost: int, Path: list(node)).

sp1 path(@S, D, C, [S, D]) :- link(@S, D, C).
sp2 path(@Z, D, C1 + C2, Z :: P) :- link(@S, Z, C1), bestPath(@S, D, C2, P), f_member(P, Z) == 0.
sp3 bestPath(@S, D, min<C>, P) :- path(@S, D, C, P).

// Nothing is signed, so any attacker breaks this, and the monitor says so.
assume honest_senders: forall N D C P T,
  recv(N, path(@N, D, C, P))@T -> exists M T0, honest(M) /\ T0 < T /\ path(@N, D, C, P)@(M, T0).

define linked(T: time, A: node, B: node) := link(@A, B, _)@T \/ link(@B, A, _)@T.

// Every link of the path existed, in one direction or the other.
define allLinked(T: time, P: list(node)) := forall Front A B Back, P = Front ++ A :: B :: Back -> linked(T, A, B).

// Some honest node has derived that path for its first node.
define derivedPath(T: time, N: node, D: node, P: list(node)) := exists M C, honest(M) /\ path(@N, D, C, P)@(M, T).

// One step only: a path is a link, or a link in front of a path.
invariant path(@N, D, _, P)@(I, T):
  (P = [N, D] /\ link(@N, D, _)@T) \/ exists Rest, P = N :: Rest /\ link(@I, N, _)@T /\ derivedPath(T, I, D, Rest).
invariant bestPath(@N, D, _, P)@T: derivedPath(T, N, D, P).

// By induction on the path.
lemma paths_are_linked: forall P N D T, derivedPath(T, N, D, P) -> allLinked(T, P).

theorem best_paths_exist: forall N D C P T, honest(N) /\ bestPath(@N, D, C, P)@T -> allLinked(T, P).
