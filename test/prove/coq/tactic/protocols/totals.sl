// Induction on a list, asked for and not.
function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.
function f_least(L: list(int)): int = match L with | [] => 0 | X :: Rest => if X < f_least(Rest) then X else f_least(Rest) end.
theorem bounded by induction on L: forall L, f_least(L) >= 0 -> f_total(L) >= 0.
theorem appended: forall L M, f_total(L ++ M) = f_total(L) + f_total(M).
