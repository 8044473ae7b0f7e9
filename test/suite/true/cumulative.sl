// Point 1: atoms are cumulative. A lease that was granted stays granted in the logic, even once it is withdrawn.

input request(@node, int).
input pool(@node, int).

grant lease(@N, Slot) :- request(@N, Slot), pool(@N, Slot).

invariant lease(@N, Slot)@T: exists U, U <= T /\ request(@N, Slot)@U /\ pool(@N, Slot)@U.

theorem stays_requested: forall N Slot T U, honest(N) /\ lease(@N, Slot)@T /\ T <= U -> request(@N, Slot)@U.
