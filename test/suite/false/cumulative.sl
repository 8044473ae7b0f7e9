// open: stays_requested derived_is_sent
// violated: stays_requested derived_is_sent

// Point 1: an atom stays true later, but need not have been true earlier.
input request(@node, int).
input pool(@node, int).

grant lease(@N, Slot) :- request(@N, Slot), pool(@N, Slot).

invariant lease(@N, Slot)@T: exists U, U <= T /\ request(@N, Slot)@U /\ pool(@N, Slot)@U.

theorem stays_requested: forall N Slot T U, honest(N) /\ lease(@N, Slot)@T /\ U <= T -> request(@N, Slot)@U.

// Point 1: a message that a node derives for itself is not sent.
input link(@node, node).
message hello(@node, node).

greet hello(@M, N) :- link(@N, M).

invariant hello(@M, From)@(N, T): From = N /\ link(@N, M)@T.

theorem sent_on_links: forall N M From T, honest(N) /\ send(N, hello(@M, From))@T -> link(@N, M)@T /\ M != From.
theorem derived_is_sent: forall N M From T, hello(@M, From)@(N, T) -> send(N, hello(@M, From))@T.
