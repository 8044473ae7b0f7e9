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
