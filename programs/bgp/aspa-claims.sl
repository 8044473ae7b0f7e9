// What ASPA's verdicts mean, the three properties in the appendix of its draft, and what it does not stop.
import "aspa-filter.sl".

// ---- The verdicts, by the records alone

define attests(N: node, C: node, P: node) := aspa(@N, C, P) /\ ~isAsZero(P).
define allows(N: node, Bound: bound, C: node, P: node) := (Bound = shortestRamps \/ aspa(@N, C, _)) -> attests(N, C, P).

// From the newest AS: hops down, if the path starts on a down-ramp; then any one hop; then hops up.
inductive fits(N: node, Bound: bound, Ramp: ramp, P: list(node)) :=
  | fitsOrigin: fits(N, Bound, Ramp, [A])
  | fitsAgain: fits(N, Bound, Ramp, A :: Older) -> fits(N, Bound, Ramp, A :: A :: Older)
  | fitsDown: allows(N, Bound, A, B) -> fits(N, Bound, downRamp, B :: Older) -> fits(N, Bound, downRamp, A :: B :: Older)
  | fitsTop: fits(N, Bound, upRamp, B :: Older) -> fits(N, Bound, downRamp, A :: B :: Older)
  | fitsUp: allows(N, Bound, B, A) -> fits(N, Bound, upRamp, B :: Older) -> fits(N, Bound, upRamp, A :: B :: Older).

lemma up_fits_down: forall N Bound P, fits(N, Bound, upRamp, P) -> fits(N, Bound, downRamp, P).
lemma rest_fits using up_fits_down: forall N Bound Ramp A B Older,
  fits(N, Bound, Ramp, A :: B :: Older) -> fits(N, Bound, Ramp, B :: Older).

stage accepting.
invariant aspaWalk(@N, Bound, Dir, P, Ramp, Left): fits(N, Bound, Ramp, Left) -> fits(N, Bound, f_firstRamp(Dir), P).

stage refusing.
invariant aspaWalk(@N, Bound, Dir, P, Ramp, Left): fits(N, Bound, f_firstRamp(Dir), P) -> fits(N, Bound, Ramp, Left).
invariant aspaGap(@N, Bound, Dir, P): ~fits(N, Bound, f_firstRamp(Dir), P).

stage verdicts.
invariant aspaVerdict(@N, Dir, P, valid): fits(N, shortestRamps, f_firstRamp(Dir), P).
invariant aspaVerdict(@N, Dir, P, unknown): fits(N, longestRamps, f_firstRamp(Dir), P) /\ ~fits(N, shortestRamps, f_firstRamp(Dir), P).
invariant aspaVerdict(@N, Dir, P, invalid): ~fits(N, longestRamps, f_firstRamp(Dir), P).

// ---- The verdicts, by the true relationships

define listsOnlyProviders(N: node) := forall C P, attests(N, C, P) -> relation(@C, P, provider).
define listsAllProviders(N: node) := forall C P, aspa(@N, C, _) /\ relation(@C, P, provider) -> attests(N, C, P).

// The hop at the top may be a peering. No record speaks of peers, so it may be anything else too.
inductive valleyFree(Ramp: ramp, P: list(node)) :=
  | freeOrigin: valleyFree(Ramp, [A])
  | freeAgain: valleyFree(Ramp, A :: Older) -> valleyFree(Ramp, A :: A :: Older)
  | freeDown: relation(@A, B, provider) -> valleyFree(downRamp, B :: Older) -> valleyFree(downRamp, A :: B :: Older)
  | freeTop: valleyFree(upRamp, B :: Older) -> valleyFree(downRamp, A :: B :: Older)
  | freeUp: relation(@B, A, provider) -> valleyFree(upRamp, B :: Older) -> valleyFree(upRamp, A :: B :: Older).

lemma attested_is_free: forall N Ramp P, listsOnlyProviders(N) /\ fits(N, shortestRamps, Ramp, P) -> valleyFree(Ramp, P).
lemma free_is_allowed: forall N Ramp P, listsAllProviders(N) /\ valleyFree(Ramp, P) -> fits(N, longestRamps, Ramp, P).

theorem valid_is_valley_free using attested_is_free: forall N Dir P T,
  honest(N) /\ listsOnlyProviders(N) /\ aspaVerdict(@N, Dir, P, valid)@T -> valleyFree(f_firstRamp(Dir), P).

theorem valley_free_is_not_invalid using free_is_allowed: forall N Dir P T,
  honest(N) /\ listsAllProviders(N) /\ valleyFree(f_firstRamp(Dir), P) -> ~aspaVerdict(@N, Dir, P, invalid)@T.

// ---- The draft's properties

lemma each_hop_allowed by induction on Newer using rest_fits: forall Newer N Bound X A Older,
  fits(N, Bound, upRamp, Newer ++ X :: A :: Older) /\ X != A /\ aspa(@N, A, _) -> attests(N, A, X).

