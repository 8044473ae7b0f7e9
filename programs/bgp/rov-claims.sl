// What origin validation gives, and what it does not.
import "rov.sl".

// RFC 6811, section 2.
define isCovered(N: node, D: cidr) := exists Net, roa(@N, Net, _, _) /\ f_covers(Net, D) = 1.
define isMatched(N: node, D: cidr, Origin: node) :=
  exists Net Max, roa(@N, Net, Max, Origin) /\ f_covers(Net, D) = 1 /\ f_masklen(D) <= Max /\ ~isAsZero(Origin).
define isInvalid(N: node, D: cidr, Origin: node) := isCovered(N, D) /\ ~isMatched(N, D, Origin).

theorem no_invalid_route at rest: forall N D Next P,
  honest(N) /\ adoptsRov(@N) /\ best(@N, D, _, _, Next, P, _) /\ Next != N -> ~isInvalid(N, D, f_last(P)).

// An attacker may end its path with the right origin.
refuted valid_origin_announced: forall N D P Origin T,
  honest(N) /\ adoptsRov(@N) /\ best(@N, D, _, _, _, P, _)@T /\ Origin = f_last(P) /\ isMatched(N, D, Origin) /\ honest(Origin)
  -> prefix(@Origin, D)@T.
