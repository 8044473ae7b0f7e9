// open: expire poll
// violated: lost probe

// Soft state: expiry does not make an atom false.
input trusted(@node, node).
event message hello(@node, node).
derived alive(@node, node) keys(1, 2) lifetime 300.

beat   hello(@M, N)       :- every 100 times 2, trusted(@N, M).
hear   alive(@N, M)       :- hello(@N, M), trusted(@N, M).
expire lost(@N, M)        :- removed alive(@N, M).
revive delete lost(@N, M) :- hello(@N, M).

invariant alive(@N, M)@T: trusted(@N, M)@T.
invariant lost(@N, M)@T: ~ alive(@N, M)@T /\ trusted(@N, M)@T.

// Events and timers: a neighbour in the network need not be in any table.
input port(@node, node).
event derived tick(@node, int).
event message probe(@node, node, int).

clock tick(@N, Id)        :- every 100 at N times 2 as Id.
poll  probe(@M, N, Id)    :- tick(@N, Id), neighbour M, port(@N, _).
tally polled(@N, Id, count<M>) :- tick(@N, Id), port(@N, M).

invariant probe(@M, From, Id)@(N, T): From = N /\ tick(@N, Id)@T /\ port(@N, M)@T.
invariant polled(@N, Id, _)@T: tick(@N, Id)@T.
