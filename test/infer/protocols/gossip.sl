// Signed rumours are passed on by anyone. What a node believes of an honest author, that author has said.
// false twin: `, f_verify(News, S, K) == 1` => ``
pki publicKeys, privateKeys.
input peer(@node, node).
input says(@node, string).
message rumour(@node, node, string, sig).

g1 known(@N, N, News, S) :- says(@N, News), privateKeys(@N, K), S := f_sign(News, K).
g2 rumour(@M, Author, News, S) :- known(@N, Author, News, S), peer(@N, M).
g3 known(@N, Author, News, S) :- rumour(@N, Author, News, S), publicKeys(@N, Author, K), f_verify(News, S, K) == 1.
g4 believes(@N, Author, News) :- known(@N, Author, News, _).

theorem authentic: forall N Author News T,
  honest(N) /\ honest(Author) /\ believes(@N, Author, News)@T -> says(@Author, News)@T.
