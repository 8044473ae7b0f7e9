(* Theorem 1 of Chen et al., A Program Logic for Verifying Secure Routing Protocols: rules INV
   and HONEST are sound, for any program. Its induction runs over all honest nodes at once, so
   that a known sender or signer brings its invariants too. *)

From Vcgen Require Export Semantics.Model.

Module Soundness.
Import Semantics.
Section Honest.

Context {node tuple check : Type} {P : protocol node tuple check} {honest : node -> Prop}.
Variable r : run P honest.
Variable invariant : tuple -> node -> time -> Prop.

Local Notation happened := (happens P honest r).
Local Notation derived := (derivation P honest r).

Lemma had_of_has : forall happens i t u, has P happens i t u -> had P happens i t u.
Proof.
  intros happens i t u [Hhere [t0 [Hbefore [Henters _]]]].
  split; [exact Hhere | exists t0; split; assumption].
Qed.

Lemma derivation_time : forall u i t, derived u i t -> 0 <= t.
Proof.
  intros u i t [Hevent | [Hevent _]]; exact (proj1 (is_valid P honest r _ _ Hevent)).
Qed.

Lemma own_or_received : forall i now u,
  honest i -> had P happened i now u ->
  exists t0, t0 < now /\ (derived u i t0 \/ happened t0 (Received u) /\ is_message P u = true).
Proof.
  intros i now u Hhonest [Hhere [t0 [Hbefore Henters]]]. subst i.
  exists t0. split; [exact Hbefore |].
  destruct Henters as [Hgiven | [Hderived | Hreceived]].
  - left. right. split; [exact Hgiven | reflexivity].
  - left. left. exact Hderived.
  - right. destruct (is_valid P honest r _ _ Hreceived) as [_ [Hallowed _]].
    split; [exact Hreceived | exact (proj1 (Hallowed Hhonest))].
Qed.

Lemma sender_derived : forall i now u s,
  honest i -> had P happened i now u -> sender P u = Some s ->
  exists t0, t0 < now /\ derived u s t0 /\ (ever (receipt P honest r u) now \/ s = i).
Proof.
  intros i now u s Hhonest [Hhere [t0 [Hbefore Henters]]] Hsender. subst i.
  destruct Henters as [Hevent | [Hevent | Hevent]];
    destruct (proj2 (proj2 (is_valid P honest r _ _ Hevent)) Hhonest) as [Hfirst Hsecond].
  - congruence.
  - rewrite (Hsecond s Hsender). exists t0. repeat split; [exact Hbefore | left; exact Hevent | right; reflexivity].
  - destruct (Hsecond s Hsender) as [sent [Hsent Hderived]].
    exists sent. repeat split; [lia | left; exact Hderived |].
    left. exists t0. split; [lia | exact Hevent].
Qed.

Lemma given_of_had : forall i now u,
  honest i -> had P happened i now u -> is_static P u = true -> given P honest r u.
Proof.
  intros i now u Hhonest [Hhere [t0 [_ Henters]]] Hstatic. subst i.
  destruct Henters as [Hevent | [Hevent | Hevent]]; [exists t0; exact Hevent | |];
    destruct (proj2 (proj2 (is_valid P honest r _ _ Hevent)) Hhonest) as [Hchanging _]; congruence.
Qed.

Lemma has_of_given : forall i now u v,
  honest i -> happened now (Derived i v) ->
  given P honest r u -> is_static P u = true -> location P u = i -> has P happened i now u.
Proof.
  intros i now u v Hhonest Hfired [t0 Hgiven] Hstatic Hhere. subst i.
  destruct (proj2 (proj2 (is_valid P honest r _ _ Hgiven)) Hhonest) as [_ Hfirst].
  split; [reflexivity |]. exists t0.
  repeat split; [exact (Hfirst Hstatic _ _ Hfired) | left; exact Hgiven |].
  intros t1 _ Hdeleted.
  pose proof (proj2 (proj2 (is_valid P honest r _ _ Hdeleted)) Hhonest) as Hchanging. congruence.
Qed.

Lemma known_when_firing : forall i now t v,
  honest i -> happened now (Derived i v) -> now <= t ->
  (forall u j t0, t0 < now -> honest j -> derived u j t0 -> invariant u j t) ->
  firing P honest r invariant (has P happened i now) (had P happened i now) (has_checked happened i now) i t.
