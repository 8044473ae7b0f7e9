// Point 1: atoms are cumulative. A lease that was granted stays granted in the logic, even once it is withdrawn.
input request(@node, int).
input pool(@node, int).

grant lease(@N, Slot) :- request(@N, Slot), pool(@N, Slot).

invariant lease(@N, Slot)@T: exists U, U <= T /\ request(@N, Slot)@U /\ pool(@N, Slot)@U.

theorem stays_requested: forall N Slot T U, honest(N) /\ lease(@N, Slot)@T /\ T <= U -> request(@N, Slot)@U.

// Point 1: a send is a derivation for another node.
input link(@node, node).
message hello(@node, node).

greet hello(@M, N) :- link(@N, M).

invariant hello(@M, From)@(N, T): From = N /\ link(@N, M)@T.

theorem sent_on_links: forall N M From T, honest(N) /\ send(N, hello(@M, From))@T -> link(@N, M)@T /\ M != From.
theorem derived_is_sent: forall N M From T, hello(@M, From)@(N, T) /\ M != N -> send(N, hello(@M, From))@T.
