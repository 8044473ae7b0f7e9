// Point 6: where a term has no value, `!=` is as false as `=`.
// open: keep
// violated: pending

message packet(@node, list(node)).
input source(@node, list(node)).

start   packet(@Next, Route)   :- source(@N, Route), Next := f_first(Route).
arrive  onward(@N, Rest)       :- packet(@N, Route), f_first(Route) == N, Rest := f_removeFirst(Route).
forward packet(@Next, Rest)    :- onward(@N, Rest), Next := f_first(Rest).
log     last(@N, Route)        :- packet(@N, Route), f_last(Route) == N.
keep    pending(@N, Rest)      :- onward(@N, Rest), f_member(Rest, N) == 0.

invariant packet(@M, Route): exists Rest, Route = M :: Rest.
invariant last(@N, Route): f_size(Route) >= 1 /\ f_member(Route, N) = 1.
invariant pending(@N, Rest): f_first(Rest) != N.
