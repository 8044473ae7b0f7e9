(* Theorem 1 of Chen et al., A Program Logic for Verifying Secure Routing Protocols: rules INV
   and HONEST are sound, for any program. *)

From Vcgen Require Export Semantics.Model.

Module Soundness.
Import Semantics.
Section Honest.

Context {node tuple check : Type} {P : protocol node tuple check} {honest : node -> Prop}.
Variable r : run P honest.
Variable invariant : tuple -> node -> time -> Prop.

Lemma supported_of_had : forall i now t u,
  honest i -> now <= t ->
  (forall t0 row, t0 < now -> derivation P honest r row i t0 -> invariant row i t) ->
  had P (happens P honest r) i now u ->
  supported P honest r invariant i t u.
Proof.
  intros i now t u Hhonest Hnow Hearlier [Hhere [t0 [Hbefore Henters]]].
  assert (Hown : derivation P honest r u i t0 -> supported P honest r invariant i t u).
  { intro Hderived.
    assert (Hboth : ever (derivation P honest r u i) t /\ invariant u i t).
    { split; [exists t0; split; [lia | exact Hderived] | exact (Hearlier t0 u Hbefore Hderived)]. }
    unfold supported. destruct (is_message P u); [right |]; exact Hboth. }
  destruct Henters as [Hgiven | [Hderived | Hreceived]].
  - apply Hown. right. split; assumption.
  - apply Hown. left. rewrite <- Hhere. exact Hderived.
  - destruct (is_valid P honest r _ _ Hreceived) as [_ Hallowed].
    rewrite <- Hhere in Hhonest. destruct (Hallowed Hhonest) as [Hmessage _].
    unfold supported. rewrite Hmessage.
    left. exists t0. split; [lia | exact Hreceived].
Qed.

Lemma had_of_has : forall happens i t u, has P happens i t u -> had P happens i t u.
Proof.
  intros happens i t u [Hhere [t0 [Hbefore [Henters _]]]].
  split; [exact Hhere | exists t0; split; assumption].
Qed.

Lemma derivation_time : forall u i t, derivation P honest r u i t -> 0 <= t.
Proof.
  intros u i t [Hevent | [Hevent _]]; exact (proj1 (is_valid P honest r _ _ Hevent)).
Qed.

(* The time [t] of the conclusion stays fixed; the induction is on the time of the derivation. *)
Theorem honest_nodes_keep_invariant :
  given_rows_satisfy P invariant ->
  rules_preserve P honest r invariant ->
  forall u i t, honest i -> ever (derivation P honest r u i) t -> invariant u i t.
Proof.
  intros Hgiven Hrules u i t Hhonest [now [Hnow Hderived]].
  revert u Hnow Hderived.
  induction now as [now Hinduction] using (well_founded_ind (Z.lt_wf 0)).
  intros u Hnow [Hfired | [Hfact Hhere]].
  - assert (Hrows : forall row,
      had P (happens P honest r) i now row -> supported P honest r invariant i t row).
    { intro row. apply supported_of_had; [exact Hhonest | exact Hnow |].
      intros t0 earlier Hbefore Hearlier.
      pose proof (derivation_time _ _ _ Hearlier) as Hstarted.
      apply (Hinduction t0); [lia | lia | exact Hearlier]. }
    destruct (is_valid P honest r _ _ Hfired) as [_ Hallowed].
    apply (Hrules _ _ _ t i u (Hallowed Hhonest) Hhonest).
    + intros row Hhas. exact (Hrows row (had_of_has _ _ _ _ Hhas)).
    + exact Hrows.
    + intros c [t0 [Hbefore Hchecked]]. exists t0. split; [lia | exact Hchecked].
  - destruct (is_valid P honest r _ _ Hfact) as [_ Hallowed].
    apply Hgiven, Hallowed. rewrite Hhere. exact Hhonest.
Qed.

End Honest.

Lemma use_assumption : forall claim : Prop, assumed claim -> claim.
Proof. intros claim Hassumed. destruct Hassumed as [claim Hclaim]. exact Hclaim. Qed.

(* Restates [H], a condition of a rule, with each [checked c] in it replaced through [Hchecked]. *)
Ltac restate Hchecked H :=
  lazymatch type of H with
  | _ \/ _ => destruct H as [H | H]; [left | right]; restate Hchecked H
  | _ /\ _ =>
      let Hrest := fresh H in
      destruct H as [H Hrest]; split; [restate Hchecked H | restate Hchecked Hrest]
  | ex _ => let part := fresh "part" in destruct H as [part H]; exists part; restate Hchecked H
  | _ => first [exact H | exact (Hchecked _ H)]
  end.

End Soundness.
