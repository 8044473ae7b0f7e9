// `not` of an input that changes is taken for "never".
// open: admit
// violated: admitted

static input banned(@node, node).
input revoked(@node, node).
input heard(@node, node).

admit admitted(@N, M) :- heard(@N, M), not revoked(@N, M).

invariant admitted(@N, M)@T: ~ revoked(@N, M)@T.
