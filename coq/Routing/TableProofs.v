(* The first match in a sorted table is the longest-prefix match. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List Lia Permutation.
From Vcgen Require Import Routing.Prefix Routing.PrefixProofs Routing.Table.
Import ListNotations.
Local Open Scope Z_scope.

Section TableProofs.
  Context {A : Type}.
  Variable width : Z.
  Implicit Types (r s : route A) (table : list (route A)).

  Lemma precedes_iff : forall r s, precedes r s = true <->
    masklen (destination s) < masklen (destination r)
    \/ masklen (destination s) = masklen (destination r) /\ metric r <= metric s.
  Proof. intros r s. unfold precedes. rewrite orb_true_iff, andb_true_iff, Z.ltb_lt, Z.eqb_eq, Z.leb_le. tauto. Qed.

  Lemma precedes_refl : forall r, precedes r r = true.
  Proof. intros r. apply precedes_iff. lia. Qed.

  Lemma precedes_trans : forall r s t, precedes r s = true -> precedes s t = true -> precedes r t = true.
  Proof. intros r s t. rewrite !precedes_iff. lia. Qed.

  Lemma precedes_total : forall r s, precedes r s = false -> precedes s r = true.
  Proof. intros r s. rewrite <- not_true_iff_false, !precedes_iff. lia. Qed.

  Theorem longest_match_correct : forall table a,
    match longest_match width table a with
    | Some r => is_best width table a r
    | None => forall s, In s table -> serves width a s = false
    end.
  Proof.
    intros table a. induction table as [| r rest IH]; cbn [longest_match]; [contradiction |].
    unfold is_best in *. destruct (longest_match width rest a) as [best |], (serves width a r) eqn:Hserves; cbn [andb].
    - destruct IH as [Hin [Hbest_serves Hbest]].
      destruct (precedes r best) eqn:Horder; (split; [cbn; auto | split; [assumption |]]); intros s [<- | Hs] Hs_serves.
      + apply precedes_refl.
      + apply precedes_trans with best; auto.
      + apply precedes_total, Horder.
      + auto.
    - destruct IH as [Hin [Hbest_serves Hbest]]. split; [cbn; auto | split; [assumption |]].
      intros s [<- | Hs] Hs_serves; [congruence | auto].
    - split; [cbn; auto | split; [assumption |]].
      intros s [<- | Hs] Hs_serves; [apply precedes_refl | rewrite IH in Hs_serves; easy].
    - intros s [<- | Hs]; auto.
  Qed.

  Lemma sorted_cons : forall table r,
    is_sorted (r :: table) = true <-> is_sorted table = true /\ forall s, In s table -> precedes r s = true.
  Proof.
    induction table as [| next rest IH]; intros r; [cbn; tauto |].
    change (is_sorted (r :: next :: rest)) with (precedes r next && is_sorted (next :: rest)). rewrite andb_true_iff.
    split; [intros [Hnext Hsorted] | intros [Hsorted Hall]; auto using in_eq].
    split; [exact Hsorted |]. apply IH in Hsorted. destruct Hsorted as [_ Hall].
    intros s [<- | Hs]; eauto using precedes_trans.
  Qed.

  Theorem first_match_is_longest_match : forall table a,
    is_sorted table = true -> first_match width table a = longest_match width table a.
  Proof.
    intros table a. induction table as [| r rest IH]; intros Hsorted; [reflexivity |].
    apply sorted_cons in Hsorted. destruct Hsorted as [Hrest Hfirst].
    unfold first_match in *. cbn [find longest_match]. rewrite (IH Hrest).
    pose proof (longest_match_correct rest a) as Hbest.
    destruct (longest_match width rest a) as [best |]; [| reflexivity].
    rewrite (Hfirst best (proj1 Hbest)). destruct (serves width a r); reflexivity.
  Qed.

  Corollary first_match_is_best : forall table a r,
    is_sorted table = true -> first_match width table a = Some r -> is_best width table a r.
  Proof.
    intros table a r Hsorted Hfirst. pose proof (longest_match_correct table a) as Hbest.
    rewrite <- first_match_is_longest_match, Hfirst in Hbest; assumption.
  Qed.

  Lemma valid_member : forall table r,
    valid_prefixes width table = true -> In r table -> valid_prefix width (destination r) = true.
  Proof. intros table r Hvalid. exact (proj1 (forallb_forall _ _) Hvalid r). Qed.

  Lemma ties_iff : forall r s, ties r s = true <-> destination r = destination s /\ metric r = metric s.
  Proof. intros r s. unfold ties. rewrite andb_true_iff, prefix_eqb_eq, Z.eqb_eq. reflexivity. Qed.

  Lemma unambiguous_members : forall table r s, unambiguous table = true -> In r table -> In s table ->
    destination r = destination s -> metric r = metric s -> r = s.
  Proof.
    induction table as [| first rest IH]; intros r s Hunambiguous Hr Hs Hprefix Hmetric; [contradiction |].
    cbn [unambiguous] in Hunambiguous. rewrite andb_true_iff, negb_true_iff, <- not_true_iff_false in Hunambiguous.
    destruct Hunambiguous as [Hno_tie Hrest]. rewrite existsb_exists in Hno_tie.
    destruct Hr as [-> | Hr], Hs as [<- | Hs]; auto; destruct Hno_tie; [exists s | exists r]; rewrite ties_iff; auto.
  Qed.

  (* Without ties the order of the list plays no part in the answer. *)
  Theorem first_match_iff_best : forall table a r, correct_table width table = true -> unambiguous table = true ->
    first_match width table a = Some r <-> is_best width table a r.
  Proof.
    intros table a r Hcorrect Hunambiguous. apply andb_true_iff in Hcorrect. destruct Hcorrect as [Hsorted Hvalid].
    split; [apply first_match_is_best, Hsorted | intros [Hr [Hr_serves Hr_best]]].
    rewrite first_match_is_longest_match by exact Hsorted. pose proof (longest_match_correct table a) as Hfound.
    destruct (longest_match width table a) as [s |]; [| rewrite Hfound in Hr_serves; easy].
    destruct Hfound as [Hs [Hs_serves Hs_best]].
    specialize (Hr_best s Hs Hs_serves). specialize (Hs_best r Hr Hr_serves). rewrite precedes_iff in Hr_best, Hs_best.
    f_equal. apply (unambiguous_members table); trivial; [| lia].
    apply (matches_unique width _ _ a); eauto using valid_member. lia.
  Qed.

  Theorem default_route_answers : forall table a, valid_prefixes width table = true -> has_default_route table = true ->
    is_address width a -> exists r, first_match width table a = Some r.
  Proof.
    intros table a Hvalid Hdefault Haddress. apply existsb_exists in Hdefault. destruct Hdefault as [r [Hr Hlength]].
    destruct (first_match width table a) as [found |] eqn:Hfirst; [exists found; reflexivity |].
    pose proof (find_none _ _ Hfirst r Hr) as Hmisses. apply Z.eqb_eq in Hlength.
    unfold serves in Hmisses. rewrite matches_default in Hmisses; eauto using valid_member. discriminate.
  Qed.

  Lemma insert_sorted_permutes : forall r table, Permutation (r :: table) (insert_sorted r table).
  Proof.
    intros r table. induction table as [| s rest IH]; cbn [insert_sorted]; [reflexivity |].
    destruct (precedes r s); [reflexivity |]. rewrite perm_swap. apply perm_skip, IH.
  Qed.

  Theorem sort_table_permutes : forall table, Permutation table (sort_table table).
  Proof.
    induction table as [| r rest IH]; [constructor |].
    apply perm_trans with (r :: sort_table rest); [apply perm_skip, IH | apply insert_sorted_permutes].
  Qed.

  Lemma insert_sorted_sorts : forall r table, is_sorted table = true -> is_sorted (insert_sorted r table) = true.
  Proof.
    intros r table. induction table as [| s rest IH]; intros Hsorted; cbn [insert_sorted]; [reflexivity |].
    destruct (precedes r s) eqn:Horder; [apply andb_true_iff; auto |].
    apply sorted_cons in Hsorted. destruct Hsorted as [Hrest Hfirst]. apply sorted_cons. split; [auto |].
    intros t Ht. rewrite <- insert_sorted_permutes in Ht. destruct Ht as [<- | Ht]; auto using precedes_total.
  Qed.

  Theorem sort_table_sorts : forall table, is_sorted (sort_table table) = true.
  Proof. induction table as [| r rest IH]; [reflexivity | apply insert_sorted_sorts, IH]. Qed.

  Lemma first_match_insert_sorted : forall r table a, is_sorted table = true ->
    first_match width (insert_sorted r table) a = longest_match width (r :: table) a.
  Proof.
    intros r table a. induction table as [| s rest IH]; intros Hsorted; [reflexivity |].
    cbn [insert_sorted]. destruct (precedes r s) eqn:Horder.
    - apply first_match_is_longest_match, andb_true_iff. auto.
    - pose proof (proj1 (proj1 (sorted_cons _ _) Hsorted)) as Hrest.
      remember (s :: rest) as table eqn:Htable. cbn [longest_match] in *.
      rewrite <- first_match_is_longest_match in IH |- * by assumption. subst table.
      unfold first_match in *. cbn [find]. destruct (serves width a s); [| exact (IH Hrest)].
      rewrite Horder, andb_false_r. reflexivity.
  Qed.

  (* Sorting is stable: even a tie goes the way it went before. *)
  Theorem first_match_after_sorting : forall table a,
    first_match width (sort_table table) a = longest_match width table a.
  Proof.
    intros table a. induction table as [| r rest IH]; [reflexivity |].
    change (sort_table (r :: rest)) with (insert_sorted r (sort_table rest)).
    rewrite first_match_insert_sorted by apply sort_table_sorts. cbn [longest_match].
    rewrite <- IH, first_match_is_longest_match by apply sort_table_sorts. reflexivity.
  Qed.
End TableProofs.
