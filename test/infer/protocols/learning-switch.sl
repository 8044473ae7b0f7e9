// A switch learns on which port a host lies. It unicasts only to a neighbour from which that host's frame has come.
// false twin: `table(@N, Dst, Port)` => `table(@N, _, Port)`
input wire(@node, node).
input emit(@node, string, string).
message frame(@node, node, string, string) from 2.
message unicast(@node, node, string) from 2.

s1 frame(@M, N, Src, Dst) :- emit(@N, Src, Dst), wire(@N, M).
s2 seen(@N, Port, Src, Dst) :- frame(@N, Port, Src, Dst), wire(@N, Port).
s3 table(@N, Src, Port) :- seen(@N, Port, Src, _).
s4 frame(@M, N, Src, Dst) :- seen(@N, Port, Src, Dst), wire(@N, M), M != Port.
s5 unicast(@Port, N, Dst) :- seen(@N, _, _, Dst), table(@N, Dst, Port).

theorem learnt: forall N Port Dst T,
  honest(N) /\ honest(Port) /\ unicast(@Port, N, Dst)@(N, T) -> wire(@N, Port)@T /\ frame(@N, Port, Dst, _)@(Port, T).
