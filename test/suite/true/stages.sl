// Point 4: a later stage may use what an earlier one proved, here of a grant that an assumption promises.

input request(@node, int).
input quota(@node, int).

allot grant(@N, Size)  :- quota(@N, Size), Size <= 100.
queue queued(@N, Size) :- request(@N, Size).

assume served: forall N Size T, request(@N, Size)@T -> exists U, grant(@N, Size)@U.

stage granting.
invariant grant(@_, Size): Size <= 100.

stage queueing.
invariant queued(@_, Size): Size <= 100.
