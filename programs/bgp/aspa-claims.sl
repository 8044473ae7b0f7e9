// What ASPA's verdicts mean, the three properties in the appendix of its draft, and what it does not stop.
import "aspa-filter.sl".
import "paths.sl".

// ---- Paths, by the records and by the true relationships

define attests(N: node, C: node, P: node) := aspa(@N, C, P) /\ ~isAsZero(P).
define allows(N: node, Bound: bound, C: node, P: node) := (Bound = shortestRamps \/ aspa(@N, C, _)) -> attests(N, C, P).

// From the newest AS: hops down, if the path starts on a down-ramp; then any one hop; then hops up.
inductive fits(N: node, Bound: bound, Ramp: ramp, P: list(node)) :=
  | fitsOrigin: fits(N, Bound, Ramp, [A])
  | fitsAgain: fits(N, Bound, Ramp, A :: Older) -> fits(N, Bound, Ramp, A :: A :: Older)
  | fitsDown: allows(N, Bound, A, B) -> fits(N, Bound, downRamp, B :: Older) -> fits(N, Bound, downRamp, A :: B :: Older)
  | fitsTop: fits(N, Bound, upRamp, B :: Older) -> fits(N, Bound, downRamp, A :: B :: Older)
  | fitsUp: allows(N, Bound, B, A) -> fits(N, Bound, upRamp, B :: Older) -> fits(N, Bound, upRamp, A :: B :: Older).

define listsOnlyProviders(N: node) := forall C P, attests(N, C, P) -> relation(@C, P, provider).
define listsAllProviders(N: node) := forall C P, aspa(@N, C, _) /\ relation(@C, P, provider) -> attests(N, C, P).

// The hop at the top may be a peering. No record speaks of peers, so it may be anything else too.
inductive valleyFree(Ramp: ramp, P: list(node)) :=
  | freeOrigin: valleyFree(Ramp, [A])
  | freeAgain: valleyFree(Ramp, A :: Older) -> valleyFree(Ramp, A :: A :: Older)
  | freeDown: relation(@A, B, provider) -> valleyFree(downRamp, B :: Older) -> valleyFree(downRamp, A :: B :: Older)
  | freeTop: valleyFree(upRamp, B :: Older) -> valleyFree(downRamp, A :: B :: Older)
  | freeUp: relation(@B, A, provider) -> valleyFree(upRamp, B :: Older) -> valleyFree(upRamp, A :: B :: Older).

lemma attested_is_free by induction on P: forall P N Ramp,
  fits(N, shortestRamps, Ramp, P) /\ listsOnlyProviders(N) -> valleyFree(Ramp, P).
lemma free_is_allowed: forall N Ramp P, valleyFree(Ramp, P) /\ listsAllProviders(N) -> fits(N, longestRamps, Ramp, P).

// ---- The verdicts

lemma up_fits_down: forall N Bound P, fits(N, Bound, upRamp, P) -> fits(N, Bound, downRamp, P).
lemma rest_fits using up_fits_down: forall N Bound Ramp A B Older,
  fits(N, Bound, Ramp, A :: B :: Older) -> fits(N, Bound, Ramp, B :: Older).
lemma top_fits using up_fits_down: forall N Bound A B Older,
  fits(N, Bound, downRamp, A :: B :: Older) -> A = B \/ allows(N, Bound, A, B) \/ fits(N, Bound, upRamp, B :: Older).

stage walks.
invariant aspaWalk(@N, Bound, Dir, P, Ramp, Left): fits(N, Bound, Ramp, Left) -> fits(N, Bound, f_firstRamp(Dir), P).
invariant aspaWalk(@N, Bound, Dir, P, Ramp, Left): fits(N, Bound, f_firstRamp(Dir), P) -> fits(N, Bound, Ramp, Left).
invariant aspaGap(@N, Bound, Dir, P): ~fits(N, Bound, f_firstRamp(Dir), P).
invariant aspaVerdict(@N, Dir, P, valid): fits(N, shortestRamps, f_firstRamp(Dir), P).
invariant aspaVerdict(@N, Dir, P, unknown): fits(N, longestRamps, f_firstRamp(Dir), P) /\ ~fits(N, shortestRamps, f_firstRamp(Dir), P).
invariant aspaVerdict(@N, Dir, P, invalid): ~fits(N, longestRamps, f_firstRamp(Dir), P).

theorem valid_is_valley_free using attested_is_free: forall N Dir P T,
  honest(N) /\ listsOnlyProviders(N) /\ aspaVerdict(@N, Dir, P, valid)@T -> valleyFree(f_firstRamp(Dir), P).

theorem valley_free_is_not_invalid using free_is_allowed: forall N Dir P T,
  honest(N) /\ listsAllProviders(N) /\ aspaVerdict(@N, Dir, P, invalid)@T -> ~valleyFree(f_firstRamp(Dir), P).

// ---- The draft's properties

lemma tail_fits using rest_fits: forall N Bound A P, fits(N, Bound, upRamp, A :: P) /\ P != [] -> fits(N, Bound, upRamp, P).
lemma suffix_fits by induction on Newer using tail_fits: forall Newer N Bound A Older,
  fits(N, Bound, upRamp, Newer ++ A :: Older) -> fits(N, Bound, upRamp, A :: Older).
lemma hop_is_attested using rest_fits: forall N Bound X A Older,
  fits(N, Bound, upRamp, X :: A :: Older) /\ X != A /\ aspa(@N, A, _) -> attests(N, A, X).

lemma upstream_hop using suffix_fits, hop_is_attested: forall N Newer X A Older Verdict T,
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

lemma stays_above by induction on Older using rest_fits, hop_is_attested: forall Older N Bound X,
  fits(N, Bound, upRamp, X :: Older) /\ publishToTheTop(N, f_origin(X, Older)) -> above(N, f_origin(X, Older), X).

theorem forger_is_above using stays_above: forall N X Older Verdict T,
  honest(N) /\ aspaVerdict(@N, upstream, X :: Older, Verdict)@T /\ Verdict != invalid /\ publishToTheTop(N, f_origin(X, Older))
  -> above(N, f_origin(X, Older), X).

// ---- In BGP

define isInvalidFrom(N: node, Source: role, P: list(node)) := ~fits(N, longestRamps, f_firstRamp(f_direction(Source)), P).

lemma invalid_is_rejected at rest using up_fits_down: forall N M D P Source,
  honest(N) /\ adoptsAspa(@N) /\ update(@N, M, D, P, _) /\ relation(@N, M, Source) /\ isInvalidFrom(N, Source, P)
  -> rejected(@N, M, D, P).

// So the properties hold of every route that an adopter has chosen.
theorem no_invalid_path at rest using invalid_is_rejected: forall N D Source Next P,
  honest(N) /\ adoptsAspa(@N) /\ best(@N, D, _, Source, Next, P, _) /\ Next != N /\ isInvalidFrom(N, Source, P) -> false.

// ---- What it does not stop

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
