// AS_PATH verification by ASPA records (draft-ietf-sidrops-aspa-verification-28, section 5). This file stands alone:
// it answers `aspaQuery`. aspa-filter.sl applies it to BGP. A path has the newest AS first, and no AS_SET.
import "as-zero.sl".

type direction = upstream | downstream.
type verdict = valid | unknown | invalid.

static input aspa(@Node: node, Customer: node, Provider: node).
input aspaQuery(@Node: node, Direction: direction, Path: list(node)).
derived aspaVerdict(@Node: node, Direction: direction, Path: list(node), Verdict: verdict).

// The draft asks whether a down-ramp and an up-ramp cover the path, but for one hop between them (5.3). It asks twice:
// the shortest ramps take only hops that a record attests, and the longest also those of an AS with no record.
// A walk goes from the newest AS towards the origin. `Left` is the part that it has not yet passed.
type bound = shortestRamps | longestRamps.
type ramp = downRamp | upRamp.
derived aspaWalk(@Node: node, Bound: bound, Direction: direction, Path: list(node), Ramp: ramp, Left: list(node)).
derived aspaGap(@Node: node, Bound: bound, Direction: direction, Path: list(node)).

// 5.4: an upstream path has no down-ramp.
function f_firstRamp(Dir: direction): ramp = match Dir with | upstream => upRamp | downstream => downRamp end.

askShortest aspaWalk(@N, shortestRamps, Dir, P, f_firstRamp(Dir), P) :- aspaQuery(@N, Dir, P).
askLongest  aspaWalk(@N, longestRamps, Dir, P, f_firstRamp(Dir), P) :- aspaQuery(@N, Dir, P).

// 5.1: prepending does not count.
prepended aspaWalk(@N, Bound, Dir, P, Ramp, A :: Left) :- aspaWalk(@N, Bound, Dir, P, Ramp, A :: A :: Left).

// 5.2 and 5.3: on the down-ramp, the older AS is the provider.
downAttested aspaWalk(@N, Bound, Dir, P, downRamp, B :: Left) :-
  aspaWalk(@N, Bound, Dir, P, downRamp, A :: B :: Left), A != B, aspa(@N, A, B), not isAsZero(B).
downOpen aspaWalk(@N, longestRamps, Dir, P, downRamp, B :: Left) :-
  aspaWalk(@N, longestRamps, Dir, P, downRamp, A :: B :: Left), A != B, not aspa(@N, A, _).

// The first hop that the down-ramp cannot take is the top of the path. It may be a peering, so nothing is asked of it.
top aspaWalk(@N, Bound, Dir, P, upRamp, B :: Left) :-
  aspaWalk(@N, Bound, Dir, P, downRamp, A :: B :: Left), A != B,
  not (aspa(@N, A, B), not isAsZero(B)), (Bound == shortestRamps or aspa(@N, A, _)).

// On the up-ramp, the newer AS is the provider.
upAttested aspaWalk(@N, Bound, Dir, P, upRamp, B :: Left) :-
  aspaWalk(@N, Bound, Dir, P, upRamp, A :: B :: Left), A != B, aspa(@N, B, A), not isAsZero(A).
upOpen aspaWalk(@N, longestRamps, Dir, P, upRamp, B :: Left) :-
  aspaWalk(@N, longestRamps, Dir, P, upRamp, A :: B :: Left), A != B, not aspa(@N, B, _).
gap aspaGap(@N, Bound, Dir, P) :-
  aspaWalk(@N, Bound, Dir, P, upRamp, A :: B :: _), A != B,
  not (aspa(@N, B, A), not isAsZero(A)), (Bound == shortestRamps or aspa(@N, B, _)).

// 5.4 and 5.5.
isEmpty   aspaVerdict(@N, Dir, [], invalid) :- aspaQuery(@N, Dir, []).
isInvalid aspaVerdict(@N, Dir, P, invalid) :- aspaQuery(@N, Dir, P), aspaGap(@N, longestRamps, Dir, P).
isUnknown aspaVerdict(@N, Dir, P, unknown) :- aspaGap(@N, shortestRamps, Dir, P), aspaWalk(@N, longestRamps, Dir, P, _, [_]).
isValid   aspaVerdict(@N, Dir, P, valid) :- aspaWalk(@N, shortestRamps, Dir, P, _, [_]).
