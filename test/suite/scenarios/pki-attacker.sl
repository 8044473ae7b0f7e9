// Passes off an echo as a claim.

pass claim(@To, Owner, X, S) :- echo(@N, X, S), victims(@N, Owner, To).
