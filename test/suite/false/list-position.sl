// The last node is taken for the one before it.
// open: finish
// violated: arrived

input plan(@node, list(node)).
message hop(@node, list(node), int).

start  hop(@Next, Route, 1) :- plan(@N, Route), Next := f_item(Route, 1).
onward hop(@Next, Route, At + 1) :- hop(@N, Route, At), f_item(Route, At) == N, Next := f_item(Route, At + 1).
finish arrived(@N, Route) :- hop(@N, Route, At), f_item(Route, At) == N, At + 1 == f_size(Route).

invariant hop(@Next, Route, At)@(N, T):
  At <= f_size(Route) /\ (At > 1 -> exists Front Back, Route = Front ++ N :: Next :: Back).
invariant arrived(@N, Route): f_last(Route) = N.
