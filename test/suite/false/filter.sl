// Point 3: once a session is a message, a neighbour can plant one, though no rule ever sends it.
// open: serve
// violated: served

input allowed(@node, node).
message connect(@node, node).
message session(@node, node).

dial   connect(@M, N) :- allowed(@N, M).
accept session(@N, M) :- connect(@N, M), allowed(@N, M).
serve  served(@N, M)  :- session(@N, M).

invariant session(@N, M)@(I, T): allowed(@N, M)@T.
invariant served(@N, M)@T: allowed(@N, M)@T.
