(* Decides statements about the tables of a finite run, by trying every row: that a [not] found nothing, and that the last
   state is at rest. *)

From Vcgen Require Export Semantics.Rest Semantics.Replay.

Module SandlogFinite.
Import Semantics Replay.
Section Rows.

Context {node tuple check : Type} (P : protocol node tuple check).
Variable node_dec : decides_equality node.
Variable tuple_dec : decides_equality tuple.
Variable events : list (time * event node tuple check).

Definition rows_where (fits : event node tuple check -> list tuple) : list tuple :=
  nodup tuple_dec (flat_map (fun entry => fits (snd entry)) events).

Definition entered : list tuple :=
  rows_where (fun e => match e with Given u | Received u | Derived _ u => [u] | _ => [] end).

Definition static_rows : list tuple := filter (is_static P) entered.

Definition given_rows : list tuple :=
  rows_where (fun e => match e with Given u => if is_static P u then [u] else [] | _ => [] end).

Definition held (t : time) : list tuple :=
  filter (fun u => hasb P node_dec tuple_dec events (location P u) t u) entered.

Lemma has_entered : forall i t u, has P (trace_of events) i t u -> In u entered.
Proof.
  intros i t u [_ [t0 [_ [Henters _]]]]. apply nodup_In, in_flat_map.
  destruct Henters as [Hevent | [Hevent | Hevent]]; eexists; (split; [exact Hevent | left; reflexivity]).
Qed.

Lemma static_listed : forall rows, static_rows = rows ->
  forall i t u, has P (trace_of events) i t u -> is_static P u = true -> In u rows.
Proof. intros rows <- i t u Hhas Hstatic. apply filter_In. split; [exact (has_entered _ _ _ Hhas) | exact Hstatic]. Qed.

Lemma given_listed : forall rows, given_rows = rows ->
  forall u, is_static P u = true -> ((exists t, trace_of events t (Given u)) <-> In u rows).
Proof.
  intros rows <- u Hstatic. unfold given_rows, rows_where. rewrite nodup_In, in_flat_map. split.
  - intros [t Hgiven]. exists (t, Given u). split; [exact Hgiven |]. cbn [snd]. rewrite Hstatic. left. reflexivity.
  - intros [[t [v | j v | v | j c | v]] [Hin Hrow]]; cbn [snd] in Hrow; try contradiction.
    destruct (is_static P v); [| contradiction]. destruct Hrow as [<- | []]. exists t. exact Hin.
Qed.

Lemma hasb_complete : forall i t u, has P (trace_of events) i t u -> hasb P node_dec tuple_dec events i t u = true.
Proof.
  intros i t u [Hhere [t0 [Hbefore [Henters Hkept]]]]. unfold hasb.
  rewrite (proj2 (same_eq _ node_dec _ _) Hhere). apply before_iff. exists t0.
  assert (Hstays : deleted_between tuple_dec events u t0 t = false).
  { apply Bool.not_true_iff_false. intro Hgone. apply before_iff in Hgone.
    destruct Hgone as [t1 [e [Hearly [Hin Hfits]]]]. destruct (both _ _ Hfits) as [Hafter Hrow].
    destruct e as [v | j v | v | j c | v]; try discriminate. apply same_eq in Hrow. subst v.
    apply Z.ltb_lt in Hafter. exact (Hkept t1 (conj Hafter Hearly) Hin). }
  destruct Henters as [Hevent | [Hevent | Hevent]]; eexists; (split; [exact Hbefore | split; [exact Hevent |]]);
    cbn [entersb]; rewrite ?(proj2 (same_eq _ node_dec _ _) eq_refl), (proj2 (same_eq _ tuple_dec _ _) eq_refl), Hstays;
    reflexivity.
Qed.

Lemma held_listed : forall t rows, held t = rows ->
  forall u, has P (trace_of events) (location P u) t u <-> In u rows.
Proof.
  intros t rows <- u. unfold held. rewrite filter_In. split.
  - intro Hhas. split; [exact (has_entered _ _ _ Hhas) | exact (hasb_complete _ _ _ Hhas)].
  - intros [_ Hhas]. exact (hasb_sound _ _ _ _ _ _ _ Hhas).
Qed.

Lemma checked_ever : forall i t c, has_checked (trace_of events) i t c -> ever (fun t0 => trace_of events t0 (Checked i c)) t.
Proof. intros i t c [t0 [Hbefore Hchecked]]. exists t0. split; [lia | exact Hchecked]. Qed.

