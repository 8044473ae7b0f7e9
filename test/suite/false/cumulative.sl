// Point 1: an atom stays true later, but need not have been true earlier.
// open: stays_requested
// violated: stays_requested

input request(@node, int).
input pool(@node, int).

grant lease(@N, Slot) :- request(@N, Slot), pool(@N, Slot).

invariant lease(@N, Slot)@T: exists U, U <= T /\ request(@N, Slot)@U /\ pool(@N, Slot)@U.

theorem stays_requested: forall N Slot T U, honest(N) /\ lease(@N, Slot)@T /\ U <= T -> request(@N, Slot)@U.
