// What the attackers share: they speak BGP, have a target, and adopt no defence.
import "../bgp.sl".

input target(@Attacker: node, Prefix: cidr, Victim: node).

// A scenario may give `adoptsOtc` to every node.
exportAnyway update(@M, N, D, N :: P, Mark) :-
  best(@N, D, _, From, _, P, Mark), adoptsOtc(@N), relation(@N, M, To), mayExport(From, To).
