// The attacker of ../scion-unoffered.facts. It uploads the path that it was offered, and then uses the same genuine
// MAC to ask for the way out by ingress 2 instead.

type hop = (node, int, int, node).
type field = (int, int, mac).

message beaconFwd(@node, node, string, list(hop), list(int), list(field), list(sig)).
message pathUpload(@node, node, node, node, list(hop), list(field), list(field), int).

offered  pathUpload(@H, N, N, C, Hops, [], Up, 0) :-
           beaconFwd(@N, H, _, Hops, _, Up, _), f_last(Hops) == (C, _, _, _).
rerouted pathUpload(@H, N, N, C, Hops, [], (2, Eg, Mac) :: Rest, 0) :-
           beaconFwd(@N, H, _, Hops, _, (_, Eg, Mac) :: Rest, _), f_last(Hops) == (C, _, _, _).
