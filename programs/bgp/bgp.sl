// BGP between ASes (RFC 4271), with the policy of Gao and Rexford. The defences import this file: they add rules for
// `rejected`, to drop what a neighbour offers, and for `route`, to offer a better candidate.

type role = customer | peer | provider.
// The Only to Customer attribute. An AS that does not know it passes it on unchanged (RFC 4271, 5).
type mark = unmarked | marked(node).
// The lower the better, from the left: the source's rank, the path's length, 0 if it is signed, the neighbour's number.
type cost = (int, int, int, int).

static input relation(@Node: node, Neighbour: node, Is: role).
static input adoptsOtc(@Node: node).      // it exports by the rules of otc.sl, which must then be imported
input leaks(@Node: node).                 // by mistake, it exports every route to every neighbour
input prefix(@Origin: node, Prefix: cidr).

// A path has the newest AS first, and does not include its holder. A withdrawal is the retraction of an update.
message update(@To: node, From: node, Prefix: cidr, Path: list(node), Mark: mark) from 2.
derived route(@Node: node, Prefix: cidr, Cost: cost, Source: role, Next: node, Path: list(node), Mark: mark).
derived best(@Node: node, Prefix: cidr, Cost: cost, Source: role, Next: node, Path: list(node), Mark: mark).

const OwnCost = (0, 0, 0, 0).
function f_rank(R: role): int = match R with | customer => 1 | peer => 2 | provider => 3 end.
define mayExport(From: role, To: role) := From = customer \/ To = customer.

// RFC 4271, 9.4. An AS exports its own prefix as it would a customer's.
originate route(@N, D, OwnCost, customer, N, [], unmarked) :- prefix(@N, D).

// 6.3: the newest AS is the sender. 9.1.2: a path with a loop is not eligible.
accept route(@N, D, (f_rank(R), f_size(P), 1, f_number(M)), R, M, P, Mark) :-
  update(@N, M, D, P, Mark), relation(@N, M, R), P == M :: _, f_member(P, N) == 0, not rejected(@N, M, D, P).

// 9.1.1 and 9.1.2.2.
select best(@N, D, min<Cost>, R, M, P, Mark) :- route(@N, D, Cost, R, M, P, Mark).

// 9.1.3 and 5.1.2.
export update(@M, N, D, N :: P, Mark) :-
  best(@N, D, _, From, _, P, Mark), not adoptsOtc(@N), relation(@N, M, To), mayExport(From, To).
leak update(@M, N, D, N :: P, Mark) :-
  best(@N, D, _, _, _, P, Mark), leaks(@N), not adoptsOtc(@N), relation(@N, M, _).
