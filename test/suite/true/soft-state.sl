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
