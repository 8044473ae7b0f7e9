// Our modules, and the one rule that BGPy has beyond them: unless it adopts ASPA, an AS does not check that a path
// starts with its sender. ASPA drops such a path (5.4), as all our ASes do.
import "vcgen/bgp/defences.sl".
import "vcgen/bgp/traffic.sl".

acceptStripped route(@N, D, (f_rank(R), f_size(P), 1, f_number(First)), R, M, P, Mark) :-
  update(@N, M, D, P, Mark), P == First :: _, First != M, not adoptsAspa(@N),
  relation(@N, M, R), f_member(P, N) == 0, not rejected(@N, M, D, P).
