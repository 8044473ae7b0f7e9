// Events and timers: a timer and a neighbour bring no facts, and the rest of the body brings its own.

input port(@node, node).
event derived tick(@node, int).
event message probe(@node, node, int).

clock tick(@N, Id)        :- every 100 at N times 2 as Id.
poll  probe(@M, N, Id)    :- tick(@N, Id), neighbour M, port(@N, M).
tally polled(@N, Id, count<M>) :- tick(@N, Id), port(@N, M).

invariant probe(@M, From, Id)@(N, T): From = N /\ tick(@N, Id)@T /\ port(@N, M)@T.
invariant polled(@N, Id, _)@T: tick(@N, Id)@T.
