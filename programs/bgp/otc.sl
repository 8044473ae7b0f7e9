// Roles and the Only to Customer attribute (RFC 9234), without route servers. The roles are those of `relation`.
import "bgp.sl".

// Section 5, ingress 3: a route from a provider or a peer is marked with the sender, unless it has a mark.
function f_received(Mark: mark, From: role, Sender: node): mark =
  if Mark == unmarked /\ From != customer then marked(Sender) else Mark.

// Ingress 1 and 2: a marked route is a leak if it comes from a customer, or from a peer that did not mark it.
leaked rejected(@N, M, D, P) :-
  update(@N, M, D, P, marked(By)), adoptsOtc(@N), relation(@N, M, R), (R == customer or (R == peer, By != M)).

// Egress 1 and 2: a marked route goes to customers alone, and one that goes down or across is marked. That is all of
// the policy of Gao and Rexford too, so an adopter cannot leak.
exportUnmarked update(@M, N, D, N :: P, if To == provider then unmarked else marked(N)) :-
  best(@N, D, _, From, Next, P, Mark), adoptsOtc(@N), f_received(Mark, From, Next) == unmarked, relation(@N, M, To).
exportMarked update(@M, N, D, N :: P, marked(By)) :-
  best(@N, D, _, From, Next, P, Mark), adoptsOtc(@N), f_received(Mark, From, Next) == marked(By), relation(@N, M, customer).
