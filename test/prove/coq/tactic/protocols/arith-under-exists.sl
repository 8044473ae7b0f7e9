input p(@node, int, node).
r1 q(@N, X + 1) :- p(@N, X, _).
invariant q(@N, Y)@T: p(@N, Y - 1, _)@T.
