// Point 7: a minimum is the least of the rows stored at the time, not of all that there ever were or will be.
// open: choose
// violated: best

input offer(@node, cidr, int, node).

admit  usable(@N, Net, C, Via)        :- offer(@N, Net, C, Via), C > 0, Via != N.
choose best(@N, Net, min<C>, Via)     :- usable(@N, Net, C, Via).
spare  fallback(@N, Net, max<C>, Via) :- usable(@N, Net, C, Via).

invariant usable(@N, Net, C, Via)@T: offer(@N, Net, C, Via)@T /\ C > 0 /\ Via != N.
invariant best(@N, Net, C, Via)@T: forall Other V, usable(@N, Net, Other, V)@T -> C <= Other.
invariant fallback(@N, _, _, Via): Via != N.
