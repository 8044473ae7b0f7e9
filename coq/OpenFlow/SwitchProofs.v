(** When a flow table's behaviour is defined, and when it can be read from top to bottom. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import Lia.
From Vcgen Require Import OpenFlow.Switch OpenFlow.MatchProofs.

Lemma matches_box_of m p : matches (box_of m) p = forallb (passes p) m.
Proof.
  induction m as [|t m IH]; [reflexivity|].
  cbn [box_of fold_right forallb]. now rewrite matches_meet, matches_only, <- IH.
Qed.

Lemma hits_spec p e : hits p e = has_prerequisites (tests e) && matches (box_of (tests e)) p.
Proof.
  unfold hits, match_fields. rewrite matches_box_of.
  now destruct (has_prerequisites (tests e)), (forallb (passes p) (tests e)).
Qed.

Lemma disjoint_sound a b p : hits p a = true -> hits p b = true -> disjoint (tests a) (tests b) = false.
Proof.
  rewrite !hits_spec, !andb_true_iff. intros [_ Ha] [_ Hb]. apply not_true_is_false. intros Hdisjoint.
  apply (empty_sound _ p) in Hdisjoint. now rewrite matches_meet, Ha, Hb in Hdisjoint.
Qed.

Theorem check_no_overlap_sound table : check_no_overlap table = true -> no_overlap table.
Proof.
  induction table as [|a rest IH]; [constructor|]. simpl. rewrite andb_true_iff, forallb_forall.
  intros [Hhead Hrest]. constructor; [|now apply IH].
  apply Forall_forall. intros b Hin p Ha Hb Hsame. specialize (Hhead b Hin).
  now rewrite Hsame, N.eqb_refl, (disjoint_sound a b p) in Hhead.
Qed.

Lemma pairs_filter {A} (R S : A -> A -> Prop) keep l :
  (forall a b, keep a = true -> keep b = true -> R a b -> S a b) ->
  ForallOrdPairs R l -> ForallOrdPairs S (filter keep l).
Proof.
  intros Himplies Hpairs. induction Hpairs as [|a l Hhead _ IH]; simpl; [constructor|].
  destruct (keep a) eqn:Ha; [constructor|]; trivial.
  rewrite Forall_forall in *. intros b Hin. apply filter_In in Hin as [Hin Hb]. auto.
Qed.

Lemma rivals_hit related table p : rivals related table -> ForallOrdPairs related (filter (hits p) table).
Proof. apply pairs_filter. eauto. Qed.

Lemma in_highest candidates e :
  In e (highest candidates) <-> In e candidates /\ forall other, In other candidates -> priority other <= priority e.
Proof.
  unfold highest. rewrite filter_In, forallb_forall.
  split; intros [Hin Habove]; split; trivial; intros other Hother; apply N.leb_le; auto.
Qed.

Theorem no_overlap_defined table p : no_overlap table -> priority_match table p <> Undefined.
Proof.
  intros Hno. apply (rivals_hit _ _ p) in Hno. unfold priority_match. set (hit := filter (hits p) table) in *.
  assert (Hdistinct : ForallOrdPairs (fun a b => priority a <> priority b) (highest hit)).
  { revert Hno. now apply pairs_filter. }
  pose proof (in_highest hit) as Hhighest. destruct (highest hit) as [|a [|b rest]]; try discriminate.
  destruct (proj1 (Hhighest a)) as [Ha Habove_a]; [now left|].
  destruct (proj1 (Hhighest b)) as [Hb Habove_b]; [now right; left|].
  inversion Hdistinct as [|? ? Hhead _]. apply Forall_inv in Hhead.
  specialize (Habove_a b Hb). specialize (Habove_b a Ha). lia.
Qed.

(** Weaker than being sorted: only flows that compete need be in order. This is what lets flows share a priority. *)
Definition ordered : list flow -> Prop := rivals (fun a b => priority b < priority a).

Lemma ordered_no_overlap table : ordered table -> no_overlap table.
Proof.
  intros Hordered. induction Hordered as [|a rest Hhead _ IH]; constructor; trivial.
  revert Hhead. apply Forall_impl. intros b Hless p Ha Hb. specialize (Hless p Ha Hb). lia.
Qed.

Lemma linear_match_first table p :
  linear_match table p = match filter (hits p) table with [] => NoAction | e :: _ => Action (act e) end.
Proof. induction table as [|e rest IH]; simpl; [|destruct (hits p e)]; auto. Qed.

Lemma ordered_linear table p : ordered table -> priority_match table p = linear_match table p.
Proof.
  intros Hordered. pose proof (no_overlap_defined _ p (ordered_no_overlap _ Hordered)) as Hdefined.
  apply (rivals_hit _ _ p) in Hordered. rewrite linear_match_first. unfold priority_match in *.
  destruct Hordered as [|a rest Hhead _]; [reflexivity|].
  assert (Htop : In a (highest (a :: rest))).
  { apply in_highest. split; [now left|]. rewrite Forall_forall in Hhead.
    intros other [<-|Hin]; [|specialize (Hhead other Hin)]; lia. }
  destruct (highest (a :: rest)) as [|b [|c more]]; try contradiction. now destruct Htop as [->|[]].
Qed.

Theorem linear_match_correct table p :
  no_overlap table -> descending table -> linear_match table p = priority_match table p.
Proof.
  intros Hno Hsorted. symmetry. apply ordered_linear.
  apply Sorted_StronglySorted in Hsorted; [|intros a b c; lia].
  induction Hsorted as [|a rest _ IH Hbelow]; [constructor|].
  inversion Hno as [|? ? Hdiffers Hrest]. constructor; [|now apply IH].
  rewrite Forall_forall in *. intros b Hin q Ha Hb.
  specialize (Hbelow b Hin). specialize (Hdiffers b Hin q Ha Hb). simpl in Hdiffers. lia.
Qed.
