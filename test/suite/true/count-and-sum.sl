// Point 7: `count` and `sum` keep what is known of the group, and nothing of the aggregated column.

input reservation(@node, node, int).
input port(@node, node).

admit  booked(@N, M, Rate)     :- reservation(@N, M, Rate), port(@N, M), 5 <= Rate, Rate <= 10.
total  load(@N, M, sum<Rate>)  :- booked(@N, M, Rate).
number flows(@N, M, count<Rate>) :- booked(@N, M, Rate).

invariant booked(@N, M, Rate)@T: port(@N, M)@T /\ 5 <= Rate /\ Rate <= 10.
invariant load(@N, M, _)@T: port(@N, M)@T.
invariant flows(@N, M, _)@T: port(@N, M)@T.