lemma upstream_hop using each_hop_allowed: forall N Newer X A Older Verdict T,
  honest(N) /\ aspaVerdict(@N, upstream, Newer ++ X :: A :: Older, Verdict)@T /\ X != A /\ aspa(@N, A, _) /\ ~attests(N, A, X)
  -> Verdict = invalid.

// Property 1. A sent the route to X, which is not its provider, and the path still shows it.
theorem leak_is_detected using upstream_hop: forall N Newer X A Older Verdict T,
  honest(N) /\ listsOnlyProviders(N) /\ aspaVerdict(@N, upstream, Newer ++ X :: A :: Older, Verdict)@T /\
  X != A /\ aspa(@N, A, _) /\ ~relation(@A, X, provider) -> Verdict = invalid.

// Property 2.
theorem forged_origin_is_detected using upstream_hop: forall N Newer X A Verdict T,
  honest(N) /\ aspaVerdict(@N, upstream, Newer ++ [X, A], Verdict)@T /\ X != A /\ aspa(@N, A, _) /\ ~aspa(@N, A, X)
  -> Verdict = invalid.

// Property 3.
theorem forged_segment_is_detected using upstream_hop: forall N Newer X Provider A Verdict T,
  honest(N) /\ aspaVerdict(@N, upstream, Newer ++ [X, Provider, A], Verdict)@T /\
  X != Provider /\ aspa(@N, Provider, _) /\ ~aspa(@N, Provider, X) -> Verdict = invalid.

// Its extension: if everyone above A publishes, only an AS above A can pass off a path to A, of any length.
inductive above(N: node, A: node, X: node) :=
  | itself: above(N, A, A)
  | higher: above(N, A, C) -> attests(N, C, X) -> above(N, A, X).
define publishToTheTop(N: node, A: node) := forall C, above(N, A, C) -> aspa(@N, C, _).

lemma stays_above by induction on Older: forall Older N Bound X A,
  fits(N, Bound, upRamp, X :: Older) /\ A = f_last(X :: Older) /\ publishToTheTop(N, A) -> above(N, A, X).

theorem forger_is_above using stays_above: forall N X Older A Verdict T,
  honest(N) /\ aspaVerdict(@N, upstream, X :: Older, Verdict)@T /\ Verdict != invalid /\
  A = f_last(X :: Older) /\ publishToTheTop(N, A) -> above(N, A, X).

// ---- In BGP

lemma walk_ends at rest by induction on Older: forall Older N Dir P Ramp A,
  honest(N) /\ aspaWalk(@N, longestRamps, Dir, P, Ramp, A :: Older) /\ ~aspaGap(@N, longestRamps, Dir, P)
  -> fits(N, longestRamps, Ramp, A :: Older).

// So the properties hold of every route that an adopter has chosen.
theorem no_invalid_path at rest using walk_ends: forall N D Source Next P,
  honest(N) /\ adoptsAspa(@N) /\ best(@N, D, _, Source, Next, P, _) /\ Next != N
  -> fits(N, longestRamps, f_firstRamp(f_direction(Source)), P).

// Property 1 as the draft words it. It rules out that the leaker removes an AS with a record, but not that it adds one
// of A's providers that has none.
refuted padded_leak_is_detected: forall N D X A P T,
  honest(N) /\ adoptsAspa(@N) /\ listsOnlyProviders(N) /\ best(@N, D, _, customer, X, P, _)@T /\ f_last(P) = A /\
  honest(A) /\ aspa(@N, A, _) /\ relation(@A, X, customer) /\ update(@X, A, D, [A], _)@(A, T)
  -> exists Other, Other != A /\ update(@X, Other, D, _, _)@(Other, T).

// The extension of property 3 as the draft words it, which forgets that the forger may be further up.
refuted records_to_the_top_stop_forgery: forall N D X Higher Provider A T,
  honest(N) /\ adoptsAspa(@N) /\ best(@N, D, _, peer, X, [X, Higher, Provider, A], _)@T /\ honest(A) /\
  publishToTheTop(N, A) /\ ~aspa(@N, A, X) /\ ~aspa(@N, Provider, X) -> prefix(@A, D)@T.

// Section 7.3: to its customer, a provider's forged hop looks like the top of the path.
refuted provider_cannot_forge: forall N D X A T,
  honest(N) /\ adoptsAspa(@N) /\ best(@N, D, _, provider, X, [X, A], _)@T /\ honest(A) /\ aspa(@N, A, _) /\ ~aspa(@N, A, X)
  -> prefix(@A, D)@T.

// Section 7.4.
refuted prepending_is_kept: forall N D X A T,
  honest(N) /\ adoptsAspa(@N) /\ best(@N, D, _, customer, X, [X, A, A], _)@T /\ honest(A) /\ attests(N, A, X)
  -> update(@X, A, D, [A, A], _)@(A, T).
