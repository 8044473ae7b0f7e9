// A route for a customer goes unmarked, wherever it came from.
// open: export
// violated: offer

type role = customer | peer | provider.
type mark = unmarked | marked(node, int).
input learnt(@node, role).
input relation(@node, node, role).

function f_rank(R: role): int = match R with | customer => 1 | peer => 2 | provider => 3 end.
define mayExport(From: role, To: role) := From = customer \/ To = customer.

export offer(@N, From, To, if To != peer then unmarked else marked(N, f_rank(From))) :-
  learnt(@N, From), relation(@N, _, To), mayExport(From, To), (From != peer or To != peer).

invariant offer(@N, From, To, Mark):
  (Mark = unmarked -> From = customer) /\ forall M Rank, Mark = marked(M, Rank) -> M = N /\ (To = peer -> Rank = 1).
