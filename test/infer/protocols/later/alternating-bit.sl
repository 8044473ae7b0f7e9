// The alternating bit. The bit that a sender puts on a frame is the parity of the frame's number.
// false twin: `Count + 1, 1 - Bit` => `Count + 1, 1`
input peer(@node, node).
message frame(@node, node, int, int) from 2.
message ack(@node, node, int) from 2.

a1 sending(@N, M, 0, 0) :- peer(@N, M).
a2 frame(@M, N, Count, Bit) :- sending(@N, M, Count, Bit).
a3 ack(@M, N, Bit) :- frame(@N, M, _, Bit).
a4 sending(@N, M, Count + 1, 1 - Bit) :- sending(@N, M, Count, Bit), ack(@N, M, Bit), Count < 4.
a5 taken(@N, M, Count, Bit) :- frame(@N, M, Count, Bit).

theorem parity: forall N M Count Bit T, honest(N) /\ honest(M) /\ taken(@N, M, Count, Bit)@T -> Bit = Count % 2.
