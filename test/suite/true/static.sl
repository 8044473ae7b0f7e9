// `not` of a static input holds at every time.

static input banned(@node, node).
input revoked(@node, node).
input heard(@node, node).

admit admitted(@N, M) :- heard(@N, M), not banned(@N, M).

invariant admitted(@N, M)@T: ~ banned(@N, M)@T.
