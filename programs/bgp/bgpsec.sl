// BGPsec (RFC 8205), without route servers or confederations. The BGPsec_PATH travels beside the update whose AS_PATH
// it spells, and an AS that does not adopt ignores it (4.4). Security counts after the source and the length of a route.
import "bgp.sl".

static input adoptsBgpsec(@Node: node).
pki publicKeys, privateKeys.

// 3.1 and 3.2: an AS, its pCount and its signature, the newest first.
type segment = (node, int, sig).
type hops = list((node, int)).
message bgpsecPath(@To: node, From: node, Prefix: cidr, Segments: list(segment)) from 2.
derived checking(@Node: node, Prefix: cidr, Segments: list(segment), Target: node, Left: list(segment)).
derived secure(@Node: node, Prefix: cidr, Path: list(node), Segments: list(segment)).

// Each AS of a path, with the number of times that it stands in a row. None has a pCount of 0, which 5.2 refuses.
function f_count(A: node, Older: hops): hops =
  match Older with | [] => [(A, 1)] | (B, Count) :: Rest => if A == B then (A, Count + 1) :: Rest else (A, 1) :: Older end.
function f_hopsOfPath(P: list(node)): hops = match P with | [] => [] | A :: Rest => f_count(A, f_hopsOfPath(Rest)) end.
function f_hopsSigned(Segments: list(segment)): hops =
  match Segments with | [] => [] | (A, Count, _) :: Rest => (A, Count) :: f_hopsSigned(Rest) end.

// 5.2: each signature covers the next AS, the signer's own segment, all older segments and the prefix.
receive checking(@N, D, Segments, N, Segments) :- bgpsecPath(@N, _, D, Segments), adoptsBgpsec(@N).
checkSegment checking(@N, D, Segments, A, Older) :-
  checking(@N, D, Segments, Target, (A, Count, S) :: Older), publicKeys(@N, A, K),
  f_verify((Target, A, Count, Older, D), S, K) == 1.
validate secure(@N, D, P, Segments) :-
  checking(@N, D, Segments, _, []), Segments == (M, _, _) :: _, update(@N, M, D, P, _), f_hopsOfPath(P) == f_hopsSigned(Segments).

// 5 leaves the use of the result to local policy.
preferSecure route(@N, D, (f_rank(R), f_size(P), 0, f_number(M)), R, M, P, Mark) :-
  secure(@N, D, P, _), P == M :: _, update(@N, M, D, P, Mark), relation(@N, M, R), f_member(P, N) == 0, not rejected(@N, M, D, P).

// 4.2: an adopter signs its own routes, and those that came signed.
signable signable(@N, D, From, P, Older) :-
  best(@N, D, _, From, Next, P, _), adoptsBgpsec(@N), ((Next == N, Older := []) or secure(@N, D, P, Older)).
sign bgpsecPath(@M, N, D, (N, Count, S) :: Older) :-
  signable(@N, D, From, P, Older), f_hopsOfPath(N :: P) == (N, Count) :: f_hopsSigned(Older),
  relation(@N, M, To), (mayExport(From, To) or leaks(@N)), privateKeys(@N, K), S := f_sign((M, N, Count, Older, D), K).
