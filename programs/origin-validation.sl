// The three states of route origin validation, as section 2 of RFC 6811 words them. bgp/rov.sl applies them to BGP.

type validity = notFound | valid | invalid.

static input roa(@Node: node, Prefix: cidr, MaxLength: int, Origin: node).
input heard(@Node: node, Prefix: cidr, Origin: node).

v1 state(@N, D, Origin, notFound) :- heard(@N, D, Origin), not (roa(@N, C, _, _), f_covers(C, D) == 1).
v2 state(@N, D, Origin, valid) :- heard(@N, D, Origin), roa(@N, C, Max, Origin), f_covers(C, D) == 1, f_masklen(D) <= Max.
v3 state(@N, D, Origin, invalid) :-
     heard(@N, D, Origin), roa(@N, Covering, _, _), f_covers(Covering, D) == 1,
     not (roa(@N, C, Max, Origin), f_covers(C, D) == 1, f_masklen(D) <= Max).

define covered(N: node, D: cidr) := exists C, roa(@N, C, _, _) /\ f_covers(C, D) = 1.
define matched(N: node, D: cidr, Origin: node) :=
  exists C Max, roa(@N, C, Max, Origin) /\ f_covers(C, D) = 1 /\ f_masklen(D) <= Max.

invariant state(@N, D, Origin, State):
  (State = notFound -> ~covered(N, D)) /\
  (State = valid -> matched(N, D, Origin)) /\
  (State = invalid -> covered(N, D) /\ ~matched(N, D, Origin)).

theorem one_state: forall N D Origin A B T,
  honest(N) /\ state(@N, D, Origin, A)@T /\ state(@N, D, Origin, B)@T -> A = B.

theorem some_state at rest: forall N D Origin, honest(N) /\ heard(@N, D, Origin) -> state(@N, D, Origin, _).
