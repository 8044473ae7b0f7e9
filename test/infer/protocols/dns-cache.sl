// Caches pass a record on with less and less time to live. None holds it for longer than its zone allows.
// false twin: `Ttl - Age) :-` => `Ttl + Age) :-`
input zone(@node, string, ip, int).
input client(@node, node).
input upstream(@node, node).
input delay(@node, int).
message record(@node, node, string, ip, int) from 2.
assume upstreams: forall N M T, honest(N) /\ upstream(@N, M)@T -> honest(M).

z1 record(@M, N, Name, A, Ttl) :- zone(@N, Name, A, Ttl), client(@N, M).
z2 cache(@N, Name, A, Ttl) :- record(@N, M, Name, A, Ttl), upstream(@N, M), Ttl > 0, Ttl < 9.
z3 aged(@N, Name, A, Ttl - Age) :- cache(@N, Name, A, Ttl), delay(@N, Age), Age > 0.
z4 record(@M, N, Name, A, Ttl) :- aged(@N, Name, A, Ttl), client(@N, M).

theorem expires: forall N Name A Ttl T,
  honest(N) /\ cache(@N, Name, A, Ttl)@T -> exists Server Most, zone(@Server, Name, A, Most)@T /\ Ttl <= Most.
