// Point 7: one use of `f_rand` or `f_now` has one value, however often its variable is used.

input peer(@node, node).

pick challenge(@N, M, Nonce, Nonce + 1) :- peer(@N, M), Nonce := f_rand().
time deadline(@N, M, Now, Now + 500)    :- peer(@N, M), Now := f_now().

invariant challenge(@_, _, Nonce, Answer): Answer = Nonce + 1.
invariant deadline(@_, _, Start, End): Start < End.
