// A stateful firewall lets a packet in only from a host to which an inner host has written.
// false twin: `open(@F, Src, Dst).` => `open(@F, _, Dst).`
static input inner(@node, node).
input gateway(@node, node).
input writes(@node, node).
message outbound(@node, node, node) from 2.
message inbound(@node, node, node).
message admitted(@node, node, node) from 2.

f1 outbound(@F, N, Dst) :- writes(@N, Dst), gateway(@N, F).
f2 open(@F, Dst, Src) :- outbound(@F, Src, Dst), inner(@F, Src).
f3 admitted(@Dst, F, Src) :- inbound(@F, Src, Dst), not inner(@F, Src), open(@F, Src, Dst).
f4 inbox(@N, F, Src) :- admitted(@N, F, Src), gateway(@N, F).

theorem solicited: forall N F Src T,
  honest(N) /\ honest(F) /\ inbox(@N, F, Src)@T -> writes(@N, Src)@T /\ ~ inner(@F, Src).
