// Point 5: an invariant may deny something of the past, if that stays so at every later time.

input customer(@node, node).
input provider(@node, node).
input learnt(@node, cidr).

export exported(@N, M, Net) :- learnt(@N, Net), customer(@N, M).

assume one_role: forall N M T, customer(@N, M)@T -> ~ provider(@N, M)@T.

invariant exported(@N, M, _)@T: forall U, U <= T -> ~ provider(@N, M)@U.
