// A spanning tree, built outwards from the root. A node's depth is the length of a real walk to the root.
// false twin: `offer(@N, M, Depth), link(@N, M)` => `offer(@N, M, Depth), link(@N, _)`
input link(@node, node).
input isRoot(@node).
message offer(@node, node, int) from 2.

s1 choice(@N, 0, N) :- isRoot(@N).
s2 parent(@N, min<Depth>, M) :- choice(@N, Depth, M).
s3 offer(@M, N, Depth) :- parent(@N, Depth, _), link(@N, M), Depth < 4.
s4 choice(@N, Depth + 1, M) :- offer(@N, M, Depth), link(@N, M).

inductive walk(T: time, N: node, Length: int) :=
  | atRoot: isRoot(@N)@T -> walk(T, N, 0)
  | hop: link(@N, M)@T -> (honest(M) -> walk(T, M, Length)) -> walk(T, N, Length + 1).

theorem grounded: forall N Depth M T, honest(N) /\ parent(@N, Depth, M)@T -> walk(T, N, Depth).
