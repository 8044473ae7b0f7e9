(** Facts about boxes, and the join lemma. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import Lia.
From Vcgen Require Import OpenFlow.Match.

Lemma every_field f : In f fields.
Proof. destruct f; repeat (try (left; reflexivity); right). Qed.

Lemma allows_between low high x : allows (Some (low, high)) x = true <-> low <= x <= high.
Proof. simpl. now rewrite andb_true_iff, !N.leb_le. Qed.

Lemma allows_exactly value x : allows (exactly value) x = (value =? x).
Proof. apply eq_true_iff_eq. unfold exactly. rewrite allows_between, N.eqb_eq. lia. Qed.

Lemma allows_meet r s x : allows (range_meet r s) x = true <-> allows r x = true /\ allows s x = true.
Proof.
  destruct r as [[low high]|], s as [[low' high']|]; cbn [range_meet]; rewrite ?allows_between; simpl; [lia|tauto..].
Qed.

Lemma matches_spec b p : matches b p = true <-> forall f, allows (b f) (p f) = true.
Proof. unfold matches. rewrite forallb_forall. split; auto using every_field. Qed.

Lemma matches_anything p : matches anything p = true.
Proof. reflexivity. Qed.

Lemma matches_meet a b p : matches (meet a b) p = matches a p && matches b p.
Proof.
  apply eq_true_iff_eq. rewrite andb_true_iff, !matches_spec. unfold meet. split.
  - intros Hboth. split; intros f; apply (proj1 (allows_meet _ _ _) (Hboth f)).
  - intros [Ha Hb] f. apply allows_meet. auto.
Qed.

Lemma set_same {A} f (value : A) old : set f value old f = value.
Proof. unfold set. now destruct (field_eq_dec f f). Qed.

Lemma matches_only f r p : matches (only f r) p = allows r (p f).
Proof.
  apply eq_true_iff_eq. rewrite matches_spec. unfold only. split.
  - intros Hall. specialize (Hall f). now rewrite set_same in Hall.
  - intros Hf g. unfold set. destruct (field_eq_dec g f); now subst.
Qed.

Lemma matches_set b f value p : matches b (set f value p) = allows (b f) value && matches (set f None b) p.
Proof.
  apply eq_true_iff_eq. rewrite andb_true_iff, !matches_spec. split.
  - intros Hall. split.
    + specialize (Hall f). now rewrite set_same in Hall.
    + intros g. specialize (Hall g). unfold set in *. now destruct (field_eq_dec g f).
  - intros [Hf Hrest] g. specialize (Hrest g). unfold set in *. destruct (field_eq_dec g f); now subst.
Qed.

Lemma empty_sound b p : empty b = true -> matches b p = false.
Proof.
  intros Hempty. apply existsb_exists in Hempty as (f & _ & Hf).
  apply not_true_is_false. rewrite matches_spec. intros Hall. specialize (Hall f).
  destruct (b f) as [[low high]|]; [|discriminate].
  apply allows_between in Hall. apply N.ltb_lt in Hf. lia.
Qed.

Lemma covers_sound outer inner p : covers outer inner = true -> matches inner p = true -> matches outer p = true.
Proof.
  unfold covers. rewrite forallb_forall, !matches_spec. intros Hcovers Hinner f.
  specialize (Hcovers f (every_field f)). specialize (Hinner f).
  destruct (outer f) as [[low high]|], (inner f) as [[low' high']|]; try easy.
  rewrite allows_between in *. simpl in Hcovers. rewrite andb_true_iff, !N.leb_le in Hcovers. lia.
Qed.

#[global] Arguments matches : simpl never.
#[global] Arguments empty : simpl never.
#[global] Arguments covers : simpl never.

Lemma find_in_append {A} (test : A -> bool) l1 l2 :
  find test (l1 ++ l2) = match find test l1 with Some x => Some x | None => find test l2 end.
Proof. induction l1 as [|x l1 IH]; simpl; [|destruct (test x)]; auto. Qed.

Lemma decide_cons {A} b (a : A) l p : decide ((b, a) :: l) p = if matches b p then Some a else decide l p.
Proof. unfold decide. simpl. now destruct (matches b p). Qed.

Lemma first_match_restrict {A} b (l : rules A) p :
  first_match (restrict b l) p =
  if matches b p then option_map (fun e => (meet b (fst e), snd e)) (first_match l p) else None.
Proof.
  unfold first_match, restrict. induction l as [|[c a] l IH]; simpl; [now destruct (matches b p)|].
  rewrite find_in_append, IH. destruct (empty (meet b c)) eqn:Hempty; simpl.
  - apply (empty_sound _ p) in Hempty. rewrite matches_meet in Hempty.
    now destruct (matches b p), (matches c p).
  - rewrite matches_meet. now destruct (matches b p), (matches c p).
Qed.

Lemma first_match_join_with {A B} (l : rules A) (next : A -> rules B) p m1 a m2 b :
  first_match l p = Some (m1, a) -> first_match (next a) p = Some (m2, b) ->
  first_match (join_with l next) p = Some (meet m1 m2, b).
Proof.
  intros Hfirst Hsecond. induction l as [|[c a'] l IH]; [discriminate|].
  unfold first_match at 1. simpl in *. rewrite find_in_append.
  fold (first_match (restrict c (next a')) p). rewrite first_match_restrict. destruct (matches c p).
  - injection Hfirst as -> ->. now rewrite Hsecond.
  - now apply IH.
Qed.

Lemma decide_join_with {A B} (l : rules A) (next : A -> rules B) p a b :
  decide l p = Some a -> decide (next a) p = Some b -> decide (join_with l next) p = Some b.
Proof.
  unfold decide. destruct (first_match l p) as [[m1 a']|] eqn:Hfirst; [intros [= ->]|discriminate].
  destruct (first_match (next a) p) as [[m2 b']|] eqn:Hsecond; [intros [= ->]|discriminate].
  now rewrite (first_match_join_with _ _ _ _ _ _ _ Hfirst Hsecond).
Qed.

Lemma in_join_with {A B} (l : rules A) (next : A -> rules B) e :
  In e (join_with l next) ->
  exists e1 e2, In e1 l /\ In e2 (next (snd e1)) /\ fst e = meet (fst e1) (fst e2) /\ empty (fst e) = false.
Proof.
  intros Hin. apply in_flat_map in Hin as (e1 & Hin1 & Hin). apply in_flat_map in Hin as (e2 & Hin2 & Hin).
  exists e1, e2. destruct (empty (meet (fst e1) (fst e2))) eqn:Hempty; [contradiction|].
  now destruct Hin as [<-|[]].
Qed.

Lemma decide_total {A} (l : rules A) p e : In e l -> matches (fst e) p = true -> exists a, decide l p = Some a.
Proof.
  intros Hin Hmatches. unfold decide. destruct (first_match l p) as [found|] eqn:Hfirst; [simpl; eauto|].
  apply (find_none _ _ Hfirst) in Hin. congruence.
Qed.

Lemma first_match_join {A B} (l1 : rules A) (l2 : rules B) p :
  first_match (join l1 l2) p =
  match first_match l1 p, first_match l2 p with
  | Some (m1, a), Some (m2, b) => Some (meet m1 m2, (a, b))
  | _, _ => None
  end.
Proof.
  assert (Htagged : forall a : A,
    first_match (map (fun e => (fst e, (a, snd e))) l2) p
    = option_map (fun e => (fst e, (a, snd e))) (first_match l2 p)).
  { intros a. induction l2 as [|e l2 IH]; simpl; [|destruct (matches (fst e) p)]; auto. }
  induction l1 as [|[c a] l1 IH]; [reflexivity|].
  change (join ((c, a) :: l1) l2) with (restrict c (map (fun e => (fst e, (a, snd e))) l2) ++ join l1 l2).
  unfold first_match at 1. rewrite find_in_append.
  fold (first_match (join l1 l2) p) (first_match (restrict c (map (fun e => (fst e, (a, snd e))) l2)) p).
  rewrite first_match_restrict, Htagged, IH. simpl.
  destruct (matches c p), (first_match l1 p) as [[m1 a']|], (first_match l2 p) as [[m2 b]|]; reflexivity.
Qed.

(** The join decides [(a, b)] exactly when the first list decides [a] and the second decides [b]. *)
Theorem join_correct {A B} (l1 : rules A) (l2 : rules B) p m a b :
  first_match (join l1 l2) p = Some (m, (a, b)) <->
  exists m1 m2, first_match l1 p = Some (m1, a) /\ first_match l2 p = Some (m2, b) /\ m = meet m1 m2.
Proof.
  rewrite first_match_join. split.
  - destruct (first_match l1 p) as [[m1 a']|], (first_match l2 p) as [[m2 b']|]; intros [= <- <- <-]. eauto.
  - now intros (m1 & m2 & -> & -> & ->).
Qed.
