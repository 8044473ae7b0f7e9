(* Proofs about one address at a time: how its right answer changes when the list of routes does. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List Lia.
From Vcgen Require Import Routing.Prefix Routing.PrefixProofs Routing.Table Routing.TableProofs.
From Vcgen Require Import Routing.Updates Routing.Dir248 Routing.Dir248Layout.
Import ListNotations.
Local Open Scope Z_scope.

Section Answers.
  Context {A : Type}.
  Implicit Types (routes : list (route A)) (x : answer A).

  Definition well_kept routes : Prop :=
    (forall r, In r routes -> valid_prefix 32 (destination r) = true)
    /\ forall r s, In r routes -> In s routes -> destination r = destination s -> r = s.

  (* No route for [a] is longer than [x], and [x] comes from one of them unless it is "no route". *)
  Definition explains routes (a : Z) x : Prop :=
    (forall s, In s routes -> serves 32 a s = true -> masklen (destination s) <= length_of x)
    /\ (x = None \/ exists r, In r routes /\ serves 32 a r = true /\ x = answer_of (Some r)).

  Lemma in_without : forall routes p r, In r (without p routes) <-> In r routes /\ destination r <> p.
  Proof.
    intros routes p r. unfold without. rewrite filter_In, negb_true_iff, <- not_true_iff_false, prefix_eqb_eq.
    reflexivity.
  Qed.

  Lemma without_well_kept : forall routes p, well_kept routes -> well_kept (without p routes).
  Proof.
    intros routes p [Hvalid Honce]. split.
    - intros r. rewrite in_without. intros [Hr _]. auto.
    - intros r s. rewrite !in_without. intros [Hr _] [Hs _]. auto.
  Qed.

  Lemma replacing_well_kept : forall routes p value,
    valid_prefix 32 p = true -> well_kept routes -> well_kept (replacing p value routes).
  Proof.
    intros routes p value Hp Hkept. destruct (without_well_kept routes p Hkept) as [Hvalid Honce]. split.
    - intros r [<- | Hr]; auto.
    - intros r s [<- | Hr] [<- | Hs] Hsame; auto; [apply in_without in Hs | apply in_without in Hr];
        cbn [destination] in Hsame; intuition congruence.
  Qed.

  Lemma longest_match_explains : forall routes a, explains routes a (answer_of (longest_match 32 routes a)).
  Proof.
    intros routes a. pose proof (longest_match_correct 32 routes a) as Hfound.
    destruct (longest_match 32 routes a) as [r |].
    - destruct Hfound as [Hr [Hserves Hbest]]. split; [| eauto].
      intros s Hs Hs_serves. specialize (Hbest s Hs Hs_serves). apply precedes_iff in Hbest. cbn. lia.
    - split; [| auto]. intros s Hs Hs_serves. rewrite Hfound in Hs_serves; easy.
  Qed.

  Lemma explains_unique : forall routes a x y, well_kept routes -> explains routes a x -> explains routes a y -> x = y.
  Proof.
    intros routes a x y [Hvalid Honce] [Hx_longest Hx] [Hy_longest Hy].
    destruct Hx as [-> | [r [Hr [Hr_serves ->]]]], Hy as [-> | [s [Hs [Hs_serves ->]]]]; cbn in Hx_longest, Hy_longest.
    - reflexivity.
    - specialize (Hx_longest s Hs Hs_serves). pose proof (valid_masklen _ _ (Hvalid s Hs)) as Hfits. lia.
    - specialize (Hy_longest r Hr Hr_serves). pose proof (valid_masklen _ _ (Hvalid r Hr)) as Hfits. lia.
    - rewrite (Honce r s); trivial. apply (matches_unique 32 _ _ a); auto using Z.le_antisymm.
  Qed.

  (* Only the routes that serve the address count, and of those only the longest. *)
  Lemma explains_transfer : forall routes a others b x, explains routes a x ->
    (forall s, In s others -> serves 32 b s = true ->
       In s routes /\ serves 32 a s = true \/ masklen (destination s) <= length_of x) ->
    (forall r, In r routes -> serves 32 a r = true -> masklen (destination r) = length_of x ->
       In r others /\ serves 32 b r = true) ->
    explains others b x.
  Proof.
    intros routes a others b x [Hlongest Hsource] Hnew Hold. split.
    - intros s Hs Hserves. destruct (Hnew s Hs Hserves) as [[Hknown Hknown_serves] | Hshort]; auto.
    - destruct Hsource as [-> | [r [Hr [Hserves ->]]]]; [auto | right].
      exists r. destruct (Hold r Hr Hserves eq_refl). auto.
  Qed.

  Lemma explains_without_loser : forall routes p a x, explains routes a x ->
    matches 32 p a = false \/ masklen p < length_of x -> explains (without p routes) a x.
  Proof.
    intros routes p a x Hexplains Hloses. apply (explains_transfer _ _ _ _ _ Hexplains); intros r; rewrite in_without.
    - tauto.
    - intros Hr Hserves Hlength. repeat split; trivial. intros <-.
      unfold serves in Hserves. destruct Hloses; [congruence | lia].
  Qed.

  Lemma explains_with_loser : forall routes p value a x, explains routes a x ->
    matches 32 p a = false \/ masklen p < length_of x -> explains (replacing p value routes) a x.
  Proof.
    intros routes p value a x Hexplains Hloses.
    apply (explains_transfer _ _ _ _ _ (explains_without_loser _ _ _ _ Hexplains Hloses)); [| cbn; auto].
    intros s [<- | Hs] Hserves; [right | auto].
    unfold serves in Hserves. cbn [destination] in *. destruct Hloses; [congruence | lia].
  Qed.

  Lemma explains_insertion : forall routes p value a x, explains routes a x ->
    explains (replacing p value routes) a (if matches 32 p a then unless_longer p (Some (masklen p, value)) x else x).
  Proof.
    intros routes p value a x Hexplains. unfold unless_longer.
    destruct (matches 32 p a) eqn:Hmatches; [| auto using explains_with_loser].
    destruct (Z.leb_spec (length_of x) (masklen p)) as [Hwins | Hloses]; [| auto using explains_with_loser]. split.
    - intros s [<- | Hs] Hserves; cbn; [lia |]. apply in_without in Hs.
      pose proof (proj1 Hexplains s (proj1 Hs) Hserves) as Hshorter. lia.
    - right. exists (Route p 0 value). cbn [replacing In]. auto.
  Qed.

  Lemma explains_deletion : forall routes p a x, well_kept routes -> valid_prefix 32 p = true -> explains routes a x ->
    explains (without p routes) a
      (if matches 32 p a then unless_longer p (covering_answer (without p routes) p) x else x).
  Proof.
    intros routes p a x [Hvalid _] Hp Hexplains. unfold unless_longer. pose proof (valid_masklen _ _ Hp) as Hfits.
    destruct (matches 32 p a) eqn:Hmatches; [| auto using explains_without_loser].
    destruct (Z.leb_spec (length_of x) (masklen p)) as [Hwon | Hlost]; [| auto using explains_without_loser].
    apply (explains_transfer _ _ _ _ _ (longest_match_explains _ (network p)));
      intros r; rewrite filter_In, Z.ltb_lt; unfold serves.
    - intros Hr Hserves. left. destruct (proj1 (in_without _ _ _) Hr) as [Hin Hother].
      pose proof (proj1 Hexplains r Hin Hserves) as Hshorter.
      assert (Hdiffers : masklen (destination r) <> masklen p) by eauto using matches_unique.
      rewrite <- (matches_shorter 32 _ p a) by (trivial; lia). repeat split; trivial. lia.
    - intros [Hr Hshorter] Hserves _. rewrite (matches_shorter 32 _ p a) by (trivial; lia). auto.
  Qed.

  Lemma in_split_blocks : forall routes i, In i (split_blocks routes)
    <-> exists r, In r routes /\ is_long (destination r) = true /\ block_of (destination r) = i.
  Proof.
    intros routes i. unfold split_blocks. rewrite nodup_In, in_map_iff. split.
    - intros [p [Hblock Hp]]. rewrite filter_In, in_map_iff in Hp. destruct Hp as [[r [<- Hr]] Hlong]. eauto.
    - intros [r [Hr [Hlong Hblock]]]. exists (destination r). rewrite filter_In. auto using in_map.
  Qed.

  Lemma split_blocks_without : forall routes p i, (is_long p = true -> block_of p <> i) ->
    In i (split_blocks (without p routes)) <-> In i (split_blocks routes).
  Proof.
    intros routes p i Helsewhere. rewrite !in_split_blocks.
    split; intros [r [Hr [Hlong Hblock]]]; exists r; rewrite in_without in *; [tauto |].
    repeat split; trivial. intros <-. tauto.
  Qed.

  Lemma split_blocks_replacing : forall routes p value i, In i (split_blocks (replacing p value routes))
    <-> is_long p = true /\ block_of p = i \/ In i (split_blocks routes).
  Proof.
    intros routes p value i. pose proof (split_blocks_without routes p i) as Hwithout.
    unfold split_blocks in *. rewrite !nodup_In in *. cbn [replacing map filter destination].
    destruct (is_long p); cbn [map In]; destruct (Z.eq_dec (block_of p) i); intuition discriminate.
  Qed.

  Lemma unsplit_is_short : forall routes a r, well_kept routes -> ~ In (a / 256) (split_blocks routes) ->
    In r routes -> serves 32 a r = true -> is_long (destination r) = false.
  Proof.
    intros routes a r [Hvalid _] Hunsplit Hr Hserves. apply not_true_iff_false. intros Hlong.
    apply Hunsplit, in_split_blocks. exists r. repeat split; trivial. symmetry. auto using long_matches_block.
  Qed.

  (* A /24 that holds no longer prefix has one answer. *)
  Lemma explains_unsplit : forall routes a b x, well_kept routes -> ~ In (a / 256) (split_blocks routes) ->
    b / 256 = a / 256 -> explains routes a x -> explains routes b x.
  Proof.
    intros routes a b x Hkept Hunsplit Hblock Hexplains.
    assert (Hspreads : forall r c d, In r routes -> c / 256 = a / 256 -> d / 256 = a / 256 ->
                         serves 32 c r = true -> serves 32 d r = true).
    { intros r c d Hr Hc Hd Hserves. rewrite <- Hc in Hunsplit.
      pose proof (unsplit_is_short _ _ _ Hkept Hunsplit Hr Hserves) as Hshort. unfold serves in *.
      destruct (short_matches _ c (proj1 Hkept r Hr) Hshort), (short_matches _ d (proj1 Hkept r Hr) Hshort).
      congruence. }
    apply (explains_transfer _ _ _ _ _ Hexplains); intros r Hr Hserves.
    - left. split; [exact Hr | apply (Hspreads r b a); trivial].
    - split; [exact Hr | apply (Hspreads r a b); trivial].
  Qed.
End Answers.
