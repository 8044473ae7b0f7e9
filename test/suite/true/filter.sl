// Point 3: only messages are taken from the network, so no neighbour can plant a session.

input allowed(@node, node).
message connect(@node, node).
derived session(@node, node).

dial   connect(@M, N) :- allowed(@N, M).
accept session(@N, M) :- connect(@N, M), allowed(@N, M).
serve  served(@N, M)  :- session(@N, M).

invariant session(@N, M)@T: allowed(@N, M)@T.
invariant served(@N, M)@T: allowed(@N, M)@T.
