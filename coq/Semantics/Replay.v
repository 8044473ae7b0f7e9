(* Shows that a finite list of events is a run. Everything but the rules is settled by computation. *)

From Vcgen Require Export Semantics.Model.

Module Replay.
Import Semantics.
Section Replay.

Context {node tuple check : Type} (P : protocol node tuple check).
Variable node_dec : decides_equality node.
Variable tuple_dec : decides_equality tuple.
Variable check_dec : decides_equality check.
Variable is_honest : node -> bool.
Variable events : list (time * event node tuple check).

Definition trace_of : trace := fun t e => In (t, e) events.

(* The virtual machine evaluates both arguments of [andb], so these are notations for [if]. *)
Local Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Local Notation "a ==> b" := (if a then b else true) (at level 55, right associativity).

Definition same {A} (eq_dec : decides_equality A) (x y : A) : bool := if eq_dec x y then true else false.

Definition before (t : time) (fits : time -> event node tuple check -> bool) : bool :=
  existsb (fun entry => (fst entry <? t) &&& fits (fst entry) (snd entry)) events.

Definition entersb (u : tuple) (e : event node tuple check) : bool :=
  match e with
  | Given v | Received v => same tuple_dec v u
  | Derived i v => same node_dec i (location P u) &&& same tuple_dec v u
  | _ => false
  end.

Definition deleted_between (u : tuple) (t0 t : time) : bool :=
  before t (fun t1 e => (t0 <? t1) &&& match e with Deleted v => same tuple_dec v u | _ => false end).

Definition hadb (i : node) (t : time) (u : tuple) : bool :=
  same node_dec (location P u) i &&& before t (fun _ e => entersb u e).

Definition hasb (i : node) (t : time) (u : tuple) : bool :=
  same node_dec (location P u) i &&& before t (fun t0 e => entersb u e &&& negb (deleted_between u t0 t)).

Definition has_checkedb (i : node) (t : time) (c : check) : bool :=
  before t (fun _ e => match e with Checked j d => same node_dec j i &&& same check_dec d c | _ => false end).

Definition sentb (t : time) (u : tuple) : bool :=
  before t (fun _ e => match e with Derived _ v => same tuple_dec v u | _ => false end).

