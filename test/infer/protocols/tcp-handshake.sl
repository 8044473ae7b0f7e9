// The three-way handshake as a state machine. A server's connection is established only with a client that opened it.
// false twin: `segment(@N, M, ack), state(@N, M, synReceived)` => `segment(@N, M, _), state(@N, M, _), listens(@N)`
type flag = syn | synAck | ack | reset.
type phase = synSent | synReceived | connected | established.
input opens(@node, node).
input listens(@node).
static input closedPort(@node).
message segment(@node, node, flag) from 2.

h1 state(@N, M, synSent) :- opens(@N, M).
h2 segment(@M, N, syn) :- state(@N, M, synSent).
h3 state(@N, M, synReceived) :- segment(@N, M, syn), listens(@N).
h4 segment(@M, N, synAck) :- state(@N, M, synReceived).
h5 state(@N, M, connected) :- segment(@N, M, synAck), state(@N, M, synSent).
h6 segment(@M, N, ack) :- state(@N, M, connected).
h7 state(@N, M, established) :- segment(@N, M, ack), state(@N, M, synReceived).
h8 segment(@M, N, reset) :- segment(@N, M, syn), closedPort(@N).

theorem mutual: forall N M T,
  honest(N) /\ honest(M) /\ state(@N, M, established)@T -> listens(@N)@T /\ state(@M, N, connected)@T /\ opens(@M, N)@T.
