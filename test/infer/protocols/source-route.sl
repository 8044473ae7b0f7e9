// A source route is vetted hop by hop before it is used. No hop of a route that passes is on the blacklist.
// false twin: `, not banned(@N, Hop)` => ``
static input banned(@node, node).
message route(@node, list(node)).

v1 vetting(@N, Route, Route) :- route(@N, Route).
v2 vetting(@N, Route, Rest) :- vetting(@N, Route, Hop :: Rest), not banned(@N, Hop).
v3 usable(@N, Route) :- vetting(@N, Route, []).

theorem clean: forall N Route Hop T, honest(N) /\ usable(@N, Route)@T /\ f_member(Route, Hop) = 1 -> ~ banned(@N, Hop).