(* What [allowed] asks of every event but an honest node's derivation. *)
Definition routine (entry : time * event node tuple check) : bool :=
  (0 <=? fst entry) &&&
  match snd entry with
  | Given u => is_honest (location P u) ==> may_be_given P u
  | Received u => is_honest (location P u) ==> is_message P u &&& sentb (fst entry) u
  | _ => true
  end.

Definition names_only (i : node) (u : tuple) : bool :=
  match sender P u with Some s => same node_dec s i | None => true end.

Definition derives_before (t : time) (i : node) (fits : tuple -> bool) : bool :=
  before t (fun _ e => match e with Derived j v => same node_dec j i &&& fits v | _ => false end).

Definition orderlyb (entry : time * event node tuple check) : bool :=
  match snd entry with
  | Given u =>
      is_honest (location P u) ==>
      match sender P u with
      | Some _ => false
      | None => is_static P u ==> negb (derives_before (fst entry + 1) (location P u) (fun _ => true))
      end
  | Derived i u => is_honest i ==> negb (is_static P u) &&& names_only i u
  | Received u =>
      is_honest (location P u) ==>
      negb (is_static P u) &&&
      match sender P u with Some s => derives_before (fst entry) s (same tuple_dec u) | None => true end
  | Deleted u => is_honest (location P u) ==> negb (is_static P u)
  | Checked _ _ => true
  end.

Definition by_a_rule (t : time) (i : node) (u : tuple) : Prop :=
  rules P (has P trace_of i t) (had P trace_of i t) (has_checked trace_of i t) i u.

Definition honest_derivations : list (time * node * tuple) :=
  flat_map (fun entry =>
    match snd entry with Derived i u => if is_honest i then [(fst entry, i, u)] else [] | _ => [] end) events.

Definition all_by_rules (derivations : list (time * node * tuple)) : Prop :=
  Forall (fun '(t, i, u) => by_a_rule t i u) derivations.

Lemma both : forall a b : bool, a &&& b = true -> a = true /\ b = true.
Proof. intros [|] b Hboth; [split; [reflexivity | exact Hboth] | discriminate]. Qed.

Lemma same_eq : forall A (eq_dec : decides_equality A) x y, same eq_dec x y = true <-> x = y.
Proof. intros A eq_dec x y. unfold same. destruct (eq_dec x y); split; congruence. Qed.

Lemma before_iff : forall t fits,
  before t fits = true <-> exists t0 e, t0 < t /\ trace_of t0 e /\ fits t0 e = true.
Proof.
  intros t fits. unfold before. rewrite existsb_exists. split.
  - intros [[t0 e] [Hin Hfits]]. destruct (both _ _ Hfits) as [Hbefore Hevent].
    exists t0, e. split; [apply Z.ltb_lt; exact Hbefore | split; assumption].
  - intros [t0 [e [Hbefore [Hin Hfits]]]]. exists (t0, e). split; [exact Hin |].
    apply Z.ltb_lt in Hbefore. cbn [fst snd]. rewrite Hbefore. exact Hfits.
Qed.

Lemma entersb_sound : forall u t e, trace_of t e -> entersb u e = true -> enters P trace_of u t.
Proof.
  intros u t [v | i v | v | i c | v] Hin Henters; cbn [entersb] in Henters; try discriminate.
  - apply same_eq in Henters. subst v. left. exact Hin.
  - destruct (both _ _ Henters) as [Hnode Hrow]. apply same_eq in Hnode, Hrow. subst i v.
    right. left. exact Hin.
  - apply same_eq in Henters. subst v. right. right. exact Hin.
Qed.

Lemma hadb_sound : forall i t u, hadb i t u = true -> had P trace_of i t u.
Proof.
  intros i t u Hhad. destruct (both _ _ Hhad) as [Hhere Hfound]. apply same_eq in Hhere.
  apply before_iff in Hfound. destruct Hfound as [t0 [e [Hbefore [Hin Henters]]]].
  split; [exact Hhere |]. exists t0. split; [exact Hbefore | exact (entersb_sound _ _ _ Hin Henters)].
Qed.

Lemma hasb_sound : forall i t u, hasb i t u = true -> has P trace_of i t u.
Proof.
  intros i t u Hhas. destruct (both _ _ Hhas) as [Hhere Hfound]. apply same_eq in Hhere.
  apply before_iff in Hfound. destruct Hfound as [t0 [e [Hbefore [Hin Hfits]]]].
  destruct (both _ _ Hfits) as [Henters Hkept].
  split; [exact Hhere |]. exists t0.
  split; [exact Hbefore |]. split; [exact (entersb_sound _ _ _ Hin Henters) |].
  intros t1 [Hafter Hearly] Hdeleted.
  assert (Hgone : deleted_between u t0 t = true).
  { apply before_iff. exists t1, (Deleted u). split; [exact Hearly |]. split; [exact Hdeleted |].
    apply Z.ltb_lt in Hafter. rewrite Hafter. apply same_eq. reflexivity. }
  rewrite Hgone in Hkept. discriminate.
Qed.

Lemma has_checkedb_sound : forall i t c, has_checkedb i t c = true -> has_checked trace_of i t c.
Proof.
  intros i t c Hfound. apply before_iff in Hfound.
  destruct Hfound as [t0 [[v | j v | v | j d | v] [Hbefore [Hin Hfits]]]]; try discriminate.
  destruct (both _ _ Hfits) as [Hnode Hcheck]. apply same_eq in Hnode, Hcheck. subst j d.
  exists t0. split; assumption.
Qed.

Lemma sentb_sound : forall t u, sentb t u = true -> exists sender t0, t0 < t /\ trace_of t0 (Derived sender u).
Proof.
  intros t u Hfound. apply before_iff in Hfound.
  destruct Hfound as [t0 [[v | sender v | v | j d | v] [Hbefore [Hin Hfits]]]]; try discriminate.
  apply same_eq in Hfits. subst v. exists sender, t0. split; assumption.
Qed.

Lemma orderlyb_sound : forall t e, orderlyb (t, e) = true -> orderly P (fun i => is_honest i = true) trace_of t e.
Proof.
  intros t [u | i u | u | i c | u] Horderly; cbn [orderly orderlyb fst snd] in *; try exact I;
    intro Hhonest; rewrite Hhonest in Horderly.
  - destruct (sender P u); [discriminate |]. split; [reflexivity |].
    intros Hstatic t0 v Hfired. rewrite Hstatic in Horderly. apply Z.nle_gt. intro Hsooner.
    apply Bool.negb_true_iff, Bool.not_true_iff_false in Horderly. apply Horderly, before_iff.
    exists t0, (Derived (location P u) v). repeat split; [lia | exact Hfired |].
    rewrite (proj2 (same_eq _ node_dec _ _) eq_refl). reflexivity.
  - destruct (both _ _ Horderly) as [Hchanging Hnamed]. split; [apply Bool.negb_true_iff; exact Hchanging |].
    intros s Hsender. unfold names_only in Hnamed. rewrite Hsender in Hnamed. apply same_eq in Hnamed. exact Hnamed.
  - destruct (both _ _ Horderly) as [Hchanging Hsent]. split; [apply Bool.negb_true_iff; exact Hchanging |].
    intros s Hsender. rewrite Hsender in Hsent. apply before_iff in Hsent.
    destruct Hsent as [t0 [[v | j v | v | j d | v] [Hbefore [Hin Hfits]]]]; try discriminate.
    destruct (both _ _ Hfits) as [Hnode Hrow]. apply same_eq in Hnode, Hrow. subst j v.
    exists t0. split; assumption.
  - apply Bool.negb_true_iff. exact Horderly.
Qed.

Lemma by_an_equal_row : forall t i u v,
  rules P (has P trace_of i t) (had P trace_of i t) (has_checked trace_of i t) i v -> v = u -> by_a_rule t i u.
Proof. intros t i u v Hfires Hsame. subst v. exact Hfires. Qed.

Lemma one_more : forall t i u, by_a_rule t i u -> forall rest, all_by_rules rest -> all_by_rules ((t, i, u) :: rest).
Proof. intros t i u Hfirst rest Hrest. constructor; assumption. Qed.

Lemma same_derivations : forall some, all_by_rules some -> forall others, some = others -> all_by_rules others.
Proof. intros some Hsome others Hsame. subst others. exact Hsome. Qed.

Theorem replayed :
  forallb (fun entry => routine entry &&& orderlyb entry) events = true ->
  all_by_rules honest_derivations ->
  is_run P (fun i => is_honest i = true) trace_of.
Proof.
  intros Hroutine Hrules t e Hin.
  destruct (both _ _ (proj1 (forallb_forall _ _) Hroutine _ Hin)) as [Hallowed Horderly].
  destruct (both _ _ Hallowed) as [Hstarted Hevent].
  split; [apply Z.leb_le; exact Hstarted |]. split; [clear Hallowed Horderly | exact (orderlyb_sound _ _ Horderly)].
  destruct e as [u | i u | u | i c | u]; cbn [allowed fst snd] in *; try exact I; intro Hhonest.
  - rewrite Hhonest in Hevent. exact Hevent.
  - apply (proj1 (Forall_forall _ _) Hrules (t, i, u)), in_flat_map.
    exists (t, Derived i u). split; [exact Hin |]. cbn [fst snd]. rewrite Hhonest. left. reflexivity.
  - rewrite Hhonest in Hevent. destruct (both _ _ Hevent) as [Hmessage Hsent].
    split; [exact Hmessage | exact (sentb_sound _ _ Hsent)].
Qed.

End Replay.

Arguments one_more {node tuple check P events t i u}.
Arguments same_derivations {node tuple check P events some}.

(* An uninterpreted function, given by the values that it took in the run. *)
Fixpoint table {A B} (eq_dec : decides_equality A) (otherwise : B) (entries : list (A * B)) (x : A) : B :=
  match entries with
  | [] => otherwise
  | (argument, value) :: rest => if eq_dec argument x then value else table eq_dec otherwise rest x
  end.

Lemma split_here : forall A (front back : list A), front = back -> front = [] ++ back.
Proof. intros A front back Hsame. exact Hsame. Qed.

Lemma split_later : forall A (x : A) items front back, items = front ++ back -> x :: items = (x :: front) ++ back.
Proof. intros A x items front back Hsame. rewrite Hsame. reflexivity. Qed.

Ltac split_somewhere := (apply split_here; reflexivity) + (apply split_later; split_somewhere).

(* The equations of a pattern give its variables their values. *)
Ltac take_apart :=
  repeat match goal with
  | H : ex _ |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : _ \/ _ |- _ => destruct H
  | H : ?x = ?x |- _ => clear H
  | H : ?x = _ |- _ => is_var x; subst x
  | H : _ = ?x |- _ => is_var x; subst x
  | H : _ = _ |- _ => discriminate H
  | H : _ = _ |- _ => injection H; clear H; intros
  end.

Ltac differs :=
  let Hsame := fresh in
  intro Hsame; vm_compute in Hsame;
  first [solve [intuition discriminate] | take_apart; vm_compute in *; intuition (reflexivity || discriminate)].

Ltac unknown_left := lazymatch goal with |- ?claim => has_evar claim end.

(* Proves a rule's condition on known values. It finds the parts of partial calls, and backtracks. What mere computing
   does not settle goes to [otherwise]. *)
Ltac condition by_checking otherwise :=
  lazymatch goal with
  | |- has _ _ _ _ _ => idtac
  | |- had _ _ _ _ _ => idtac
  | |- has_checked _ _ _ _ => by_checking; vm_compute; reflexivity
  | |- _ /\ _ => split; condition by_checking otherwise
  | |- _ \/ _ => (right + left); condition by_checking otherwise
  | |- ex _ => eexists; condition by_checking otherwise
  | |- ?whole = ?front ++ ?back =>
      tryif is_evar front
      then (let items := eval vm_compute in whole in refine (_ : items = front ++ back); split_somewhere)
      else reflexivity
  | |- _ = _ => tryif unknown_left then reflexivity else (vm_compute; reflexivity)
  | |- context [has] => otherwise ()
  | |- _ => first [solve [differs] | solve [vm_compute; intuition (reflexivity || discriminate)] | otherwise ()]
  end.

(* The rows come last, since the conditions find the values in them. *)
Ltac premises node_dec tuple_dec check_dec otherwise :=
  condition ltac:(idtac; apply (has_checkedb_sound node_dec check_dec)) otherwise;
  first [apply (hasb_sound _ node_dec tuple_dec) | apply (hadb_sound _ node_dec tuple_dec)];
  vm_compute; reflexivity.

End Replay.
