// What BGPsec gives, and what it does not.
import "bgpsec.sl".

// A chose this very path to D, with these counts, and its policy let it tell `To`.
define announced(T: time, A: node, To: node, D: cidr, Hops: hops) := exists From P Role,
  best(@A, D, _, From, _, P, _)@T /\ f_hopsOfPath(A :: P) = Hops /\ relation(@A, To, Role) /\ (mayExport(From, Role) \/ leaks(@A)@T).

// Each honest AS on the path announced its part of it to the next, even if attackers lie between them.
inductive authentic(T: time, D: cidr, To: node, Hops: hops) :=
  | noHops: authentic(T, D, To, [])
  | signedHop: (honest(A) -> announced(T, A, To, D, (A, Count) :: Older)) -> authentic(T, D, A, Older)
               -> authentic(T, D, To, (A, Count) :: Older).

stage signing.
invariant signable(@N, D, From, P, _)@T: best(@N, D, _, From, _, P, _)@T.

stage checks.
invariant checking(@N, D, Segments, Target, Left)@T:
  authentic(T, D, Target, f_hopsSigned(Left)) -> authentic(T, D, N, f_hopsSigned(Segments)).
invariant secure(@N, D, P, _)@T: authentic(T, D, N, f_hopsOfPath(P)).
invariant route(@N, D, (_, _, 0, _), _, Next, P, _)@T: Next != N -> authentic(T, D, N, f_hopsOfPath(P)).
invariant best(@N, D, (_, _, 0, _), _, Next, P, _)@T: Next != N -> authentic(T, D, N, f_hopsOfPath(P)).

theorem secure_is_authentic: forall N D P T, honest(N) /\ secure(@N, D, P, _)@T -> authentic(T, D, N, f_hopsOfPath(P)).

// An AS may sign what it should not pass on.
refuted secure_is_no_leak: forall N D M A T,
  honest(N) /\ best(@N, D, (_, _, 0, _), customer, M, [M, A], _)@T /\ honest(A) -> ~relation(@A, M, customer).

// While unsigned routes are accepted, an attacker need not sign.
refuted chosen_is_authentic: forall N D M A T,
  honest(N) /\ adoptsBgpsec(@N) /\ best(@N, D, _, _, _, [M, A], _)@T /\ honest(A) /\ adoptsBgpsec(@A) -> prefix(@A, D)@T.
