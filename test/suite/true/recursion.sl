// A recursive function unfolds where its argument has a shape.

input costs(@node, list(int)).

function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.
function f_rises(L: list(int)): bool = match L with | A :: B :: Rest => if A <= B then f_rises(B :: Rest) else false | _ => true end.

extend longer(@N, 1 :: L, f_total(L) + 1) :- costs(@N, L), f_rises(1 :: L) == true.

invariant longer(@N, L, Total): Total = f_total(L) /\ forall A B Rest, L = A :: B :: Rest -> A <= B.
