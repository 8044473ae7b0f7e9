// A value is chosen once two distinct acceptors have accepted it. Each honest one among them had it on its list.
// false twin: `, f_member(Voters, A) == 0` => ``
input proposes(@node, int).
input acceptor(@node, node).
input allows(@node, int).
message accept(@node, node, int) from 2.
message accepted(@node, node, int) from 2.

q1 accept(@A, N, V) :- proposes(@N, V), acceptor(@N, A).
q2 accepted(@N, A, V) :- accept(@A, N, V), allows(@A, V).
q3 tally(@N, V, [], 0) :- proposes(@N, V).
q4 tally(@N, V, A :: Voters, Count + 1) :- tally(@N, V, Voters, Count), accepted(@N, A, V), Count < 2, f_member(Voters, A) == 0.
q5 chosen(@N, V, Voters) :- tally(@N, V, Voters, 2).

inductive backers(T: time, V: int, Voters: list(node)) :=
  | nobody: backers(T, V, [])
  | another: (honest(A) -> allows(@A, V)@T) -> f_member(Rest, A) = 0 -> backers(T, V, Rest) -> backers(T, V, A :: Rest).

theorem backed: forall N V Voters T, honest(N) /\ chosen(@N, V, Voters)@T -> backers(T, V, Voters) /\ f_size(Voters) = 2.