(* A row's level: 0 if it is not listed. *)
Fixpoint position (order : list tuple) (u : tuple) : nat :=
  match order with
  | [] => O
  | v :: earlier => if tuple_dec v u then S (List.length earlier) else position earlier u
  end.

Lemma of_its_kind : forall (kind : tuple -> nat) k u rows,
  kind u = k -> (In u rows <-> In u (filter (fun v => Nat.eqb (kind v) k) rows)).
Proof. intros kind k u rows <-. rewrite filter_In, Nat.eqb_refl. tauto. Qed.

Lemma node_listed : forall i nodes, existsb (same node_dec i) nodes = true -> In i nodes.
Proof.
  intros i nodes Hsome. apply existsb_exists in Hsome. destruct Hsome as [j [Hin Hsame]].
  apply same_eq in Hsame. subst j. exact Hin.
Qed.

End Rows.

(** Hooks, which a witness fills *)

(* The function that numbers the relations. *)
Ltac relation_number := fail.
(* For an atom of a table, a proof that it says no more, or exactly, that its tuple is in a list. *)
Ltac listing atom := fail.
Ltac by_checking := fail.

(** The decision *)

Ltac is_closed term := match term with context [?x] => is_var x; fail 1 | _ => idtac end.

Ltac is_pattern term :=
  first [is_evar term | assert_fails (has_evar term) | lazymatch term with ?f ?x => is_constructed f; is_pattern f; is_pattern x end]
with is_constructed term := lazymatch term with ?f _ => is_constructed f | _ => is_constructor term end.

(* Calls [use] with a proof that being in the list is being among [rows], those of the same relation. *)
Ltac narrowing membership use :=
  lazymatch membership with
  | In ?u ?all =>
      let kind := relation_number in
      let k := eval lazy in (kind u) in
      let rows := eval vm_compute in (filter (fun v => Nat.eqb (kind v) k) all) in
      use open_constr:(of_its_kind kind k u all eq_refl : In u all <-> In u rows)
  end.

Ltac each_member H :=
  lazymatch type of H with
  | In _ [] => destruct H
  | In _ (_ :: _) => apply in_inv in H; destruct H as [H | H]; [| each_member H]
  end.

Ltac enumerate H :=
  let atom := type of H in
  let proof := listing atom in
  apply proof in H;
  let membership := type of H in
  narrowing membership ltac:(fun same => apply (proj1 same) in H); each_member H.

Ltac some_member := (left; exact eq_refl) + (right; some_member).

Ltac find_row atom :=
  let proof := listing atom in
  apply (proj2 proof);
  lazymatch goal with |- ?membership => narrowing membership ltac:(fun same => apply (proj2 same)) end; some_member.

Ltac is_row atom := assert_succeeds (let _ := listing atom in idtac).

(* A fact about known values is either absurd or of no more use. *)
Ltac settle H := first [solve [exfalso; revert H; clear; vm_compute; intuition congruence] | clear H].

Ltac simplify H :=
  lazymatch type of H with
  | _ /\ _ => destruct H
  | _ <-> _ => destruct H
  | _ \/ _ => destruct H
  | ex _ => destruct H
  | False => destruct H
  | ?a = ?b =>
      first
        [ is_var a; subst a | is_var b; subst b | is_closed (a = b); settle H | discriminate H
        | is_constructed b; injection H; clear H; intros
        | lazymatch b with ?front ++ _ => is_var front; is_closed a; destruct front; cbn [app] in H end ]
  | ?a <> ?b => is_closed (a = b); settle H
  | ~ In ?x ?l => is_closed (In x l); settle H
  | ~ _ => fail
  | forall _, _ => fail
  | ever _ _ => fail
  | ?P => lazymatch type of P with Prop => (tryif is_row P then fail else is_closed P); settle H end
  end.

(* A node that no row gives may be any of the honest ones. *)
Ltac each_honest_node :=
  match goal with H : ?is_honest ?i = true |- _ => is_var i; apply (node_listed _ i) in H; each_member H end.

Ltac each_instance :=
  repeat first
    [ match goal with H : _ |- _ => simplify H end
    | match reverse goal with H : ?P |- _ => is_row P; enumerate H end
    | each_honest_node ].

(* Finds witnesses from rows and patterns. The other conditions wait until all are known. *)
Ltac choose :=
  lazymatch goal with
  | |- _ /\ _ => split; choose
  | |- _ \/ _ => (left + right); choose
  | |- ex _ => eexists; choose
  | |- ?a = ?b => tryif (is_pattern a; is_pattern b) then exact eq_refl else idtac
  | |- ?G => tryif is_row G then find_row G else idtac
  end.

Ltac prove :=
  lazymatch goal with
  | |- ~ ?P => change (P -> False); prove
  | |- _ <-> _ => split; prove
  | |- forall _, _ => once (intros; each_instance; first [prove | match goal with H : _ |- _ => violate H end])
  | |- _ => choose; verify
  end
with verify :=
  lazymatch goal with
  | |- False => fail
  | |- ~ _ => prove
  | |- _ <-> _ => prove
  | |- forall _, _ => prove
  | |- ever _ _ => by_checking
  | |- (_ < _)%nat => apply Nat.ltb_lt; vm_compute; reflexivity
  | |- _ => condition idtac ltac:(fun _ => fail)
  end
(* A premise that is itself a denial, or speaks of all rows, may be what fails. *)
with violate H :=
  lazymatch type of H with
  | ~ _ => exfalso; apply H; clear H; prove
  | forall _, _ => instantiate_until H uconstr:(H)
  end
with instantiate_until H proof :=
  let applied := open_constr:(proof) in
  lazymatch type of applied with
  | forall _ : ?A, _ =>
      lazymatch type of A with
      | Prop =>
          let Premise := fresh "Premise" in
          assert (Premise : A); [clear H; prove | instantiate_until H uconstr:(applied Premise)]
      | _ => instantiate_until H uconstr:(applied _)
      end
  | _ => exfalso; generalize applied; clear; prove
  end.

(* [rows] are all that the state holds. *)
Ltac each_row_supported opening :=
  let u := fresh "u" in let Hrow := fresh "Hrow" in
  let Hhere := fresh "Hhere" in let Horigin := fresh "Horigin" in
  intros u [Hrow [Hhere Horigin]];
  let atom := type of Hrow in
  let proof := listing atom in
  apply proof in Hrow;
  lazymatch type of Hrow with In _ ?rows => let listed := eval red in rows in change (In u listed) in Hrow end;
  each_member Hrow; subst u;
  first [discriminate Hhere | discriminate Horigin | clear Hhere Horigin; opening (); once prove].

End SandlogFinite.
