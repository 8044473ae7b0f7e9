// Point 7: a sum or a count does not inherit the bounds of the column that it aggregates.
// open: total number
// violated: load flows

input reservation(@node, node, int).
input port(@node, node).

admit  booked(@N, M, Rate)     :- reservation(@N, M, Rate), port(@N, M), 5 <= Rate, Rate <= 10.
total  load(@N, M, sum<Rate>)  :- booked(@N, M, Rate).
number flows(@N, M, count<Rate>) :- booked(@N, M, Rate).

invariant booked(@N, M, Rate)@T: port(@N, M)@T /\ 5 <= Rate /\ Rate <= 10.
invariant load(@_, _, Total): Total <= 10.
invariant flows(@_, _, Count): 5 <= Count.
