// Point 7: `min` and `max` yield a row of the body, with all that is known of that row.

input offer(@node, cidr, int, node).

admit  usable(@N, Net, C, Via)        :- offer(@N, Net, C, Via), C > 0, Via != N.
choose best(@N, Net, min<C>, Via)     :- usable(@N, Net, C, Via).
spare  fallback(@N, Net, max<C>, Via) :- usable(@N, Net, C, Via).

invariant usable(@N, Net, C, Via)@T: offer(@N, Net, C, Via)@T /\ C > 0 /\ Via != N.
invariant best(@N, Net, C, Via)@T: offer(@N, Net, C, Via)@T /\ C > 0.
invariant fallback(@N, _, _, Via): Via != N.
