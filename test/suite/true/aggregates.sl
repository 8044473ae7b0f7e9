// Point 7: `min` and `max` yield a row of the body, with all that is known of that row.
input offer(@node, cidr, int, node).

admit  usable(@N, Net, C, Via)        :- offer(@N, Net, C, Via), C > 0, Via != N.
choose best(@N, Net, min<C>, Via)     :- usable(@N, Net, C, Via).
spare  fallback(@N, Net, max<C>, Via) :- usable(@N, Net, C, Via).

invariant usable(@N, Net, C, Via)@T: offer(@N, Net, C, Via)@T /\ C > 0 /\ Via != N.
invariant best(@N, Net, C, Via)@T: offer(@N, Net, C, Via)@T /\ C > 0.
invariant fallback(@N, _, _, Via): Via != N.

// Point 7: `count` and `sum` keep what is known of the group, and nothing of the aggregated column.
input reservation(@node, node, int).
input port(@node, node).

book   booked(@N, M, Rate)     :- reservation(@N, M, Rate), port(@N, M), 5 <= Rate, Rate <= 10.
total  load(@N, M, sum<Rate>)  :- booked(@N, M, Rate).
number flows(@N, M, count<Rate>) :- booked(@N, M, Rate).

invariant booked(@N, M, Rate)@T: port(@N, M)@T /\ 5 <= Rate /\ Rate <= 10.
invariant load(@N, M, _)@T: port(@N, M)@T.
invariant flows(@N, M, _)@T: port(@N, M)@T.
