// A sender cuts a datagram into fragments. None is empty or over the link's limit, and none reaches past the datagram's end.
// false twin: `Left > 0, Left <= Limit.` => `Left >= 0, Left <= Limit.`
const Limit = 4.
input datagram(@node, node, int).
message fragment(@node, node, int, int, int) from 2.

f1 cutting(@N, M, Size, 0, Size) :- datagram(@N, M, Size), Size < 20.
f2 cutting(@N, M, Size, Offset + Limit, Left - Limit) :- cutting(@N, M, Size, Offset, Left), Left > Limit.
f3 fragment(@M, N, Size, Offset, Limit) :- cutting(@N, M, Size, Offset, Left), Left > Limit.
f4 fragment(@M, N, Size, Offset, Left) :- cutting(@N, M, Size, Offset, Left), Left > 0, Left <= Limit.
f5 piece(@N, From, Size, Offset, Length) :- fragment(@N, From, Size, Offset, Length).

theorem fits: forall N From Size Offset Length T, honest(N) /\ honest(From) /\ piece(@N, From, Size, Offset, Length)@T
  -> 0 < Length /\ Length <= Limit /\ 0 <= Offset /\ Offset + Length <= Size.
