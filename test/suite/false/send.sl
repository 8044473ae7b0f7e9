// Point 1: a message that a node derives for itself is not sent.
// open: derived_is_sent
// violated: derived_is_sent

input link(@node, node).
message hello(@node, node).

greet hello(@M, N) :- link(@N, M).

invariant hello(@M, From)@(N, T): From = N /\ link(@N, M)@T.

theorem sent_on_links: forall N M From T, honest(N) /\ send(N, hello(@M, From))@T -> link(@N, M)@T /\ M != From.
theorem derived_is_sent: forall N M From T, hello(@M, From)@(N, T) -> send(N, hello(@M, From))@T.
