// Point 6: a function that the host supplies need not be injective.
// open: tie
// violated: level

function f_rank(node): int.
input candidate(@node, node).

score ranked(@N, M, R) :- candidate(@N, M), R := f_rank(M).
tie   level(@N, A, B)  :- ranked(@N, A, R), ranked(@N, B, R).

invariant ranked(@_, M, R): R = f_rank(M).
invariant level(@_, A, B): A = B.
