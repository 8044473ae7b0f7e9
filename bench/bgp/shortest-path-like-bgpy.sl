// Our attacker, but for the case that ASPA refutes every path. Ours then forges the origin. BGPy's searches the peerings
// of the whole graph, which no AS can see, so it is told the path that BGPy found.
import "vcgen/bgp/attackers/shortest-path.sl".

lastResort route(@N, D, (-1, 0, 0, 0), customer, N, P, unmarked) :- foundByBgpy(@N, D, P), not plausible(@N, D, _).
