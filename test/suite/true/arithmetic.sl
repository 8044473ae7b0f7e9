// Points 6 and 8: division truncates toward zero, and there is none by zero.
input flow(@node, int).
input capacity(@node, int, int).

spread bucket(@N, Hash, Hash % 4)        :- flow(@N, Hash).
share  fair(@N, Total, Users, Total / Users) :- capacity(@N, Total, Users).
halve  backoff(@N, Total, Total / 2)     :- capacity(@N, Total, _).

invariant bucket(@_, Hash, B): -4 < B /\ B < 4 /\ (0 <= Hash -> 0 <= B).
invariant fair(@_, _, Users, _): Users != 0.
invariant backoff(@_, Total, Half): (0 <= Total -> 2 * Half <= Total) /\ (Total <= 0 -> Total <= 2 * Half).

// Point 8: integers neither wrap nor round, and go below zero.
const Wrap = 18446744073709551616.
input counter(@node, int).
input window(@node, int, int).

advance next(@N, Seq, Seq + 1)  :- counter(@N, Seq).
extend  epoch(@N, Seq + Wrap)   :- counter(@N, Seq), Seq >= 0.
credit  room(@N, Size - Used)   :- window(@N, Size, Used), 0 <= Used, Used <= Size.

invariant next(@_, Seq, Next): Next > Seq.
invariant epoch(@_, Seq): Seq >= Wrap.
invariant room(@_, Free): Free >= 0.
