// Only the case that is taken must have a value, and an earlier case comes first.

input query(@node, list(int)).

answer reply(@N, L, match L with | [0] => -1 | [X] => 100 / X | _ => f_size(f_removeFirst(L)) end) :- query(@N, L).

invariant reply(@N, L, Y): L != [] /\ (L = [0] -> Y = -1).
