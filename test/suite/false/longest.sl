// Any covering prefix is chosen.
// open: longest
// violated: longest

input fib(@node, cidr, node).
input wants(@node, ip).

choose chosen(@N, A, Net, Next) :- wants(@N, A), fib(@N, Net, Next), f_contains(Net, A) == 1.

theorem longest at rest: forall N A Net Next Other M,
  honest(N) /\ chosen(@N, A, Net, Next) /\ fib(@N, Other, M) /\ f_contains(Other, A) = 1 -> f_masklen(Other) <= f_masklen(Net).
