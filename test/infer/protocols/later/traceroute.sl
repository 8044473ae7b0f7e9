// A probe records its route as its hop limit runs down. A report lists exactly as many hops as the probe was allowed.
// false twin: `Limit, Left - 1,` => `Limit, Left - 2,`
input launch(@node, int).
input next(@node, node).
message probe(@node, node, int, int, list(node)) from 2.
assume trusted: forall N M Limit Left Hops T, recv(N, probe(@N, M, Limit, Left, Hops))@T -> honest(M).

t1 here(@N, Limit, Limit, []) :- launch(@N, Limit), Limit < 5.
t2 probe(@M, N, Limit, Left - 1, N :: Hops) :- here(@N, Limit, Left, Hops), Left > 0, next(@N, M).
t3 here(@N, Limit, Left, Hops) :- probe(@N, _, Limit, Left, Hops).
t4 expired(@N, Limit, Hops) :- here(@N, Limit, 0, Hops).

theorem exact: forall N Limit Hops T, honest(N) /\ expired(@N, Limit, Hops)@T -> f_size(Hops) = Limit.
