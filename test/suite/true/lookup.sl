// `lookup` yields a stored row whose prefix contains the address.

input fib(@node, cidr, node).
input outgoing(@node, ip).

route chosen(@N, Addr, Net, Next) :- outgoing(@N, Addr), lookup Addr in fib(@N, Net, Next).

invariant chosen(@N, Addr, Net, Next)@T: fib(@N, Net, Next)@T /\ f_contains(Net, Addr) = 1.
