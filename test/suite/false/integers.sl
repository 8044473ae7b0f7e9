// Point 8: this would hold of natural numbers, whose subtraction stops at zero.
// open: credit
// violated: room

const Wrap = 18446744073709551616.
input counter(@node, int).
input window(@node, int, int).

advance next(@N, Seq, Seq + 1)  :- counter(@N, Seq).
extend  epoch(@N, Seq + Wrap)   :- counter(@N, Seq), Seq >= 0.
credit  room(@N, Size - Used)   :- window(@N, Size, Used), 0 <= Used, 0 <= Size.

invariant next(@_, Seq, Next): Next > Seq.
invariant epoch(@_, Seq): Seq >= Wrap.
invariant room(@_, Free): Free >= 0.
