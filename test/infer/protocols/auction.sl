// A sealed auction. The winner made that very bid, and it met the reserve.
// false twin: `Price >= Reserve` => `Price >= Reserve - 1`
pki publicKeys, privateKeys.
input reserve(@node, string, int).
input offers(@node, node, string, int).
message bid(@node, node, string, int, sig).
message award(@node, node, string, int) from 2.

a1 bid(@House, N, Lot, Price, S) :- offers(@N, House, Lot, Price), privateKeys(@N, K), S := f_sign((House, Lot, Price), K).
a2 genuine(@H, Lot, Price, N) :- bid(@H, N, Lot, Price, S), publicKeys(@H, N, K), f_verify((H, Lot, Price), S, K) == 1.
a3 valid(@H, Lot, Price, N) :- genuine(@H, Lot, Price, N), reserve(@H, Lot, Reserve), Price >= Reserve.
a4 highest(@H, Lot, max<Price>, N) :- valid(@H, Lot, Price, N).
a5 award(@N, H, Lot, Price) :- highest(@H, Lot, Price, N).
a6 owes(@N, H, Lot, Price) :- award(@N, H, Lot, Price).

theorem fair: forall N H Lot Price T, honest(N) /\ honest(H) /\ owes(@N, H, Lot, Price)@T
  -> offers(@N, H, Lot, Price)@T /\ exists Reserve, reserve(@H, Lot, Reserve)@T /\ Reserve <= Price.
