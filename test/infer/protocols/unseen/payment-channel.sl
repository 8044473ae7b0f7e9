// A payer signs ever larger cheques against a deposit. A bank pays out no more than an honest payer has put down for that payee.
// false twin: `Paid + Price <= Deposit.` => `Paid <= Deposit.`
pki publicKeys, privateKeys.
input deposit(@node, node, int).
input buys(@node, node, int).
input bank(@node, node).
message cheque(@node, node, int, sig).
message claim(@node, node, node, int, sig).

p1 owes(@N, M, Deposit, 0) :- deposit(@N, M, Deposit), Deposit >= 0, Deposit < 9.
p2 owes(@N, M, Deposit, Paid + Price) :- owes(@N, M, Deposit, Paid), buys(@N, M, Price), Price > 0, Paid + Price <= Deposit.
p3 cheque(@M, N, Paid, S) :- owes(@N, M, _, Paid), privateKeys(@N, K), S := f_sign((M, Paid), K).
p4 best(@M, Payer, max<Paid>, S) :- cheque(@M, Payer, Paid, S).
p5 claim(@B, Payer, M, Paid, S) :- best(@M, Payer, Paid, S), bank(@M, B).
p6 payout(@B, Payer, M, Paid) :- claim(@B, Payer, M, Paid, S), publicKeys(@B, Payer, K), f_verify((M, Paid), S, K) == 1.

theorem covered: forall B Payer M Paid T, honest(B) /\ honest(Payer) /\ payout(@B, Payer, M, Paid)@T
  -> exists Deposit, deposit(@Payer, M, Deposit)@T /\ 0 <= Paid /\ Paid <= Deposit.
