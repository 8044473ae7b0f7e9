// Route origin validation (RFC 6811). An adopter drops a route that is Invalid, and keeps one that is Valid or NotFound.
import "bgp.sl".
import "as-zero.sl".

static input adoptsRov(@Node: node).
static input roa(@Node: node, Prefix: cidr, MaxLength: int, Origin: node).

// Section 2: some record covers the route, and none matches it. A record for AS 0 matches nothing.
invalidOrigin rejected(@N, M, D, P) :-
  update(@N, M, D, P, _), adoptsRov(@N), Origin := f_last(P),
  roa(@N, Covering, _, _), f_covers(Covering, D) == 1,
  not (roa(@N, Net, Max, Origin), f_covers(Net, D) == 1, f_masklen(D) <= Max, not isAsZero(Origin)).
