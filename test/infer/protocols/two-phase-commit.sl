// Two-phase commit with two participants. One commits only if the other has voted yes.
// false twin: `, vote(@C, B, Id, yes)` => `, vote(@C, B, Id, _)`
type answer = yes | no.
input begin(@node, int, node, node).
input willing(@node, int).
input unwilling(@node, int).
message prepare(@node, node, int) from 2.
message vote(@node, node, int, answer) from 2.
message commit(@node, node, int, node) from 2.

p1 prepare(@A, C, Id) :- begin(@C, Id, A, _).
p2 prepare(@B, C, Id) :- begin(@C, Id, _, B).
v1 vote(@C, N, Id, yes) :- prepare(@N, C, Id), willing(@N, Id).
v2 vote(@C, N, Id, no) :- prepare(@N, C, Id), unwilling(@N, Id).
d1 agreed(@C, Id, A, B) :- begin(@C, Id, A, B), vote(@C, A, Id, yes), vote(@C, B, Id, yes).
d2 commit(@A, C, Id, B) :- agreed(@C, Id, A, B).
d3 commit(@B, C, Id, A) :- agreed(@C, Id, A, B).
c1 committed(@N, C, Id, Other) :- commit(@N, C, Id, Other).

theorem unanimous: forall N C Id Other T,
  honest(N) /\ honest(C) /\ honest(Other) /\ committed(@N, C, Id, Other)@T -> willing(@Other, Id)@T.
