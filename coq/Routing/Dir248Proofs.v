(* After any sequence of insertions and deletions, a DIR-24-8 lookup is the longest-prefix match. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List Lia.
From Vcgen Require Import Routing.Prefix Routing.Table Routing.Updates.
From Vcgen Require Import Routing.Dir248 Routing.Dir248Layout Routing.Dir248Answers.
Import ListNotations.
Local Open Scope Z_scope.

Section Dir248Proofs.
  Context {A : Type}.
  Variable capacity : Z.
  Implicit Types (t : arrays A) (d : dir A) (routes : list (route A)).

  Definition answers_for t routes : Prop := forall a, explains routes a (answer_at t a).

  Definition invariant d : Prop :=
    well_kept (rules d) /\ laid_out capacity (levels d) (split_blocks (rules d)) /\ answers_for (levels d) (rules d).

  Lemma insertion_keeps_invariant : forall t blocks routes p value,
    well_kept routes -> valid_prefix 32 p = true -> laid_out capacity t blocks -> answers_for t routes ->
    (forall i, In i blocks <-> is_long p = true /\ block_of p = i \/ In i (split_blocks routes)) ->
    invariant (Dir (overwrite t p (Some (masklen p, value))) (replacing p value routes)).
  Proof.
    intros t blocks routes p value Hkept Hvalid Hlayout Hanswers Hblocks. split; [| split]; cbn [levels rules].
    - auto using replacing_well_kept.
    - apply overwrite_laid_out, (laid_out_same _ _ _ _ Hlayout); [apply NoDup_nodup |].
      intros i. rewrite split_blocks_replacing. apply Hblocks.
    - intros a. rewrite (overwrite_answers _ _ _ _ _ _ Hlayout Hvalid) by (rewrite Hblocks; auto).
      apply explains_insertion, Hanswers.
  Qed.

  Lemma has_room_iff : forall routes p, has_room capacity routes p = true <->
    is_long p = false \/ In (block_of p) (split_blocks routes) \/ Z.of_nat (length (split_blocks routes)) < capacity.
  Proof.
    intros routes p. unfold has_room. rewrite !orb_true_iff, negb_true_iff, Z.ltb_lt, existsb_exists.
    setoid_rewrite Z.eqb_eq. split; [intros [[Hshort | [i [Hi ->]]] | Hroom] | intros [Hshort | [Hin | Hroom]]]; eauto.
  Qed.

  Lemma dir_insert_correct : forall d p value, invariant d ->
    match dir_insert capacity d p value with
    | Some changed =>
        invariant changed /\ rules changed = replacing p value (rules d)
        /\ valid_prefix 32 p && has_room capacity (rules d) p = true
    | None => valid_prefix 32 p && has_room capacity (rules d) p = false
    end.
  Proof.
    intros [t routes] p value [Hkept [Hlayout Hanswers]]. unfold dir_insert. cbn [levels rules] in *.
    destruct (valid_prefix 32 p) eqn:Hvalid; [cbn [andb] | reflexivity].
    pose proof (has_room_iff routes p) as Hroom. pose proof (ensure_group_correct _ _ _ (block_of p) Hlayout) as Hensure.
    destruct (is_long p) eqn:Hlong; [destruct (ensure_group capacity t (block_of p)) as [ready |] |]; cbn [option_map].
    - destruct Hensure as [Hfits [Hready Hsame]]. split; [| split; [reflexivity | tauto]].
      apply (insertion_keeps_invariant _ _ _ _ _ Hkept Hvalid Hready).
      + intros a. rewrite Hsame. apply Hanswers.
      + intros i. rewrite nodup_In. cbn [In]. tauto.
    - apply not_true_iff_false. rewrite Hroom. intros [Hshort | [Hin | Hless]]; [discriminate | tauto | lia].
    - split; [| split; [reflexivity | tauto]].
      apply (insertion_keeps_invariant _ _ _ _ _ Hkept Hvalid Hlayout Hanswers). intros i. intuition congruence.
  Qed.

  (* A group can tell from its own cells whether a long prefix still needs it. *)
  Lemma uniform_iff_unsplit : forall t routes i g, well_kept routes -> answers_for t routes -> first t i = Group g ->
    is_uniform (second t g) = true <-> ~ In i (split_blocks routes).
  Proof.
    intros t routes i g Hkept Hanswers Hcell. unfold is_uniform. rewrite forallb_forall. split.
    - rewrite in_split_blocks. intros Hall [r [Hr [Hlong Hblock]]]. apply Z.ltb_lt in Hlong.
      specialize (Hall (network (destination r) mod 256)). rewrite in_offsets, Z.leb_le in Hall.
      pose proof (proj1 (Hanswers (network (destination r))) r Hr (Z.eqb_refl _)) as Hlongest.
      unfold answer_at in Hlongest. unfold block_of in Hblock. rewrite Hblock, Hcell in Hlongest.
      specialize (Hall (Z.mod_pos_bound _ 256 eq_refl)). lia.
    - intros Hunsplit k Hk. apply in_offsets in Hk. rewrite <- (answer_in_group t i g k Hcell Hk).
      destruct (Hanswers (256 * i + k)) as [_ [-> | [r [Hr [Hserves ->]]]]]; [reflexivity |].
      apply Z.leb_le, Z.ltb_ge, (unsplit_is_short routes (256 * i + k)); trivial.
      rewrite <- (Z.div_unique_pos _ 256 i k); trivial.
  Qed.

  Lemma release_restores_invariant : forall t blocks routes i,
    well_kept routes -> laid_out capacity t blocks -> answers_for t routes -> In i blocks ->
    (forall j, i <> j -> In j (split_blocks routes) <-> In j blocks) ->
    invariant (Dir (release_if_uniform t i) routes).
  Proof.
    intros t blocks routes i Hkept Hlayout Hanswers Hi Hothers. unfold release_if_uniform.
    destruct (proj1 (blocks_grouped _ _ _ Hlayout i) Hi) as [g Hcell]. rewrite Hcell.
    pose proof (uniform_iff_unsplit _ _ _ _ Hkept Hanswers Hcell) as Huniform.
    assert (Hblocks : forall j, In j blocks <-> i = j \/ In j (split_blocks routes)).
    { intros j. destruct (Z.eq_dec i j) as [<- | Hj]; [| rewrite (Hothers j Hj)]; tauto. }
    destruct (is_uniform (second t g)); (split; [exact Hkept | split]); cbn [levels rules].
    - apply close_group_laid_out; [| exact Hcell]. apply (laid_out_same _ _ _ _ Hlayout); [| exact Hblocks].
      constructor; [tauto | apply NoDup_nodup].
    - intros a. rewrite close_group_answers by exact Hcell. destruct (Z.eqb_spec (a / 256) i) as [Ha | _]; [| trivial].
      apply explains_unsplit with (a := 256 * i + 0); trivial; rewrite <- (Z.div_unique_pos (256 * i + 0) 256 i 0);
        solve [tauto | lia].
    - apply (laid_out_same _ _ _ _ Hlayout); [apply NoDup_nodup |]. intros j. rewrite Hblocks.
      destruct (in_dec Z.eq_dec i (split_blocks routes)); intuition congruence.
    - exact Hanswers.
  Qed.

  Lemma dir_delete_correct : forall d p, invariant d -> holds (rules d) p = true -> invariant (dir_delete d p).
  Proof.
    intros [t routes] p [Hkept [Hlayout Hanswers]] Hholds. unfold dir_delete. cbn [levels rules] in *.
    apply existsb_exists in Hholds. destruct Hholds as [r [Hr Hsame]]. apply PrefixProofs.prefix_eqb_eq in Hsame.
    assert (Hvalid : valid_prefix 32 p = true) by (rewrite <- Hsame; apply Hkept, Hr).
    assert (Hgrouped : is_long p = true -> In (block_of p) (split_blocks routes))
      by (rewrite in_split_blocks, <- Hsame; eauto).
    pose proof (without_well_kept routes p Hkept) as Hstill_kept.
    pose proof (overwrite_laid_out _ _ _ p (covering_answer (without p routes) p) Hlayout) as Hstill_laid_out.
    assert (Hnew : answers_for (overwrite t p (covering_answer (without p routes) p)) (without p routes)).
    { intros a. rewrite (overwrite_answers _ _ _ _ _ _ Hlayout Hvalid Hgrouped). apply explains_deletion; trivial. }
    destruct (is_long p) eqn:Hlong.
    - apply (release_restores_invariant _ _ _ _ Hstill_kept Hstill_laid_out Hnew); auto using split_blocks_without.
    - split; [exact Hstill_kept | split; [| exact Hnew]].
      apply (laid_out_same _ _ _ _ Hstill_laid_out); [apply NoDup_nodup |].
      intros i. symmetry. apply split_blocks_without. congruence.
  Qed.

  Lemma update_dir_correct : forall d u, invariant d ->
    invariant (update_dir capacity d u) /\ rules (update_dir capacity d u) = update_list capacity (rules d) u.
  Proof.
    intros d [p value | p] Hinvariant; cbn [update_dir update_list].
    - pose proof (dir_insert_correct d p value Hinvariant) as Hinsert.
      destruct (dir_insert capacity d p value) as [changed |]; [destruct Hinsert as [Hkeeps [Hrules ->]] | rewrite Hinsert];
        auto.
    - destruct (holds (rules d) p) eqn:Hholds; auto using dir_delete_correct.
  Qed.

  Hypothesis capacity_nonnegative : 0 <= capacity.

  Lemma empty_invariant : invariant empty_dir.
  Proof.
    split; [split; contradiction | split].
    - constructor; cbn; try easy; try apply NoDup_nil. intros i. split; [contradiction | intros [g [=]]].
    - intros a. split; [contradiction | left; reflexivity].
  Qed.

  Lemma dir_after_correct : forall updates,
    invariant (dir_after capacity updates) /\ rules (dir_after capacity updates) = list_after capacity updates.
  Proof.
    unfold dir_after, list_after. induction updates as [| u earlier [Hinvariant Hrules]] using rev_ind.
    - split; [exact empty_invariant | reflexivity].
    - rewrite !fold_left_app, <- Hrules. apply update_dir_correct, Hinvariant.
  Qed.

  Theorem dir_lookup_is_longest_match : forall (updates : list (update A)) a,
    dir_lookup (dir_after capacity updates) a = option_map action (longest_match 32 (list_after capacity updates) a).
  Proof.
    intros updates a. destruct (dir_after_correct updates) as [[Hkept [_ Hanswers]] <-]. unfold dir_lookup.
    rewrite (explains_unique _ _ _ _ Hkept (Hanswers a) (longest_match_explains _ a)).
    destruct (longest_match 32 _ a); reflexivity.
  Qed.

  (* Deletion gives every group back: the table holds just as many as its routes need. *)
  Theorem dir_wastes_no_group : forall updates : list (update A),
    groups_in_use (dir_after capacity updates) = Z.of_nat (length (split_blocks (list_after capacity updates))).
  Proof.
    intros updates. destruct (dir_after_correct updates) as [[_ [Hlayout _]] <-].
    pose proof (none_lost _ _ _ Hlayout) as Hcount. unfold groups_in_use. lia.
  Qed.

  Theorem dir_refuses_only_when_full : forall updates p (value : A), valid_prefix 32 p = true ->
    dir_insert capacity (dir_after capacity updates) p value = None
    <-> has_room capacity (list_after capacity updates) p = false.
  Proof.
    intros updates p value Hvalid. destruct (dir_after_correct updates) as [Hinvariant <-].
    pose proof (dir_insert_correct _ p value Hinvariant) as Hinsert. rewrite Hvalid in Hinsert. cbn [andb] in Hinsert.
    destruct (dir_insert capacity _ p value); intuition congruence.
  Qed.

  (* A lookup never reads beyond the second level. *)
  Theorem dir_groups_in_bounds : forall (updates : list (update A)) i g,
    first (levels (dir_after capacity updates)) i = Group g -> 0 <= g < capacity.
  Proof.
    intros updates i g Hcell. destruct (dir_after_correct updates) as [[_ [Hlayout _]] _].
    apply (owner_names _ _ _ Hlayout), (owned_taken _ _ _ Hlayout) in Hcell.
    pose proof (made_fit _ _ _ Hlayout) as Hfit. lia.
  Qed.
End Dir248Proofs.
