// What the Only to Customer attribute gives, and what it does not. An AS that leaks by mistake is honest, and has `leaks`.
import "otc.sl".
import "paths.sl".

// Each adopter that has passed the route on gave it to a provider.
inductive onlyRose(P: list(node)) :=
  | held: onlyRose([A])
  | passed: (adoptsOtc(@A) -> relation(@A, To, provider)) -> onlyRose(A :: Older) -> onlyRose(To :: A :: Older).

// What the mark says of the path P that `Sender` gave to `To`.
define isTruthful(Mark: mark, To: node, Sender: node, P: list(node)) :=
  (Mark = unmarked -> onlyRose(To :: P)) /\
  (forall By, Mark = marked(By) -> f_member(P, By) = 1) /\
  (Mark = marked(Sender) -> onlyRose(P)).
define isSound(N: node, Source: role, Next: node, P: list(node), Mark: mark) :=
  (P = [] /\ Source = customer /\ Mark = unmarked) \/
  (exists Older, P = Next :: Older /\ relation(@N, Next, Source) /\ f_member(P, N) = 0 /\ (allHonest(P) -> isTruthful(Mark, N, Next, P))).

stage ingress.
invariant route(@N, _, _, Source, Next, _, marked(By)) at rest: adoptsOtc(@N) /\ Source != provider -> By = Next.
invariant best(@N, _, _, Source, Next, _, Mark) at rest: adoptsOtc(@N) /\ Source != provider -> Mark = unmarked \/ Mark = marked(Next).

stage marks.
invariant route(@N, _, _, Source, Next, P, Mark): isSound(N, Source, Next, P, Mark).
invariant best(@N, _, _, Source, Next, P, Mark): isSound(N, Source, Next, P, Mark).
invariant update(@To, Sender, _, P, Mark): allHonest(P) -> isTruthful(Mark, To, Sender, P).

lemma older_rose: forall To A Older, onlyRose(To :: A :: Older) -> onlyRose(A :: Older).

stage exports.
invariant update(@To, _, _, _ :: From :: _, _)@(N, T): adoptsOtc(@N) -> relation(@N, From, customer) \/ relation(@N, To, customer).

theorem adopter_never_leaks: forall N To From D Older T,
  honest(N) /\ adoptsOtc(@N) /\ update(@To, N, D, N :: From :: Older, _)@(N, T)
  -> relation(@N, From, customer) \/ relation(@N, To, customer).

lemma rose_at_each_hop by induction on Newer: forall Newer To A Older,
  onlyRose(Newer ++ To :: A :: Older) /\ adoptsOtc(@A) -> relation(@A, To, provider).

lemma chosen_rose at rest using older_rose: forall N D Source P,
  honest(N) /\ adoptsOtc(@N) /\ best(@N, D, _, Source, _, P, _) /\ Source != provider /\ allHonest(P) -> P = [] \/ onlyRose(P).

// No adopter takes from a customer or a peer what another adopter sent down or across, whoever lies between them.
theorem leak_is_stopped at rest using chosen_rose, rose_at_each_hop: forall N D Source P Newer To A Older,
  honest(N) /\ adoptsOtc(@N) /\ best(@N, D, _, Source, _, P, _) /\ Source != provider /\ allHonest(P) /\
  P = Newer ++ To :: A :: Older /\ adoptsOtc(@A) -> relation(@A, To, provider).

// The mark is not signed, so an attacker may take it off.
refuted stripped_leak_is_stopped: forall N D M A T,
  honest(N) /\ adoptsOtc(@N) /\ best(@N, D, _, customer, M, [M, A], _)@T /\ honest(A) /\ adoptsOtc(@A) -> ~relation(@A, M, customer).
