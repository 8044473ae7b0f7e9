// The attacker of ../scion-swap.facts. It passes a beacon on twice: by egress 2 as it came, and by egress 3 with the
// core's signature replaced by its own.

type hop = (node, int, int, node).
type field = (int, int, mac).
type beacon = (list(hop), list(int), list(field), list(sig)).

input customer(@node, node, int).
input privateKeys(@node, key).
derived unsigned(@Node: node, Egress: int, Domain: string, Beacon: beacon).
message beaconFwd(@node, node, string, list(hop), list(int), list(field), list(sig)).

function f_coreText(TD: string, Hop: hop, Time: int, Field: field): (string, beacon) = (TD, ([Hop], [Time], [Field], [])).

keep unsigned(@N, 2, TD, (Hops, TL, OL, SL)) :- beaconFwd(@N, _, TD, Hops, TL, OL, SL).
swap unsigned(@N, 3, TD, (Hops, TL, OL, [Outer, Inner])) :-
       beaconFwd(@N, _, TD, Hops, TL, OL, [Outer, _]), privateKeys(@N, K),
       Inner := f_sign(f_coreText(TD, f_last(Hops), f_last(TL), f_last(OL)), K).
pass beaconFwd(@M, N, TD, Longer, 0 :: TL, Fields, S :: SL) :-
       unsigned(@N, Eg, TD, (Hops, TL, OL, SL)), customer(@N, M, _), privateKeys(@N, K),
       Longer := (N, 1, Eg, M) :: Hops, Fields := (1, Eg, f_mac(Eg, K)) :: OL,
       S := f_sign((TD, (Longer, 0 :: TL, Fields, SL)), K).
