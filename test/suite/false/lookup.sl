// `lookup` takes the longest prefix of those stored now, and a longer one may have been withdrawn.
// open: route
// violated: chosen

input fib(@node, cidr, node).
input outgoing(@node, ip).

route chosen(@N, Addr, Net, Next) :- outgoing(@N, Addr), lookup Addr in fib(@N, Net, Next).

invariant chosen(@N, Addr, Net, Next)@T:
  forall Other Via, fib(@N, Other, Via)@T /\ f_contains(Other, Addr) = 1 -> f_masklen(Other) <= f_masklen(Net).