Proof.
  intros i now t v Hhonest Hfired Hnow Hearlier.
  assert (Hboth : forall u j t0, t0 < now -> honest j -> derived u j t0 -> ever (derived u j) t /\ invariant u j t).
  { intros u j t0 Hbefore Hj Hderived.
    split; [exists t0; split; [lia | exact Hderived] | exact (Hearlier u j t0 Hbefore Hj Hderived)]. }
  constructor.
  - apply had_of_has.
  - intros u Hhad. unfold supported.
    destruct (own_or_received _ _ _ Hhonest Hhad) as [t0 [Hbefore [Hderived | [Hreceived ->]]]].
    + destruct (is_message P u); [right |]; exact (Hboth u i t0 Hbefore Hhonest Hderived).
    + left. exists t0. split; [lia | exact Hreceived].
  - intros u s Hhad Hsender.
    destruct (sender_derived _ _ _ _ Hhonest Hhad Hsender) as [t0 [Hbefore [Hderived Hway]]]. split.
    + destruct Hway as [Hreceived | Hown]; [left; exact (ever_later _ _ _ Hreceived Hnow) | right; exact Hown].
    + intro Hs. exact (Hboth u s t0 Hbefore Hs Hderived).
  - intro u. exact (given_of_had i now u Hhonest).
  - intro u. exact (has_of_given i now u v Hhonest Hfired).
  - intros c [t0 [Hbefore Hchecked]]. exists t0. split; [lia | exact Hchecked].
  - intros c [t0 [Hbefore Hchecked]]. exists t0.
    split; [exists t0; split; [lia | exact Hchecked] |]. split; [lia |].
    intros u j t1 Hsooner Hj [t2 [Hby Hderived]]. apply (Hearlier u j t2); [lia | exact Hj | exact Hderived].
Qed.

(* The time [t] of the conclusion stays fixed; the induction is on the time of the derivation. *)
Theorem honest_nodes_keep_invariant :
  given_rows_satisfy P invariant ->
  rules_preserve P honest r invariant ->
  forall u i t, honest i -> ever (derived u i) t -> invariant u i t.
Proof.
  intros Hgiven Hrules u i t Hhonest [now [Hnow Hderived]].
  revert u i Hhonest Hnow Hderived.
  induction now as [now Hinduction] using (well_founded_ind (Z.lt_wf 0)).
  intros u i Hhonest Hnow [Hfired | [Hfact Hhere]].
  - destruct (is_valid P honest r _ _ Hfired) as [_ [Hallowed _]].
    apply (Hrules _ _ _ t i u (Hallowed Hhonest) Hhonest), (known_when_firing i now t u Hhonest Hfired Hnow).
    intros row j t0 Hbefore Hj Hearlier.
    pose proof (derivation_time _ _ _ Hearlier) as Hstarted.
    apply (Hinduction t0); [lia | exact Hj | lia | exact Hearlier].
  - destruct (is_valid P honest r _ _ Hfact) as [_ [Hallowed _]].
    apply Hgiven, Hallowed. rewrite Hhere. exact Hhonest.
Qed.

End Honest.

Lemma use_assumption : forall claim : Prop, assumed claim -> claim.
Proof. intros claim Hassumed. destruct Hassumed as [claim Hclaim]. exact Hclaim. Qed.

(* Proves a goal that has the shape of [H]. Where their atoms differ, [convert] leads from one to the other. *)
Ltac restate convert H :=
  lazymatch type of H with
  | _ \/ _ => destruct H as [H | H]; [left | right]; restate convert H
  | _ /\ _ =>
      let Hrest := fresh H in
      destruct H as [H Hrest]; split; [restate convert H | restate convert Hrest]
  | ex _ => let part := fresh "part" in destruct H as [part H]; exists part; restate convert H
  | _ => first [exact H | convert H]
  end.

(* A rule's condition speaks of the node's checks and tables, and its lemma of the atoms of the logic. *)
Ltac with_checks Hfiring H := restate ltac:(fun Hchecked => exact (check_succeeded Hfiring _ Hchecked)) H.

Ltac with_static_rows Hfiring Habsent :=
  let Hfound := fresh "Hfound" in
  intro Hfound; apply Habsent;
  restate ltac:(fun Hgiven => exact (static_held Hfiring _ Hgiven eq_refl eq_refl)) Hfound.

(* [assumption], at the time of the check, says that the signer fired a rule before that. *)
Ltac with_signer Hfiring assumption Hhonest Hchecked Hkey :=
  let Hsigner := fresh "Hsigner" in let Hverified := fresh "Hverified" in
  let Hnow := fresh "Hnow" in let Hkept := fresh "Hkept" in
  let Hbefore := fresh "Hbefore" in let Hcases := fresh "Hcases" in
  intro Hsigner;
  destruct (check_earlier Hfiring Hchecked) as [? [Hverified [Hnow Hkept]]];
  destruct (assumption _ _ _ _ _ _ (conj Hhonest (conj Hverified (conj Hkey Hsigner)))) as [? [Hbefore Hcases]];
  let later Hatom := exact (ever_later _ _ _ Hatom (Z.le_trans _ _ _ (Z.lt_le_incl _ _ Hbefore) Hnow)) in
  restate
    ltac:(fun Hatom => first [later Hatom | split; [later Hatom | exact (Hkept _ _ _ Hbefore Hsigner Hatom)]])
    Hcases.

End Soundness.
