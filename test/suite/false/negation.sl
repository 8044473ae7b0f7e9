// Point 5: the customer was no provider when it became a customer, but the invariant must hold ever after.
// open: export
// violated: exported

input customer(@node, node).
input provider(@node, node).
input learnt(@node, cidr).

export exported(@N, M, Net) :- learnt(@N, Net), customer(@N, M).

assume one_role: forall N M T, customer(@N, M)@T -> exists U, U <= T /\ customer(@N, M)@U /\ ~ provider(@N, M)@U.

invariant exported(@N, M, _)@T: forall U, U <= T -> ~ provider(@N, M)@U.
