// The greatest is chosen.
// open: cheapest
// violated: cheapest

input cost(@node, int).

pick least(@N, max<C>) :- cost(@N, C).

theorem cheapest at rest: forall N B C, honest(N) /\ least(@N, B) /\ cost(@N, C) -> B <= C.
theorem chosen at rest: forall N C, honest(N) /\ cost(@N, C) -> exists B, least(@N, B) /\ cost(@N, B).
