// A batch of payments is added up item by item, and settled only if its total is within the limit.
// false twin: `Sum + X) :-` => `Sum + 1) :-`
function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.
input limit(@node, int).
message batch(@node, list(int)).

a1 adding(@N, Batch, Batch, 0) :- batch(@N, Batch).
a2 adding(@N, Batch, Rest, Sum + X) :- adding(@N, Batch, X :: Rest, Sum).
a3 settled(@N, Batch) :- adding(@N, Batch, [], Sum), limit(@N, Most), Sum <= Most.

theorem affordable: forall N Batch T,
  honest(N) /\ settled(@N, Batch)@T -> exists Most, limit(@N, Most)@T /\ f_total(Batch) <= Most.
