// Points 6 and 8: division truncates toward zero, and there is none by zero.

input flow(@node, int).
input capacity(@node, int, int).

spread bucket(@N, Hash, Hash % 4)        :- flow(@N, Hash).
share  fair(@N, Total, Users, Total / Users) :- capacity(@N, Total, Users).
halve  backoff(@N, Total, Total / 2)     :- capacity(@N, Total, _).

invariant bucket(@_, Hash, B): -4 < B /\ B < 4 /\ (0 <= Hash -> 0 <= B).
invariant fair(@_, _, Users, _): Users != 0.
invariant backoff(@_, Total, Half): (0 <= Total -> 2 * Half <= Total) /\ (Total <= 0 -> Total <= 2 * Half).
