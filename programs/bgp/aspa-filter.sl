// ASPA in BGP. An adopter drops a route that is Invalid, and ranks Unknown with Valid (section 5.6 of the draft), so it
// needs only the longest ramps. Publishing a record is another matter than adopting: see `aspa`.
import "bgp.sl".
import "aspa.sl".

static input adoptsAspa(@Node: node).

// 5.4 and 5.5: only a route from a provider is downstream.
function f_direction(From: role): direction = match From with | provider => downstream | _ => upstream end.

verifyPath aspaWalk(@N, longestRamps, Dir, P, f_firstRamp(Dir), P) :-
  update(@N, M, _, P, _), adoptsAspa(@N), relation(@N, M, R), Dir := f_direction(R).
invalidPath rejected(@N, M, D, P) :-
  update(@N, M, D, P, _), adoptsAspa(@N), relation(@N, M, R), not aspaWalk(@N, longestRamps, f_direction(R), P, _, [_]).
