// Events and timers: a neighbour in the network need not be in any table.
// open: poll
// violated: probe

input port(@node, node).
event derived tick(@node, int).
event message probe(@node, node, int).

clock tick(@N, Id)        :- every 100 at N times 2 as Id.
poll  probe(@M, N, Id)    :- tick(@N, Id), neighbour M, port(@N, _).
tally polled(@N, Id, count<M>) :- tick(@N, Id), port(@N, M).

invariant probe(@M, From, Id)@(N, T): From = N /\ tick(@N, Id)@T /\ port(@N, M)@T.
invariant polled(@N, Id, _)@T: tick(@N, Id)@T.
