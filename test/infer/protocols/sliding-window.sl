// A sender keeps at most three segments beyond the last that was acknowledged, whatever acknowledgements come.
// false twin: `Next < Base + Window` => `Next <= Base + Window`
const Window = 3.
input connect(@node, node).
message ack(@node, node, int) from 2.
message segment(@node, node, int, int) from 2.

w1 window(@N, M, 0, 0) :- connect(@N, M).
w2 window(@N, M, Base, Next + 1) :- window(@N, M, Base, Next), Next < Base + Window, Next < 8.
w3 window(@N, M, Seq, Next) :- window(@N, M, Base, Next), ack(@N, M, Seq), Base < Seq, Seq <= Next.
w4 segment(@M, N, Next, Base) :- window(@N, M, Base, Next), Base < Next.
w5 ack(@M, N, Seq) :- segment(@N, M, Seq, _).

theorem within: forall N M Seq Base T,
  honest(N) /\ segment(@M, N, Seq, Base)@(N, T) -> 0 < Seq /\ Seq <= Base + Window.
