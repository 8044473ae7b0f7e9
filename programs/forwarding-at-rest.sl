// What forwarding.sl cannot say of the past, where a longer prefix may have come and gone: once the network is at
// rest, each packet goes by the longest prefix that its node holds.
import "forwarding.sl".

// The choice that rules p2 and p3 make.
choice chosen(@N, Dst, Net, Next) :- packet(@N, _, Dst, _), lookup Dst in fib(@N, Net, Next).

define isLongest(N: node, Dst: ip, Net: cidr) :=
  f_contains(Net, Dst) = 1 /\
  forall Other Next, fib(@N, Other, Next) /\ f_contains(Other, Dst) = 1 -> f_masklen(Other) <= f_masklen(Net).

theorem chosen_is_longest at rest: forall N Dst Net Next,
  honest(N) /\ chosen(@N, Dst, Net, Next) -> fib(@N, Net, Next) /\ isLongest(N, Dst, Net).

theorem delivered_by_longest at rest: forall N Id Dst,
  honest(N) /\ delivered(@N, Id, Dst) -> exists Net, fib(@N, Net, N) /\ isLongest(N, Dst, Net).
