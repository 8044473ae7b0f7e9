// Reliable broadcast, cut down to two witnesses. What is delivered on the word of an honest one came from an honest source.
// false twin: `echo(@N, B, Source, V), A != B` => `echo(@N, B, Source, _), A != B`
input broadcasts(@node, int).
input member(@node, node).
message initial(@node, node, int) from 2.
message echo(@node, node, node, int) from 2.

r1 initial(@M, N, V) :- broadcasts(@N, V), member(@N, M).
r2 echo(@M, N, Source, V) :- initial(@N, Source, V), member(@N, M).
r3 ready(@N, Source, V, A, B) :- echo(@N, A, Source, V), echo(@N, B, Source, V), A != B.
r4 delivered(@N, Source, V, A, B) :- ready(@N, Source, V, A, B), member(@N, Source).

theorem integrity: forall N Source V A B T,
  honest(N) /\ honest(Source) /\ delivered(@N, Source, V, A, B)@T /\ (honest(A) \/ honest(B)) -> broadcasts(@Source, V)@T.
