(* Proofs about the arrays of DIR-24-8 alone: groups are neither shared nor lost, and what each step does to a lookup. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List Lia Permutation.
From Vcgen Require Import Routing.Prefix Routing.PrefixProofs Routing.Updates Routing.Dir248.
Import ListNotations.
Local Open Scope Z_scope.

Lemma in_run_iff : forall start count i, in_run start count i = true <-> start <= i < start + count.
Proof. intros start count i. unfold in_run. rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. reflexivity. Qed.

Lemma in_offsets : forall k, In k offsets <-> 0 <= k < 256.
Proof.
  intros k. unfold offsets. rewrite in_map_iff. split.
  - intros [n [<- Hn]]. apply in_seq in Hn. lia.
  - intros Hk. exists (Z.to_nat k). rewrite in_seq. lia.
Qed.

Lemma short_matches : forall p a, valid_prefix 32 p = true -> is_long p = false ->
  matches 32 p a = reaches_block p (a / 256) /\ reaches_offset p (a mod 256) = true.
Proof.
  intros p a Hvalid Hshort. rewrite eq_iff_eq_true, matches_interval by exact Hvalid.
  apply valid_prefix_iff in Hvalid. destruct Hvalid as [_ [_ Haligned]].
  unfold reaches_block, reaches_offset, block_of. rewrite !in_run_iff, Hshort. apply Z.ltb_ge in Hshort.
  replace (if masklen p <? 24 then _ else 1) with (2 ^ (24 - masklen p))
    by (destruct (Z.ltb_spec (masklen p) 24); [| replace (masklen p) with 24 by lia]; reflexivity).
  assert (Hblocks : 0 < 2 ^ (24 - masklen p)) by (apply Z.pow_pos_nonneg; lia).
  assert (Hspan : span 32 p = 256 * 2 ^ (24 - masklen p)).
  { change 256 with (2 ^ 8). rewrite <- Z.pow_add_r by lia. unfold span. f_equal. lia. }
  rewrite Hspan in *. apply Z.mod_divide in Haligned; [| lia]. destruct Haligned as [count Hnetwork].
  Z.div_mod_to_equations. lia.
Qed.

Lemma long_reaches_block : forall p i, is_long p = true -> reaches_block p i = true <-> i = block_of p.
Proof.
  intros p i Hlong. apply Z.ltb_lt in Hlong. unfold reaches_block. rewrite in_run_iff.
  destruct (Z.ltb_spec (masklen p) 24); lia.
Qed.

Lemma long_matches : forall p a, valid_prefix 32 p = true -> is_long p = true ->
  matches 32 p a = reaches_block p (a / 256) && reaches_offset p (a mod 256).
Proof.
  intros p a Hvalid Hlong. rewrite eq_iff_eq_true, andb_true_iff, matches_interval, long_reaches_block by assumption.
  apply valid_prefix_iff in Hvalid. destruct Hvalid as [Hlength [_ Haligned]].
  unfold reaches_offset, block_of. rewrite in_run_iff, Hlong. fold (span 32 p). apply Z.ltb_lt in Hlong.
  assert (Hsizes : In (span 32 p) (map (fun n => 2 ^ Z.of_nat n) (seq 0 8))).
  { apply in_map_iff. exists (Z.to_nat (32 - masklen p)). rewrite in_seq, Z2Nat.id by lia. split; [reflexivity | lia]. }
  revert Haligned Hsizes. generalize (span 32 p). intros size Haligned Hsizes. vm_compute in Hsizes.
  repeat (destruct Hsizes as [<- | Hsizes]; [Z.div_mod_to_equations; lia |]). contradiction.
Qed.

Lemma long_matches_block : forall p a,
  valid_prefix 32 p = true -> is_long p = true -> matches 32 p a = true -> a / 256 = block_of p.
Proof.
  intros p a Hvalid Hlong Hmatches. rewrite long_matches, andb_true_iff, long_reaches_block in Hmatches; tauto.
Qed.

Section Layout.
  Context {A : Type}.
  Variable capacity : Z.
  Implicit Type t : arrays A.

  (* The cells in [blocks] have a group each, and every other group that was made is free. *)
  Record laid_out t (blocks : list Z) : Prop := {
    owner_names : forall i g, first t i = Group g <-> owner t g = Some i;
    owned_taken : forall i g, owner t g = Some i -> 0 <= g < groups_made t /\ ~ In g (free_groups t);
    free_made : forall g, In g (free_groups t) -> 0 <= g < groups_made t;
    free_once : NoDup (free_groups t);
    blocks_once : NoDup blocks;
    blocks_grouped : forall i, In i blocks <-> exists g, first t i = Group g;
    none_lost : Z.of_nat (length blocks) + Z.of_nat (length (free_groups t)) = groups_made t;
    made_fit : groups_made t <= capacity
  }.

  Lemma laid_out_same : forall t blocks others,
    laid_out t blocks -> NoDup others -> (forall i, In i blocks <-> In i others) -> laid_out t others.
  Proof.
    intros t blocks others [Hnames Htaken Hmade Hfree Honce Hgrouped Hcount Hfit] Hothers Hsame.
    constructor; trivial.
    - intros i. rewrite <- Hsame. apply Hgrouped.
    - rewrite <- (Permutation_length (NoDup_Permutation Honce Hothers Hsame)). exact Hcount.
  Qed.

  Lemma overwrite_keeps_groups : forall t p new i g, first (overwrite t p new) i = Group g <-> first t i = Group g.
  Proof. intros t p new i g. cbn [overwrite first]. destruct (first t i); split; congruence. Qed.

  Lemma overwrite_laid_out : forall t blocks p new, laid_out t blocks -> laid_out (overwrite t p new) blocks.
  Proof.
    intros t blocks p new [Hnames Htaken Hmade Hfree Honce Hgrouped Hcount Hfit]. constructor; trivial.
    - intros i g. rewrite overwrite_keeps_groups. apply Hnames.
    - intros i. rewrite Hgrouped. split; intros [g Hg]; exists g; apply (overwrite_keeps_groups t p new), Hg.
  Qed.

  Lemma overwrite_answers : forall t blocks p new a,
    laid_out t blocks -> valid_prefix 32 p = true -> (is_long p = true -> In (block_of p) blocks) ->
    answer_at (overwrite t p new) a = if matches 32 p a then unless_longer p new (answer_at t a) else answer_at t a.
  Proof.
    intros t blocks p new a Hlayout Hvalid Hready. unfold answer_at. cbn [overwrite first second].
    destruct (first t (a / 256)) as [old | g] eqn:Hcell; [| rewrite (proj1 (owner_names _ _ Hlayout _ _) Hcell)];
      destruct (is_long p) eqn:Hlong.
    - rewrite long_matches by assumption. destruct (reaches_block p (a / 256)) eqn:Hreaches; [| reflexivity].
      apply long_reaches_block in Hreaches; trivial.
      destruct (proj1 (blocks_grouped _ _ Hlayout _) (Hready eq_refl)) as [g Hgroup]. congruence.
    - destruct (short_matches p a Hvalid Hlong) as [-> _]. reflexivity.
    - rewrite long_matches by assumption. destruct (reaches_block p (a / 256)); reflexivity.
    - destruct (short_matches p a Hvalid Hlong) as [-> Hoffset].
      destruct (reaches_block p (a / 256)); [rewrite Hoffset |]; reflexivity.
  Qed.

  Lemma open_group_answers : forall t blocks i inherited g made free a,
    laid_out t blocks -> first t i = Answer inherited -> owner t g = None ->
    answer_at (open_group t i inherited g made free) a = answer_at t a.
  Proof.
    intros t blocks i inherited g made free a Hlayout Hcell Hunowned.
    unfold answer_at. cbn [open_group first second]. unfold store.
    destruct (Z.eqb_spec (a / 256) i) as [-> | _]; [rewrite Hcell, Z.eqb_refl; reflexivity |].
    destruct (first t (a / 256)) as [old | other] eqn:Hother; [reflexivity |].
    apply (owner_names _ _ Hlayout) in Hother. destruct (Z.eqb_spec other g); congruence.
  Qed.

  Lemma open_group_laid_out : forall t blocks i inherited g made free,
    laid_out t blocks -> first t i = Answer inherited -> owner t g = None ->
    0 <= g < made -> groups_made t <= made <= capacity -> NoDup (g :: free) -> incl free (free_groups t) ->
    Z.of_nat (length (i :: blocks)) + Z.of_nat (length free) = made ->
    laid_out (open_group t i inherited g made free) (i :: blocks).
  Proof.
    intros t blocks i inherited g made free [Hnames Htaken Hmade _ Honce Hgrouped _ _].
    intros Hcell Hunowned Hnumber Hfit Hfree Hfewer Hcount. apply NoDup_cons_iff in Hfree.
    constructor; cbn [open_group first owner groups_made free_groups]; unfold store; try tauto.
    - intros j h. specialize (Hnames j h).
      destruct (Z.eqb_spec j i) as [-> | Hj], (Z.eqb_spec h g) as [-> | Hh]; intuition congruence.
    - intros j h. destruct (Z.eqb_spec h g) as [-> | _]; [tauto |].
      intros Howned. destruct (Htaken j h Howned) as [Hrange Hnot_free]. split; [lia | auto].
    - intros h Hh. specialize (Hmade h (Hfewer h Hh)). lia.
    - constructor; [rewrite Hgrouped; intros [h Hh]; congruence | exact Honce].
    - intros j. cbn [In]. rewrite Hgrouped. destruct (Z.eqb_spec j i) as [-> | Hj]; [split; eauto | intuition congruence].
  Qed.

  Lemma ensure_group_correct : forall t blocks i, laid_out t blocks ->
    match ensure_group capacity t i with
    | Some ready =>
        (In i blocks \/ Z.of_nat (length blocks) < capacity)
        /\ laid_out ready (nodup Z.eq_dec (i :: blocks)) /\ forall a, answer_at ready a = answer_at t a
    | None => ~ In i blocks /\ capacity <= Z.of_nat (length blocks)
    end.
  Proof.
    intros t blocks i Hlayout. pose proof Hlayout as [_ Htaken Hmade Hfree Honce Hgrouped Hcount Hfit].
    unfold ensure_group. cbn [nodup]. rewrite (nodup_fixed_point _ Honce).
    destruct (in_dec Z.eq_dec i blocks) as [Hin | Hnew].
    - destruct (proj1 (Hgrouped i) Hin) as [g ->]. auto.
    - destruct (first t i) as [inherited | g] eqn:Hcell; [| destruct Hnew; apply Hgrouped; eauto].
      assert (Hunowned : forall g, In g (free_groups t) \/ g = groups_made t -> owner t g = None).
      { intros g Hspare. destruct (owner t g) as [j |] eqn:Howner; [| reflexivity].
        destruct (Htaken j g Howner) as [Hrange Hnot_free], Hspare as [Hspare | Hspare]; [tauto | lia]. }
      destruct (free_groups t) as [| g free] eqn:Hfree_groups; cbn [length] in Hcount.
      + destruct (Z.ltb_spec (groups_made t) capacity) as [Hroom | Hfull]; [| split; [exact Hnew | lia]].
        split; [right; lia |]. split; [| eauto using open_group_answers].
        apply open_group_laid_out; auto using incl_nil_l; cbn [length]; try lia. repeat constructor. easy.
      + split; [right; lia |]. split; [| eauto 6 using open_group_answers, in_eq].
        apply open_group_laid_out; auto using in_eq; cbn [length]; try lia.
        rewrite Hfree_groups. apply incl_tl, incl_refl.
  Qed.

  Lemma close_group_laid_out : forall t blocks i g,
    laid_out t (i :: blocks) -> first t i = Group g -> laid_out (close_group t i g) blocks.
  Proof.
    intros t blocks i g [Hnames Htaken Hmade Hfree Honce Hgrouped Hcount Hfit] Hcell.
    apply NoDup_cons_iff in Honce. pose proof (proj1 (Hnames i g) Hcell) as Howner.
    destruct (Htaken i g Howner) as [Hrange Hnot_free].
    constructor; cbn [close_group first owner groups_made free_groups length In] in *; unfold store; try tauto.
    - intros j h. specialize (Hnames j h).
      destruct (Z.eqb_spec j i) as [-> | Hj], (Z.eqb_spec h g) as [-> | Hh]; intuition congruence.
    - intros j h. specialize (Htaken j h). destruct (Z.eqb_spec h g); intuition congruence.
    - intros h [<- | Hh]; auto.
    - constructor; assumption.
    - intros j. destruct (Z.eqb_spec j i) as [-> | Hj]; [split; [tauto | intros [h [=]]] |].
      rewrite <- Hgrouped. intuition congruence.
    - lia.
  Qed.

  Lemma answer_in_group : forall t i g k, first t i = Group g -> 0 <= k < 256 -> answer_at t (256 * i + k) = second t g k.
  Proof.
    intros t i g k Hcell Hk. unfold answer_at.
    rewrite <- (Z.div_unique_pos _ 256 i k), <- (Z.mod_unique_pos _ 256 i k), Hcell by trivial. reflexivity.
  Qed.

  Lemma close_group_answers : forall t i g a, first t i = Group g ->
    answer_at (close_group t i g) a = answer_at t (if a / 256 =? i then 256 * i + 0 else a).
  Proof.
    intros t i g a Hcell. unfold answer_at at 1. cbn [close_group first second]. unfold store.
    destruct (a / 256 =? i); [symmetry; apply answer_in_group; [exact Hcell | lia] | reflexivity].
  Qed.
End Layout.
