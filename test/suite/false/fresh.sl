// Point 7: two uses of `f_rand` are two values.
// open: pick
// violated: challenge

input peer(@node, node).

pick challenge(@N, M, Nonce, Again + 1) :- peer(@N, M), Nonce := f_rand(), Again := f_rand().
time deadline(@N, M, Now, Now + 500)    :- peer(@N, M), Now := f_now().

invariant challenge(@_, _, Nonce, Answer): Answer = Nonce + 1.
invariant deadline(@_, _, Start, End): Start < End.
