// A capability is handed on with no more rights than its holder has. So none exceeds what its owner first gave.
// false twin: `, Less <= Rights` => ``
input owns(@node, string, int).
input shares(@node, node, int).
message capability(@node, node, string, int) from 2.
assume trusted: forall N M File R T, recv(N, capability(@N, M, File, R))@T -> honest(M).

d1 may(@N, File, Rights) :- owns(@N, File, Rights).
d2 capability(@M, N, File, Less) :- may(@N, File, Rights), shares(@N, M, Less), Less <= Rights.
d3 may(@N, File, Rights) :- capability(@N, _, File, Rights).

theorem attenuated: forall N File Rights T,
  honest(N) /\ may(@N, File, Rights)@T -> exists Owner Most, owns(@Owner, File, Most)@T /\ Rights <= Most.
