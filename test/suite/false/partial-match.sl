// The second case is taken for the first.
// open: answer
// violated: reply

input query(@node, list(int)).

answer reply(@N, L, match L with | [0] => -1 | [X] => 100 / X | _ => f_size(f_removeFirst(L)) end) :- query(@N, L).

invariant reply(@N, L, Y): L != [] /\ (L = [4] -> Y = -1).
