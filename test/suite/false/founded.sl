// The relay keeps any invariant at all, and only the start decides.
// open: start_at_rest
// violated: reached

input link(@node, node).
input source(@node).
message reached(@node, node, node) from 2.
assume all_honest at rest: forall N M, link(@N, M) -> honest(M).

start reached(@M, N, N) :- source(@N), link(@N, M).
relay reached(@M, N, S) :- reached(@N, From, S), link(@N, From), link(@N, M), M != From.

invariant reached(@_, _, S) at rest: ~ source(@S).
