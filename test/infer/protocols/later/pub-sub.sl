// Publish and subscribe, with topics that have readers. A subscriber gets only what it may read, and what was published.
// false twin: `, mayRead(@B, N, Topic)` => `, mayRead(@B, N, _)`
input publishes(@node, node, string, int).
input follows(@node, node, string).
static input mayRead(@node, node, string).
message post(@node, node, string, int) from 2.
message subscribe(@node, node, string) from 2.
message deliver(@node, node, node, string, int) from 2.

p1 post(@B, N, Topic, V) :- publishes(@N, B, Topic, V).
p2 subscribe(@B, N, Topic) :- follows(@N, B, Topic).
p3 reader(@B, N, Topic) :- subscribe(@B, N, Topic), mayRead(@B, N, Topic).
p4 retained(@B, Author, Topic, V) :- post(@B, Author, Topic, V).
p5 deliver(@N, B, Author, Topic, V) :- retained(@B, Author, Topic, V), reader(@B, N, Topic).
p6 got(@N, B, Author, Topic, V) :- deliver(@N, B, Author, Topic, V).

theorem entitled: forall N B Author Topic V T, honest(N) /\ honest(B) /\ got(@N, B, Author, Topic, V)@T
  -> mayRead(@B, N, Topic) /\ (honest(Author) -> publishes(@Author, B, Topic, V)@T).
