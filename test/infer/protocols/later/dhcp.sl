// DHCP: discover, offer, request, acknowledge. A client binds only an address from its server's own pool.
// false twin: `, f_contains(Net, A) == 1` => ``
input boots(@node, node).
input pool(@node, cidr).
input spare(@node, ip).
message discover(@node, node) from 2.
message offer(@node, node, ip) from 2.
message request(@node, node, ip) from 2.
message ack(@node, node, ip) from 2.

d1 discover(@S, N) :- boots(@N, S).
d2 offered(@S, N, A) :- discover(@S, N), spare(@S, A), pool(@S, Net), f_contains(Net, A) == 1.
d3 offer(@N, S, A) :- offered(@S, N, A).
d4 request(@S, N, A) :- offer(@N, S, A), boots(@N, S).
d5 ack(@N, S, A) :- request(@S, N, A), offered(@S, N, A).
d6 bound(@N, S, A) :- ack(@N, S, A).

theorem pooled: forall N S A T,
  honest(N) /\ honest(S) /\ bound(@N, S, A)@T -> exists Net, pool(@S, Net)@T /\ f_contains(Net, A) = 1.
