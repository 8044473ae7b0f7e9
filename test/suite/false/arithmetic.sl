// open: spread halve credit
// violated: bucket backoff room

// Point 8: both claims would hold of a division that rounds down.
input flow(@node, int).
input capacity(@node, int, int).

spread bucket(@N, Hash, Hash % 4)        :- flow(@N, Hash).
share  fair(@N, Total, Users, Total / Users) :- capacity(@N, Total, Users).
halve  backoff(@N, Total, Total / 2)     :- capacity(@N, Total, _).

invariant bucket(@_, Hash, B): -4 < B /\ B < 4 /\ 0 <= B.
invariant fair(@_, _, Users, _): Users != 0.
invariant backoff(@_, Total, Half): 2 * Half <= Total.

// Point 8: this would hold of natural numbers, whose subtraction stops at zero.
const Wrap = 18446744073709551616.
input counter(@node, int).
input window(@node, int, int).

advance next(@N, Seq, Seq + 1)  :- counter(@N, Seq).
extend  epoch(@N, Seq + Wrap)   :- counter(@N, Seq), Seq >= 0.
credit  room(@N, Size - Used)   :- window(@N, Size, Used), 0 <= Used, 0 <= Size.

invariant next(@_, Seq, Next): Next > Seq.
invariant epoch(@_, Seq): Seq >= Wrap.
invariant room(@_, Free): Free >= 0.
