// Soft state: a row that has expired was there once, and its invariant still holds.
input trusted(@node, node).
event message hello(@node, node).
derived alive(@node, node) keys(1, 2) lifetime 300.

beat   hello(@M, N)       :- every 100 times 2, trusted(@N, M).
hear   alive(@N, M)       :- hello(@N, M), trusted(@N, M).
expire lost(@N, M)        :- removed alive(@N, M).
revive delete lost(@N, M) :- hello(@N, M).

invariant alive(@N, M)@T: trusted(@N, M)@T.
invariant lost(@N, M)@T: alive(@N, M)@T /\ trusted(@N, M)@T.

// Events and timers: a timer and a neighbour bring no facts, and the rest of the body brings its own.
input port(@node, node).
event derived tick(@node, int).
event message probe(@node, node, int).

clock tick(@N, Id)        :- every 100 at N times 2 as Id.
poll  probe(@M, N, Id)    :- tick(@N, Id), neighbour M, port(@N, M).
tally polled(@N, Id, count<M>) :- tick(@N, Id), port(@N, M).

invariant probe(@M, From, Id)@(N, T): From = N /\ tick(@N, Id)@T /\ port(@N, M)@T.
invariant polled(@N, Id, _)@T: tick(@N, Id)@T.
