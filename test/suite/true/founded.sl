// At rest, every row has a finite derivation, so a cycle cannot hold itself up.

input link(@node, node).
input source(@node).
message reached(@node, node, node) from 2.
assume all_honest at rest: forall N M, link(@N, M) -> honest(M).

start reached(@M, N, N) :- source(@N), link(@N, M).
relay reached(@M, N, S) :- reached(@N, From, S), link(@N, From), link(@N, M), M != From.

invariant reached(@_, _, S) at rest: source(@S).
