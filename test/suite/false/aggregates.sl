// open: choose total number
// violated: best load flows

// Point 7: a minimum is the least of the rows stored at the time, not of all that there ever were or will be.
input offer(@node, cidr, int, node).

admit  usable(@N, Net, C, Via)        :- offer(@N, Net, C, Via), C > 0, Via != N.
choose best(@N, Net, min<C>, Via)     :- usable(@N, Net, C, Via).
spare  fallback(@N, Net, max<C>, Via) :- usable(@N, Net, C, Via).

invariant usable(@N, Net, C, Via)@T: offer(@N, Net, C, Via)@T /\ C > 0 /\ Via != N.
invariant best(@N, Net, C, Via)@T: forall Other V, usable(@N, Net, Other, V)@T -> C <= Other.
invariant fallback(@N, _, _, Via): Via != N.

// Point 7: a sum or a count does not inherit the bounds of the column that it aggregates.
input reservation(@node, node, int).
input port(@node, node).

book   booked(@N, M, Rate)     :- reservation(@N, M, Rate), port(@N, M), 5 <= Rate, Rate <= 10.
total  load(@N, M, sum<Rate>)  :- booked(@N, M, Rate).
number flows(@N, M, count<Rate>) :- booked(@N, M, Rate).

invariant booked(@N, M, Rate)@T: port(@N, M)@T /\ 5 <= Rate /\ Rate <= 10.
invariant load(@_, _, Total): Total <= 10.
invariant flows(@_, _, Count): 5 <= Count.
