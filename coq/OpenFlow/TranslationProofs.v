(** The central theorem. Each step after the join keeps the result of the linear match, and the last puts competing
    flows in order, so that the priority match gives that result too. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import Lia.
From Vcgen Require Import OpenFlow.Translation OpenFlow.MatchProofs OpenFlow.SwitchProofs OpenFlow.JoinProofs.

(** * Ranges as masks *)

Lemma blocks_tested f low high bits : forall start t, In t (blocks f low high bits start) -> tested t = f.
Proof.
  induction bits as [|bits IH]; intros start t; cbn [blocks];
    (destruct (_ && _); [now intros [<-|[]]|]); destruct (_ || _); try contradiction.
  rewrite in_app_iff. intros [Hin|Hin]; eauto.
Qed.

Lemma blocks_correct f low high p bits : forall start,
  existsb (passes p) (blocks f low high bits start) = true <->
  low <= p f <= high /\ start <= p f < start + 2 ^ N.of_nat bits.
Proof.
  assert (Hpositive : forall n, 2 ^ n <> 0) by (intros n; now apply N.pow_nonzero).
  induction bits as [|bits IH]; intros start; cbn [blocks].
  - change (2 ^ N.of_nat 0) with 1. destruct (_ && _) eqn:Hinside.
    + rewrite andb_true_iff, !N.leb_le in Hinside. cbn [existsb]. unfold passes, test_range. cbn [tested base free].
      change (2 ^ N.of_nat 0) with 1. rewrite orb_false_r, allows_between. lia.
    + rewrite andb_false_iff, !N.leb_gt in Hinside. destruct (_ || _); (split; [discriminate|lia]).
  - pose proof (Hpositive (N.of_nat (S bits))) as Hsize. destruct (_ && _) eqn:Hinside.
    + rewrite andb_true_iff, !N.leb_le in Hinside. cbn [existsb]. unfold passes, test_range. cbn [tested base free].
      rewrite orb_false_r, allows_between. lia.
    + destruct (_ || _) eqn:Houtside.
      * rewrite orb_true_iff, !N.ltb_lt in Houtside. split; [discriminate|lia].
      * rewrite existsb_app, orb_true_iff, !IH, Nat2N.inj_succ, N.pow_succ_r'. lia.
Qed.

Lemma masks_tested f low high t : In t (masks f low high) -> tested t = f.
Proof. unfold masks. destruct (low =? high); [now intros [<-|[]]|apply blocks_tested]. Qed.

Theorem masks_correct f low high p : existsb (passes p) (masks f low high) = allows (Some (low, high)) (p f).
Proof.
  apply eq_true_iff_eq. rewrite allows_between. unfold masks. destruct (N.eqb_spec low high) as [<-|_].
  - cbn [existsb]. unfold passes, test_range. cbn [tested base free]. change (2 ^ 0) with 1.
    rewrite orb_false_r, allows_between. lia.
  - rewrite blocks_correct, N2Nat.id. pose proof (N.size_gt high) as Hfits. lia.
Qed.

Lemma in_expand f rest b low high m :
  b f = Some (low, high) ->
  In m (expand (f :: rest) b) <->
  exists t others, m = t :: others /\ In t (masks f low high) /\ In others (expand rest b).
Proof.
  intros Hf. cbn [expand]. rewrite Hf, in_flat_map. split.
  - intros (t & Ht & Hin). apply in_map_iff in Hin as (others & <- & Hothers). eauto.
  - intros (t & others & -> & Ht & Hothers). eauto using in_map.
Qed.

Lemma expand_correct b p remaining :
  forallb (fun f => allows (b f) (p f)) remaining = true <->
  exists m, In m (expand remaining b) /\ forallb (passes p) m = true.
Proof.
  induction remaining as [|f rest IH]; [split; trivial; exists []; simpl; auto|].
  cbn [forallb]. rewrite andb_true_iff, IH. destruct (b f) as [[low high]|] eqn:Hf.
  - rewrite <- masks_correct, existsb_exists. split.
    + intros [(t & Ht & Hpasses) (others & Hothers & Hpass)]. exists (t :: others).
      split; [apply (in_expand _ _ _ _ _ _ Hf); eauto|now apply andb_true_iff].
    + intros (m & Hin & Hpass). apply (in_expand _ _ _ _ _ _ Hf) in Hin as (t & others & -> & Ht & Hothers).
      apply andb_true_iff in Hpass as [Hpasses Hpass]. split; eauto.
  - simpl. rewrite Hf. tauto.
Qed.

Lemma expand_tests b remaining : forall m, In m (expand remaining b) ->
  (forall t, In t m -> b (tested t) <> None) /\
  (forall g v, In g remaining -> b g = exactly v -> In {| tested := g; base := v; free := 0 |} m).
Proof.
  induction remaining as [|f rest IH]; intros m Hin; [now destruct Hin as [<-|[]]|].
  destruct (b f) as [[low high]|] eqn:Hf.
  - apply (proj1 (in_expand _ _ _ _ _ _ Hf)) in Hin. destruct Hin as (t & others & -> & Ht & Hothers).
    destruct (IH _ Hothers) as [Hnamed Hexact]. split.
    + intros u [<-|Hu]; [|auto]. now rewrite (masks_tested _ _ _ _ Ht), Hf.
    + intros g v [<-|Hg] Hv; [left|right; auto]. rewrite Hf in Hv. injection Hv as Hlow Hhigh. subst low high.
      unfold masks in Ht. rewrite N.eqb_refl in Ht. now destruct Ht as [<-|[]].
  - simpl in Hin. rewrite Hf in Hin. destruct (IH _ Hin) as [Hnamed Hexact]. split; trivial.
    intros g v [<-|Hg] Hv; [now rewrite Hf in Hv|auto].
Qed.

Lemma expand_prerequisites b m : well_formed b = true -> In m (expand fields b) -> has_prerequisites m = true.
Proof.
  rewrite well_formed_spec. intros Hformed Hin. apply expand_tests in Hin as [Hnamed Hexact].
  apply forallb_forall. intros t Ht. unfold has_prerequisite.
  destruct (prerequisite (tested t)) as [[g suits]|] eqn:Hneeds; trivial.
  destruct (Hformed _ _ _ (Hnamed t Ht) Hneeds) as (v & Hv & Hsuits).
  apply existsb_exists. eexists. split; [exact (Hexact g v (every_field g) Hv)|]. now destruct g.
Qed.

Lemma flows_of_prerequisites l e : all_well_formed l -> In e (flows_of l) -> has_prerequisites (tests e) = true.
Proof.
  intros Hformed Hin. apply in_flat_map in Hin as (rule & Hrule & Hin). apply in_map_iff in Hin as (m & <- & Hm).
  exact (expand_prerequisites _ _ (Hformed _ Hrule) Hm).
Qed.

Lemma linear_match_alternatives ms a rest p :
  (forall m, In m ms -> has_prerequisites m = true) ->
  linear_match (map (fun m => {| priority := 0; tests := m; act := a |}) ms ++ rest) p =
  if existsb (forallb (passes p)) ms then Action a else linear_match rest p.
Proof.
  induction ms as [|m ms IH]; intros Hall; [reflexivity|]. simpl in *.
  rewrite hits_spec, matches_box_of. simpl. rewrite Hall, IH by auto. now destruct (forallb (passes p) m).
Qed.

Lemma flows_of_linear l p a : all_well_formed l -> decide l p = Some a -> linear_match (flows_of l) p = Action a.
Proof.
  induction l as [|[b a'] l IH]; intros Hformed; [discriminate|]. unfold flows_of. cbn [flat_map fst snd].
  rewrite decide_cons, linear_match_alternatives by (intros m; apply expand_prerequisites, (Hformed (b, a')); now left).
  replace (existsb _ _) with (matches b p) by (apply eq_true_iff_eq; rewrite existsb_exists; apply expand_correct).
  destruct (matches b p); [congruence|]. apply IH. intros e Hin. apply Hformed. now right.
Qed.

(** * Fewer flows, and fewer priorities *)

Lemma shadows_sound a b p : shadows a b = true -> hits p b = true -> hits p a = true.
Proof.
  unfold shadows. rewrite !hits_spec, !andb_true_iff. intros [Hprerequisites Hcovers] [_ Hb].
  eauto using covers_sound.
Qed.

Theorem prune_correct table p : linear_match (prune table) p = linear_match table p.
Proof.
  induction table as [|a rest IH]; [reflexivity|]. simpl. destruct (hits p a) eqn:Ha; [reflexivity|].
  rewrite <- IH. clear IH. induction (prune rest) as [|b kept IH]; [reflexivity|]. simpl.
  destruct (shadows a b) eqn:Hshadows; simpl; rewrite IH; trivial.
  destruct (hits p b) eqn:Hb; trivial. now rewrite (shadows_sound a b p) in Ha.
Qed.

Lemma prune_subset table : incl (prune table) table.
Proof.
  induction table as [|a rest IH]; [apply incl_refl|]. intros e [<-|Hin]; [now left|].
  apply filter_In in Hin as [Hin _]. right. auto.
Qed.

Lemma prioritise_linear table p : linear_match (prioritise table) p = linear_match table p.
Proof. induction table as [|a rest IH]; [reflexivity|]. simpl. now rewrite IH. Qed.

Lemma prioritise_tests table : map tests (prioritise table) = map tests table.
Proof. induction table as [|a rest IH]; simpl; congruence. Qed.

Lemma above_spec m table b : In b table -> disjoint m (tests b) = false -> priority b < above m table.
Proof.
  intros Hin Hoverlap. induction table as [|c rest IH]; [contradiction|]. simpl. destruct Hin as [->|Hin].
  - rewrite Hoverlap. lia.
  - specialize (IH Hin). destruct (disjoint m (tests c)); lia.
Qed.

Lemma prioritise_ordered table : ordered (prioritise table).
Proof.
  induction table as [|a rest IH]; constructor; trivial.
  apply Forall_forall. intros b Hin p Ha Hb. apply (above_spec _ _ _ Hin). exact (disjoint_sound _ _ _ Ha Hb).
Qed.

(** * The whole *)

Section Translated.
  Variables (table : list route) (firewall : rules verdict) (flows : list flow).
  Hypothesis Htranslated : translate table firewall = Some flows.

  Lemma translate_inversion :
    preconditions table firewall = true /\
    flows = prioritise (prune (flows_of (decisions table firewall))) /\
    forallb (fun e => priority e <? 65536) flows = true.
  Proof.
    unfold translate in Htranslated. destruct (preconditions table firewall); [|discriminate].
    cbv zeta in Htranslated. destruct (forallb _ (prioritise _)) eqn:Hfits; [|discriminate].
    now injection Htranslated as <-.
  Qed.

  Theorem translate_correct p : p EtherType = ipv4_type -> acts_as_router flows table firewall p.
  Proof.
    intros Hipv4. destruct translate_inversion as (Hpreconditions & -> & _).
    destruct (decisions_correct _ _ p Hpreconditions Hipv4) as (a & Hdecides & Hegress). exists a. split; trivial.
    rewrite ordered_linear, prioritise_linear, prune_correct by apply prioritise_ordered.
    apply flows_of_linear; auto using decisions_well_formed.
  Qed.

  (** A switch takes the table as it stands. *)
  Theorem translate_loadable :
    no_overlap flows /\ forall e, In e flows -> priority e < 65536 /\ has_prerequisites (tests e) = true.
  Proof.
    destruct translate_inversion as (Hpreconditions & Hflows & Hfits). split.
    - rewrite Hflows. apply ordered_no_overlap, prioritise_ordered.
    - intros e Hin. rewrite forallb_forall in Hfits. split; [now apply N.ltb_lt, Hfits|].
      apply (in_map tests) in Hin. rewrite Hflows, prioritise_tests in Hin.
      apply in_map_iff in Hin as (original & <- & Hin). apply prune_subset in Hin.
      eauto using flows_of_prerequisites, decisions_well_formed.
  Qed.
End Translated.
