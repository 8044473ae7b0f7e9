// Point 4: the lemma for `allot` would follow from the assumption and its own conclusion, which it may not use.
// open: granting_allot
// violated: grant queued

input request(@node, int).
input quota(@node, int).

allot grant(@N, Size)  :- quota(@N, Size), request(@N, Size).
queue queued(@N, Size) :- request(@N, Size).

assume served: forall N Size T, request(@N, Size)@T -> exists U, grant(@N, Size)@U.

stage granting.
invariant grant(@_, Size): Size <= 100.

stage queueing.
invariant queued(@_, Size): Size <= 100.
