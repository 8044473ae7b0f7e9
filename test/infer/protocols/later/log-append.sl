// A replicated log takes entries only in order of term. Every log that a follower holds is sorted, the newest first.
// false twin: `Term >= Last` => `Term != Last`
input boots(@node).
message append(@node, int).

l1 log(@N, [0]) :- boots(@N).
l2 pending(@N, Term, Last :: Older) :- append(@N, Term), log(@N, Last :: Older), Term >= Last, f_size(Older) < 2.
l3 log(@N, Term :: Entries) :- pending(@N, Term, Entries).
l4 snapshot(@N, Entries) :- log(@N, Entries), f_size(Entries) > 1.

inductive sorted(Entries: list(int)) :=
  | single: sorted([Term])
  | newer: Term >= Last -> sorted(Last :: Older) -> sorted(Term :: Last :: Older).

theorem ordered: forall N Entries T, honest(N) /\ snapshot(@N, Entries)@T -> sorted(Entries).
