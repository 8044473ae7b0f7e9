// What the policy of Gao and Rexford gives among honest ASes, and what it does not.
import "bgp.sl".
import "paths.sl".

// Each AS in the middle of the path carries the route from a customer or to one, unless it has been set to leak.
define mayCarry(T: time, To: node, A: node, From: node) :=
  relation(@A, From, customer) \/ relation(@A, To, customer) \/ leaks(@A)@T.
inductive noValley(T: time, P: list(node)) :=
  | atOrigin: noValley(T, [A])
  | firstHop: noValley(T, [To, A])
  | transit: mayCarry(T, To, A, From) -> noValley(T, A :: From :: Older) -> noValley(T, To :: A :: From :: Older).

define learnt(N: node, Source: role, P: list(node)) := P = [] \/ exists M Older, P = M :: Older /\ relation(@N, M, Source).

stage valleys.
invariant route(@N, _, _, Source, _, P, _)@T: learnt(N, Source, P) /\ (allHonest(P) -> noValley(T, N :: P)).
invariant best(@N, _, _, Source, _, P, _)@T: learnt(N, Source, P) /\ (allHonest(P) -> noValley(T, N :: P)).
invariant update(@To, _, _, P, _)@(N, T): allHonest(P) -> noValley(T, To :: P).

theorem valley_free: forall N D P T, honest(N) /\ best(@N, D, _, _, _, P, _)@T /\ allHonest(P) -> noValley(T, N :: P).

stage ranks.
invariant route(@N, _, (Rank, _, _, _), Source, _, _, _): Source = customer <-> Rank <= 1.

theorem customers_first at rest: forall N D Source,
  honest(N) /\ route(@N, D, _, customer, _, _, _) /\ best(@N, D, _, Source, _, _, _) -> Source = customer.

stage origins.
invariant route(@N, D, _, _, _, P, _) at rest: allHonest(P) -> prefix(@f_origin(N, P), D).
invariant best(@N, D, _, _, _, P, _) at rest: allHonest(P) -> prefix(@f_origin(N, P), D).
invariant update(@_, From, D, P, _) at rest: allHonest(P) -> prefix(@f_origin(From, P), D).

// A route lasts only while its origin has the prefix, so a withdrawn prefix is in no table, unless an attacker keeps it there.
theorem withdrawn_is_gone at rest: forall N D P,
  honest(N) /\ best(@N, D, _, _, _, P, _) /\ allHonest(P) -> prefix(@f_origin(N, P), D).

refuted no_hijack: forall N D P T, honest(N) /\ best(@N, D, _, _, _, P, _)@T -> prefix(@f_origin(N, P), D)@T.
