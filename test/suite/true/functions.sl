// Point 6: a function brings the conditions of its body, in a rule and in a claim.
function f_mean(Sum: int, Count: int): int = Sum / Count.
function f_origin(Path: list(node)): node = f_last(Path).
input probes(@node, int, int).
input path(@node, list(node)).

average delay(@N, Sum, Count, D) :- probes(@N, Sum, Count), D := f_mean(Sum, Count).
trace   origin(@N, P, O)         :- path(@N, P), O := f_origin(P).
record  sampled(@N, Sum, Count)  :- probes(@N, Sum, Count).

define measurable(Delay: int) := true.

invariant delay(@_, Sum, Count, D): Count != 0 /\ D = f_mean(Sum, Count).
invariant origin(@_, P, _): P != [].
invariant sampled(@_, Sum, Count): Count > 0 -> measurable(f_mean(Sum, Count)).

// Point 6: a function that the host supplies is total and pure, and nothing more is known of it.
function f_rank(node): int.
input candidate(@node, node).

score ranked(@N, M, R) :- candidate(@N, M), R := f_rank(M).
tie   level(@N, A, B)  :- ranked(@N, A, R), ranked(@N, B, R).

invariant ranked(@_, M, R): R = f_rank(M).
invariant level(@_, A, B): f_rank(A) = f_rank(B).
