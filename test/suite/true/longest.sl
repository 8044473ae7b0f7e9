// At rest, a lookup has chosen the longest prefix that the node holds.

input fib(@node, cidr, node).
input wants(@node, ip).

choose chosen(@N, A, Net, Next) :- wants(@N, A), lookup A in fib(@N, Net, Next).

theorem longest at rest: forall N A Net Next Other M,
  honest(N) /\ chosen(@N, A, Net, Next) /\ fib(@N, Other, M) /\ f_contains(Other, A) = 1 -> f_masklen(Other) <= f_masklen(Net).
